/** The problem being solved, in a line and a formula, and a place to start. */

import firstLessons from "built:lessons";
import { html, nothing, type PropertyDeclarations } from "lit";
import { Component } from "./component.ts";
import { math, prose } from "./math.ts";

class Statement extends Component {
  static override properties: PropertyDeclarations = { ...Component.properties, navigable: {} };
  /** Whether it may lead to a lesson. */
  declare navigable: boolean;

  protected override dependencies(): unknown[] {
    const { text, formula } = this.lab.current?.prepared.statement ?? {};
    return [text, formula];
  }

  protected override render(): unknown {
    const { lab } = this;
    const statement = lab.current?.prepared.statement;
    if (!statement) return nothing;
    const first = firstLessons.find(({ view }) => [view, "race"].includes(lab.kind.view));
    const start = html`<button class="link" data-action="start" data-hint=${first?.title ?? ""}
      @click=${() => first && lab.open({ lesson: first.name }, { commit: true })}>New here? Start with a lesson →</button>`;
    return html`<section class="statement" aria-label="The problem">
      <span class="formula">${math(statement.formula)}</span>
      <p>${prose(statement.text)} ${this.navigable && first ? start : nothing}</p>
    </section>`;
  }
}

customElements.define("bl-statement", Statement);
