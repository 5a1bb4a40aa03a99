/** One of the scenario's plots: a metric against the steps. */

import { html, nothing, type PropertyDeclarations } from "lit";
import { type Drawing, messageOf } from "../engine/engine.ts";
import type { Layout, Metric } from "../engine/tables.ts";
import type { Lab } from "../state/lab.ts";
import { inputValue } from "./component.ts";
import { download, fileName, loadExporters } from "./download.ts";
import { formatCount, formatSteps, formatValue } from "./format.ts";
import { holdWithoutSelecting } from "./hold.ts";
import { iconButton, iconToggle } from "./icons.ts";
import { numbers } from "./numbers.ts";
import { ARROWS, Plot, type Spot } from "./plot.ts";
import { swatch } from "./swatch.ts";
import { panned, type Range, zoomed } from "./zoom.ts";

/** The scenario's plots, in order; none if the author hides them. */
export function charts(lab: Lab): unknown[] {
  return lab.shows("plots")
    ? lab.scenario.view.plots.map((_, index) => html`<bl-chart .lab=${lab} .index=${index}></bl-chart>`)
    : [];
}

export class Chart extends Plot {
  static override properties: PropertyDeclarations = {
    ...Plot.properties,
    index: {},
    ranges: { state: true },
    tabulated: { state: true },
  };
  protected override readonly showsResults = true;
  declare index: number;
  /** The part of the plot that the user has zoomed to. */
  declare ranges?: [Range, Range];
  declare tabulated: boolean;
  /** Where a drag began, on the plot as it was laid out then. */
  private grip?: { x: number; y: number; layout: Layout; hasMoved: boolean };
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
    return [run, run.revision, playback.position, selected, dragging, this.ranges];
  }

  private get isLog(): boolean {
    const scale = this.lab.scenario.view.y_scales[this.metric.name];
    return scale ? scale === "log" : this.metric.log;
  }

  /** What the axes measure. A zoom lasts as long as this does. */
  private get subject(): string {
    const { problem, view } = this.lab.scenario;
    return [problem.kind, this.metric.name, view.x_axis, view.x_log, this.isLog].join();
  }

  protected override willUpdate(): void {
    if (this.laidOut !== this.subject) this.ranges = undefined;
  }

  protected override figure(forExport: boolean): Drawing | undefined {
    const { run, playback, selected, dragging, waiting } = this.lab;
    const metric = this.metric.name;
    if (forExport) return run.traces.curves({ metric }, this.ranges, false, false);
    const previous = this.laidOut === this.subject ? this.layout : undefined;
    if (previous && !run.started && !waiting) return undefined;
    this.laidOut = this.subject;
    const hold = previous && (dragging || !run.finished) ? [previous.x.range, previous.y.range] : undefined;
    const until = playback.atEnd ? undefined : playback.position;
    return run.traces.curves({ metric, until, selected, hold }, this.ranges, true, this.index === 0);
  }

  /** With no pointer, it closes in on the start of the run, where the curves part. */
  private zoom(factor: number, about: Range = this.cursor ?? [0, 1]): void {
    if (this.layout) this.ranges = zoomed(this.layout, factor, about) ?? this.ranges;
  }

  private fit(): void {
    this.ranges = undefined;
  }

  protected override firstUpdated(): void {
    super.firstUpdated();
    const canvas = this.querySelector("canvas") as HTMLCanvasElement;
    const turnWheel = (event: WheelEvent) => {
      // The wheel alone scrolls the page. A pinch on a trackpad comes with Ctrl.
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      this.zoom(Math.exp(-Math.max(Math.min(event.deltaY, 40), -40) / 100));
    };
    canvas.addEventListener("wheel", turnWheel, { passive: false });
    canvas.addEventListener("pointerdown", ({ clientX: x, clientY: y, pointerId }) => {
      this.grip = this.ranges && this.layout && { x, y, layout: this.layout, hasMoved: false };
      if (this.grip) canvas.setPointerCapture(pointerId);
    });
    canvas.addEventListener("mousedown", (event) => this.grip && holdWithoutSelecting(event));
    canvas.addEventListener("pointermove", (event) => this.drag(event));
    // The end of a drag is no click.
    this.addEventListener(
      "click",
      (event) => event.target === canvas && this.grip?.hasMoved && event.stopPropagation(),
      true,
    );
    canvas.addEventListener("dblclick", () => this.fit());
    canvas.addEventListener("keydown", (event) => this.steer(event));
  }

  private drag({ clientX, clientY, buttons }: PointerEvent): void {
    const { grip } = this;
    if (!grip || buttons === 0) return;
    const { left, right, top, bottom } = grip.layout;
    grip.hasMoved ||= Math.hypot(clientX - grip.x, clientY - grip.y) > 3;
    const by: Range = [(grip.x - clientX) / (right - left), (clientY - grip.y) / (bottom - top)];
    if (grip.hasMoved) this.ranges = panned(grip.layout, by) ?? this.ranges;
  }

  private steer(event: KeyboardEvent): void {
    const move = event.shiftKey && ARROWS[event.key];
    if (event.ctrlKey || event.metaKey) return;
    if (move && this.layout) this.ranges = panned(this.layout, [move[0] / 8, move[1] / 8]) ?? this.ranges;
    else if (["+", "="].includes(event.key)) this.zoom(2);
    else if (event.key === "-") this.zoom(0.5);
    else if (event.key === "0") this.fit();
    else return;
    event.preventDefault();
  }

  protected override tools(): unknown {
    const { lab, metric, isLog, ranges, tabulated } = this;
    const switchScale = () => {
      const { [metric.name]: _own, ...others } = lab.scenario.view.y_scales;
      return lab.edit({
        "view.y_scales": isLog === metric.log ? { ...others, [metric.name]: isLog ? "linear" : "log" } : others,
      });
    };
    const tabulate = () => {
      this.tabulated = !tabulated;
    };
    return html`<span class="tools" role="group" aria-label="Examine ${metric.label}" ?data-zoomed=${ranges !== undefined} ?data-in-use=${ranges !== undefined || tabulated}>
      ${ranges ? iconButton("fit", "Show the whole run", () => this.fit()) : nothing}
      <button class="plain" aria-label="Log axis" title="Log axis" aria-pressed=${isLog} @click=${switchScale}>log</button>
      ${iconButton("closer", "Zoom in; then drag to move", () => this.zoom(2, ranges ? [0.5, 0.5] : [0, 1]))}
      ${iconToggle("table", "Show the numbers", tabulated === true, tabulate)}
    </span>`;
  }

  private async saveAs(format: "TeX" | "GIF", button: HTMLButtonElement): Promise<void> {
    button.ariaBusy = "true";
    try {
      const { lab, metric } = this;
      const [content, type] = await (await loadExporters()).exportCurves(lab, metric, format);
      download(fileName(metric.label, format.toLowerCase()), content, type);
    } catch (error) {
      this.lab.complain(messageOf(error));
    }
    button.ariaBusy = null;
  }

  protected override moreExports(): unknown {
    return (["TeX", "GIF"] as const).map(
      (format) =>
        html`<button class="plain" aria-label="Save ${this.caption} as ${format}" @click=${(event: Event) => this.saveAs(format, event.target as HTMLButtonElement)}>${format}</button>`,
    );
  }

  protected override cover(): unknown {
    return this.tabulated ? numbers(this.lab, this.metric) : nothing;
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
    return `${this.caption} against ${scenario.view.x_axis.replace("iterations", "steps")}. ${ends.join("; ") || "No values"}.`;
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
        ? html`<select class="bare title" aria-label="Quantity in plot ${this.index + 1}" data-hint=${metric.help} @change=${pick}>${options}</select>`
        : html`<h3 data-hint=${metric.help}>${metric.label}</h3>`;
    return html`${title}${trials > 1 && this.index === 0 ? html`<span class="aside whole" data-hint="The line is the median, and the band the quartiles.">median of ${trials} trials</span>` : nothing}`;
  }
}

customElements.define("bl-chart", Chart);
