/** The selected method's update rule, its classical name, and what the theory says of it. */

import { html, nothing } from "lit";
import { viewOf } from "../chapters/index.ts";
import { Component } from "./component.ts";
import { math } from "./math.ts";
import { swatch } from "./swatch.ts";
import { browseSymbols, explainSymbols } from "./symbols.ts";

class Rule extends Component {
  protected override readonly showsResults = true;

  protected override dependencies(): unknown[] {
    const { run, selected, dark } = this.lab;
    return [run.descriptions, run.standings, selected, dark];
  }

  protected override updated(): void {
    explainSymbols(this, viewOf(this.lab).symbols(this.lab));
  }

  protected override render(): unknown {
    const { lab } = this;
    const description = lab.run.descriptions[lab.selected];
    if (!description) return nothing;
    const { label, classical, extension, rule, why, caveats } = description;
    const { methods, notes } = lab.run.standings;
    const outcome = methods[lab.selected];
    return html`<section class="panel rule">
      <div class="heading">
        ${swatch(lab, lab.selected)}<h3>${label}</h3>
        ${classical && classical.toLowerCase() !== label.toLowerCase() ? html`<span class="classical">known as ${classical}</span>` : nothing}
        ${extension ? html`<span class="badge" data-hint="This goes beyond the paper.">extension</span>` : nothing}
      </div>
      <div class="formulas" role="group" aria-label="Update rule. The arrow keys go through its symbols." tabindex="0" @keydown=${browseSymbols}>${rule.map((formula) => math(formula, true))}</div>
      <p class="why">${why}</p>
      ${[...new Set([outcome?.explanation, ...(outcome?.notes ?? []), ...caveats, ...notes])].filter(Boolean).map((text) => html`<p class="caveat">${text}</p>`)}
    </section>`;
  }
}

customElements.define("bl-rule", Rule);
