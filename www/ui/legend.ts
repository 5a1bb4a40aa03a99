/** Each curve's name and how it ended. A click selects the curve. */

import { html, nothing, type TemplateResult } from "lit";
import type { Outcome } from "../types.ts";
import { Component } from "./component.ts";
import { formatEnding } from "./format.ts";
import { swatch } from "./swatch.ts";

class Legend extends Component {
  /** An ending is told only once the playhead has reached it. */
  private hasEnded(outcome: Outcome, method: number): boolean {
    return outcome.status !== "running" && this.lab.stepOf(method) >= this.lab.run.traces.end(method);
  }

  /** Their line is kept free during a run, so that the page does not jump when they arrive. */
  private get mayHaveRates(): boolean {
    const { kind, scenario } = this.lab;
    return kind.metrics.some(({ name, log }) => log && name === scenario.view.plots[0]);
  }

  private entry(outcome: Outcome, method: number): TemplateResult {
    const { lab } = this;
    const hidden = lab.scenario.methods[method]?.hidden === true;
    const ended = this.hasEnded(outcome, method);
    const unfinished = lab.waiting ? "not started" : lab.playback.paused ? "paused" : "running";
    return html`<button class="entry ${hidden ? "hidden-curve" : ""}" aria-pressed=${method === lab.selected} @click=${() => lab.select(method)}>
      ${swatch(lab, method)}<span class="name">${outcome.label.replaceAll(" = ", "\u00a0=\u00a0")}</span>
      <span class="ending ${ended ? outcome.status : ""}">${hidden ? "hidden" : ended ? formatEnding(outcome, lab.scenario.tolerance) : unfinished}</span>
      ${this.mayHaveRates ? html`<span class="rate">${ended && !hidden ? outcome.rate?.text : ""}</span>` : nothing}
    </button>`;
  }

  protected override render(): TemplateResult {
    const { methods } = this.lab.run.standings;
    return html`<div class="legend" role="group" aria-label="Curves" .style=${`max-width:${methods.length * 20}em`}>
      ${methods.map((outcome, method) => this.entry(outcome, method))}
    </div>`;
  }
}

customElements.define("bl-legend", Legend);
