/** Sweeps, a lesson's live table, and the words that go with the theory's bound. */

import { html, nothing } from "lit";
import type { Lab } from "../state/lab.ts";
import { Component } from "../ui/component.ts";
import { startSweep } from "./settings.ts";

export { default as sweepCss } from "./sweep.css";

class BoundNote extends Component {
  protected override dependencies(): unknown[] {
    return [this.lab.scenario, this.lab.run.started];
  }

  protected override render(): unknown {
    const { run, scenario } = this.lab;
    const note = scenario.view.bound ? run.traces.boundNote() : "";
    return html`<p class=${/No (curve|bound)/.test(note) ? "caveat" : "muted"} role="status">${note}</p>`;
  }
}

customElements.define("bl-bound-note", BoundNote);

/** The quiet line that starts a sweep and, where there may be one, switches the bound. */
export function sweepOffers(lab: Lab): unknown {
  const { sweep, bound, controls } = lab.scenario.view;
  const hasBound = bound || lab.run.traces.mayHaveBound();
  if (controls !== "all" || !lab.shows("sweep") || (sweep && !hasBound)) return nothing;
  const start = async (event: Event) => {
    const root = (event.target as Element).getRootNode() as ShadowRoot;
    await startSweep(lab);
    // The button is gone once the sweep has been drawn, and the focus must not go with it.
    requestAnimationFrame(() =>
      setTimeout(() => root.querySelector<HTMLElement>("bl-sweep select[data-side]")?.focus()),
    );
  };
  const toggle = () => lab.edit({ "view.bound": !bound }, { instant: true });
  return html`<p class="sweep-offers">
    ${sweep ? nothing : html`<button class="link" data-name="sweep" @click=${start}>Sweep a setting…</button>`}
    ${hasBound ? html`<button class="link" data-name="bound" @click=${toggle}>${bound ? "Hide" : "Show"} the theory’s bound</button>` : nothing}
  </p>`;
}

/** What stands under the legend or, if `leading`, above the plots: in a lesson, the sweep and the table go there. */
export function sweepPanels(lab: Lab, leading = false): unknown {
  const { view, lesson } = lab.scenario;
  const here = lab.shows("sweep") && leading === (lesson !== undefined);
  return html`${view.bound && !leading && lab.shows("plots") ? html`<bl-bound-note .lab=${lab}></bl-bound-note>` : nothing}
    ${here && view.sweep ? html`<bl-sweep .lab=${lab} ?data-leading=${leading}></bl-sweep>` : nothing}
    ${here && lesson?.table ? html`<bl-study-table .lab=${lab} data-leading></bl-study-table>` : nothing}`;
}
