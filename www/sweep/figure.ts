/** A sweep's figure: the family of curves, the measure against the setting, or the heat map. */

import { html, type PropertyDeclarations, type TemplateResult } from "lit";
import type { Drawing } from "../engine/engine.ts";
import type { Axis, CellReading, CellSummary, StudySummary } from "../engine/tables.ts";
import type { Study } from "../generated/full/engine.js";
import { Plot, type Spot } from "../ui/plot.ts";
import { formatReading } from "./panel.ts";
import type { Runner } from "./runner.ts";

type KeyEntry = ReturnType<Study["key"]>[number];

const MOVES: Record<string, [side: number, by: number]> = {
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  ArrowDown: [1, -1],
  ArrowUp: [1, 1],
};

function shareOf({ range: [low, high], log }: Axis, value: number): number {
  return log ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low);
}

function keyEntry([label, colour, width, dash]: KeyEntry): TemplateResult {
  const sample = html`<svg class="swatch" viewBox="0 0 30 10" preserveAspectRatio="none" aria-hidden="true" data-dashed=${dash.length > 0}>
    <path d="M1 5h28" stroke="rgb(${colour?.join()})" stroke-width=${width * 1.4} stroke-dasharray=${dash.map((length) => 2 * length).join(" ") || "none"}></path>
  </svg>`;
  return html`<span>${colour && sample}${label}</span>`;
}

class SweepFigure extends Plot {
  static override properties: PropertyDeclarations = {
    ...Plot.properties,
    summary: { attribute: false },
    family: { attribute: false },
    extra: { attribute: false },
  };
  declare runner: Runner;
  declare summary: StudySummary;
  /** Whether this is the family of curves. */
  declare family: boolean;
  /** Goes in the heading, after the title. */
  declare extra: unknown;
  /** The cell under the cursor. */
  private pointed?: number;

  constructor() {
    super();
    this.addEventListener("keydown", (event) => this.hop(event), { capture: true });
  }

  protected override dependencies(): unknown[] {
    return [this.lab.scenario, this.lab.dark, this.lab.dragging];
  }

  protected override get caption(): string {
    const { kind, scenario } = this.lab;
    const named = (wanted?: string) => kind.metrics.find(({ name }) => name === wanted);
    const metric = named(this.summary.measure) ?? named(scenario.view.plots[0]);
    return this.family ? `${metric?.label} for each value` : this.summary.title;
  }

  protected override inputs(): unknown[] {
    return [this.summary, this.family, this.cursor && this.pointed, this.lab.dragging];
  }

  protected override figure(forExport: boolean): Drawing | undefined {
    // Nothing is run during a drag, so the last picture stays up.
    if (!forExport && this.lab.dragging && !this.summary.cells.some((cell) => cell.done)) return undefined;
    return this.runner.study?.figure(this.family, this.cursor && this.pointed, forExport);
  }

  protected override heading(): unknown {
    const key = this.runner.study?.key(this.family, this.lab.dark) ?? [];
    return html`<h3>${this.caption}</h3>${this.extra}<div class="sweep-key">${key.map(keyEntry)}</div>`;
  }

  private words({ refused, done, methods }: CellSummary): string[] {
    const shown = methods.filter(({ curve }) => !this.family || curve === this.summary.curve);
    if (!done) return ["not run yet"];
    const name = (label: string) => (shown.length > 1 ? `${label}: ` : "");
    const { measure, unit } = this.summary;
    const amount = (own: CellReading) => formatReading(own, measure) + (unit && own.value !== null ? ` ${unit}` : "");
    return refused ? [refused] : shown.map((own) => name(own.label) + amount(own));
  }

  protected override describe(): string {
    const { title, ranges, cells, labels, curve } = this.summary;
    const subject = `${this.caption}, over ${ranges.map(({ label }) => label).join(" and ")}`;
    const value = (cell: CellSummary) => cell.methods[0]?.value ?? null;
    const ranked = cells.filter((cell) => value(cell) !== null).sort((a, b) => Number(value(a)) - Number(value(b)));
    const isMap = ranges.length > 1;
    const told = isMap ? [...ranked.slice(0, 1), ...ranked.slice(1).slice(-1)] : cells.filter((cell) => cell.done);
    const lead = isMap ? `For ${labels[curve]}, least and greatest` : title;
    return `${subject}. ${lead}: ${told.map((cell) => `at ${cell.label}, ${this.words(cell).join(", ")}`).join("; ")}. The arrow keys read the runs, and Enter opens one.`;
  }

  private cellAt({ x, y }: Spot): CellSummary | undefined {
    this.pointed = this.runner.study?.nearest(this.family, x, y);
    return this.summary.cells[this.pointed ?? -1];
  }

  protected override readout(spot: Spot): unknown {
    const cell = this.cellAt(spot);
    return cell && html`<b>${cell.label}</b>${this.words(cell).map((line) => html`<div>${line}</div>`)}`;
  }

  protected override pick(spot: Spot): void {
    const cell = this.cellAt(spot);
    if (cell) void this.lab.edit(cell.set, { exact: true });
  }

  /** The arrow keys go from cell to cell. */
  private hop(event: KeyboardEvent): void {
    const { layout, summary } = this;
    const move = MOVES[event.key];
    if (!move || !layout || this.family || !(event.target instanceof HTMLCanvasElement)) return;
    const place = ([layout.x, layout.y] as const).map((axis, side) => {
      const values = summary.ranges.length > 1 ? summary.ranges[side]?.values : summary.cells.map(({ at }) => at[side]);
      const stops = (values ?? []).flatMap((value) => (typeof value === "number" ? [shareOf(axis, value)] : []));
      const now = this.cursor?.[side] ?? 0.5;
      const gap = (stop: number) => Math.abs(stop - now);
      const nearest = stops.sort((a, b) => a - b).indexOf(stops.toSorted((a, b) => gap(a) - gap(b))[0] ?? 0);
      return stops[nearest + (this.cursor && side === move[0] ? move[1] : 0)] ?? stops[nearest] ?? now;
    });
    this.cursor = place as [number, number];
    event.preventDefault();
    event.stopPropagation();
  }
}

customElements.define("bl-sweep-figure", SweepFigure);
