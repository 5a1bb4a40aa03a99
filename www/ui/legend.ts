/** Each curve's name, how it ended and what would mend it. A click selects the curve. */

import { html, nothing, type TemplateResult } from "lit";
import { RemedySearch } from "../state/remedies.ts";
import type { Outcome } from "../types.ts";
import { Component } from "./component.ts";
import { formatSteps } from "./format.ts";
import { swatch } from "./swatch.ts";

class Legend extends Component {
  protected override readonly showsResults = true;

  private search?: RemedySearch;

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.search?.stop();
    this.search = undefined;
  }

  protected override willUpdate(): void {
    if (this.search?.isCurrent) return;
    const { lab } = this;
    this.search?.stop();
    const isDue = lab.run.finished && !lab.dragging && lab.run.standings.methods.some(({ cause }) => cause);
    this.search = isDue ? new RemedySearch(lab) : undefined;
  }

  /** An ending is told only once the playhead has reached it. */
  private hasEnded(outcome: Outcome, method: number): boolean {
    return outcome.status !== "running" && this.lab.stepOf(method) >= this.lab.run.traces.end(method);
  }

  /** Its ending, and a second line. With no tolerance, using up the steps is no failure. */
  private words({ status, cause, ending, rate, median_iterations }: Outcome, method: number): [string, string] {
    const { run, scenario } = this.lab;
    const twin = run.traces.twinOf(method);
    const detail = twin === undefined ? rate?.text : `the same curve as ${run.descriptions[twin]?.label}`;
    const steps = formatSteps(median_iterations);
    // Such a run is judged by its fit to the data, which can improve while the plotted quality falls.
    const isOfQuality = ["psnr", "accuracy"].includes(scenario.view.plots[0] ?? "");
    const progress = isOfQuality ? "its fit still improves" : ending.replace("falling", "improving");
    // Beside a plot of the absolute error, the ending's figure needs its full name.
    const named = scenario.view.plots.includes("error") ? ending : ending.replace("with error", "with relative error");
    if (status !== "max_iterations") return [named, detail ?? ""];
    const isPlain = scenario.tolerance === 0 && (cause === "slow" || cause === "unknown");
    return isPlain
      ? [`ran its ${steps}`, detail ?? (cause === "slow" ? progress : "")]
      : [ending, detail ?? (cause ? `after ${steps}` : "")];
  }

  private entry(outcome: Outcome, method: number): TemplateResult {
    const { lab } = this;
    const hidden = lab.scenario.methods[method]?.hidden === true;
    const ended = this.hasEnded(outcome, method) && !hidden;
    const unfinished = hidden ? "hidden" : lab.waiting ? "not started" : lab.playback.paused ? "paused" : "running";
    const [ending, detail] = ended ? this.words(outcome, method) : [unfinished, ""];
    const remedy = ended && this.search?.found.get(method);
    const apply = async () => {
      // The button is about to go, and the focus must not go with it.
      this.querySelectorAll<HTMLElement>(".entry")[method]?.focus({ preventScroll: true });
      lab.select(method);
      if (remedy) await lab.edit(remedy.changes);
    };
    // The second line is kept free during a run, so that the page does not jump when it arrives.
    return html`<div class="curve">
      <button class="entry ${hidden ? "hidden-curve" : ""}" aria-pressed=${method === lab.selected}
        data-hint=${(ended && outcome.explanation) || nothing} @click=${() => lab.select(method)}>
        ${swatch(lab, method)}<span class="name">${outcome.label.replaceAll(" = ", "\u00a0=\u00a0")}</span>
        <span class="ending ${ended ? outcome.status : ""}" data-cause=${(ended && outcome.cause) || nothing}>${ending}</span>
        <span class="rate">${detail}</span>
      </button>
      ${remedy ? html`<button class="remedy" aria-label="${remedy.label}, for ${outcome.label}" @click=${apply}>${remedy.label}</button>` : nothing}
    </div>`;
  }

  /** How the run ended, for a screen reader. A lab that the reader is not working in keeps quiet. */
  private announcement(methods: Outcome[]): string {
    const { lab } = this;
    const isDue = lab.state === "done" && !lab.dragging && (this.getRootNode() as ShadowRoot).activeElement;
    return isDue
      ? methods.map((outcome, method) => `${outcome.label}: ${this.words(outcome, method)[0]}.`).join(" ")
      : "";
  }

  protected override render(): TemplateResult {
    const { methods } = this.lab.run.standings;
    return html`<div class="legend" role="group" aria-label="Curves" ?data-searching=${this.search?.searching} .style=${`max-width:${methods.length * 20}em`}>
      ${methods.map((outcome, method) => this.entry(outcome, method))}
    </div><p class="unseen" role="status">${this.announcement(methods)}</p>`;
  }
}

customElements.define("bl-legend", Legend);
