/** What the sweep's panel and the table's share: a runner that lives as long as they do, and words for its results. */

import { html, nothing, type TemplateResult } from "lit";
import type { CellReading, StudySummary } from "../engine/tables.ts";
import { Component } from "../ui/component.ts";
import { formatCount, formatValue } from "../ui/format.ts";
import { iconButton } from "../ui/icons.ts";
import type { Runner } from "./runner.ts";

/** A count with commas, or else three digits. */
export function formatAmount(value: number): string {
  return value >= 100 && value < 1e9 ? formatCount(value) : formatValue(value);
}

/** A reading's measure, or why it has none. */
export function formatReading({ value, status }: CellReading, measure: string): string {
  if (value !== null) return measure === "success" ? `${Math.round(100 * value)}%` : formatAmount(value);
  return status === "diverged" ? "diverged" : measure === "cost" ? "out of steps" : "unknown";
}

export abstract class StudyPanel extends Component {
  protected abstract readonly runner: Runner;

  /** False once the scenario has nothing for this panel, which is then about to go. */
  protected abstract get isWanted(): boolean;
  protected abstract content(summary: StudySummary): TemplateResult;

  protected override dependencies(): unknown[] {
    const { scenario, waiting, dragging } = this.lab;
    return [scenario, waiting, dragging, this.runner.summary, this.runner.paused];
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.runner.stop();
  }

  /** How far the cells have come, with a way to hold them up. */
  protected progress({ cells }: StudySummary): unknown {
    const { lab, runner } = this;
    const done = cells.filter((cell) => cell.done).length;
    if (done === cells.length || lab.waiting) return nothing;
    const toggle = () => runner.pause(lab, !runner.paused);
    return html`<span class="sweep-progress">${done} of ${cells.length}
      ${iconButton(runner.paused ? "play" : "pause", runner.paused ? "Go on with these runs" : "Pause these runs", toggle)}</span>`;
  }

  protected override render(): unknown {
    const { lab, runner } = this;
    if (!this.isWanted) return nothing;
    runner.follow(lab);
    const { summary } = runner;
    if (!summary) return nothing;
    this.dataset.state = summary.cells.every((cell) => cell.done) ? "done" : "running";
    return html`${this.content(summary)}${summary.notes.map((note) => html`<p class="caveat">${note}</p>`)}`;
  }
}
