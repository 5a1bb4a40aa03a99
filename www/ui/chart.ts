/** One of the scenario's plots: a metric against the steps. */

import { html, nothing, type PropertyDeclarations } from "lit";
import type { Drawing } from "../engine/engine.ts";
import type { Metric } from "../engine/tables.ts";
import type { Lab } from "../state/lab.ts";
import { inputValue } from "./component.ts";
import { formatCount, formatSteps, formatValue } from "./format.ts";
import { Plot, type Spot } from "./plot.ts";
import { swatch } from "./swatch.ts";

/** The scenario's plots, in order; none if the author hides them. */
export function charts(lab: Lab): unknown[] {
  return lab.shows("plots")
    ? lab.scenario.view.plots.map((_, index) => html`<bl-chart .lab=${lab} .index=${index}></bl-chart>`)
    : [];
}

export class Chart extends Plot {
  static override properties: PropertyDeclarations = { ...Plot.properties, index: {} };
  declare index: number;
  /** The metric and axis that `layout` belongs to. */
  private laidOut = "";

  private get metric(): Metric {
    const { kind, scenario } = this.lab;
    return (kind.metrics.find(({ name }) => name === scenario.view.plots[this.index]) ?? kind.metrics[0]) as Metric;
  }

  protected override get caption(): string {
    return this.metric.label;
  }

  protected override inputs(): unknown[] {
    const { run, playback, selected, dragging } = this.lab;
    return [run, run.revision, playback.position, selected, dragging];
  }

  protected override figure(forExport: boolean): Drawing | undefined {
    const { run, playback, selected, dragging, waiting, scenario } = this.lab;
    const metric = this.metric.name;
    if (forExport) return run.traces.curves({ metric }, false);
    const subject = [scenario.problem.kind, metric, scenario.view.x_axis, scenario.view.x_log].join();
    const previous = this.laidOut === subject ? this.layout : undefined;
    if (previous && !run.started && !waiting) return undefined;
    this.laidOut = subject;
    const hold = previous && (dragging || !run.finished) ? [previous.x.range, previous.y.range] : undefined;
    return run.traces.curves({ metric, until: playback.atEnd ? undefined : playback.position, selected, hold }, true);
  }

  /** Each visible curve's name, number and reading at `position`. */
  private read(position: number): { label: string; method: number; step: number; value: number }[] {
    const { run, scenario } = this.lab;
    return run.traces.readings(this.metric.name, position).flatMap((reading, method) => {
      const label = run.descriptions[method]?.label ?? "";
      return reading && !scenario.methods[method]?.hidden
        ? [{ label, method, step: reading[0], value: reading[1] }]
        : [];
    });
  }

  protected override describe(): string {
    const { playback, scenario } = this.lab;
    const readings = this.read(playback.paused ? playback.position : Infinity);
    const ends = readings.map(({ label, step, value }) => `${label}: ${formatValue(value)} after ${formatSteps(step)}`);
    return `${this.caption} against ${scenario.view.x_axis}. ${ends.join("; ") || "No values"}.`;
  }

  protected override readout({ x }: Spot): unknown {
    const rows = this.read(Math.min(x, this.lab.playback.position)).map(
      ({ label, method, step, value }) =>
        html`<tr><td>${swatch(this.lab, method)}</td><td class="name">${label}</td><td>${formatCount(step)}</td><td>${formatValue(value)}</td></tr>`,
    );
    return (
      rows.length > 0 &&
      html`<table><tr class="muted"><td></td><td></td><td>step</td><td>value</td></tr>${rows}</table>`
    );
  }

  protected override heading(): unknown {
    const { lab, metric } = this;
    const { trials, view } = lab.scenario;
    const pick = (event: Event) =>
      lab.edit({ "view.plots": view.plots.with(this.index, inputValue(event)) }, { instant: true });
    const options = lab.kind.metrics.map(
      ({ name, label }) => html`<option value=${name} .selected=${name === metric.name}>${label}</option>`,
    );
    const title =
      view.controls === "all"
        ? html`<select class="bare title" aria-label="Quantity in plot ${this.index + 1}" title=${metric.help} @change=${pick}>${options}</select>`
        : html`<h3 title=${metric.help}>${metric.label}</h3>`;
    return html`${title}${trials > 1 && this.index === 0 ? html`<span class="aside" title="The line is the median, and the band the quartiles.">median of ${trials} trials</span>` : nothing}`;
  }
}

customElements.define("bl-chart", Chart);
