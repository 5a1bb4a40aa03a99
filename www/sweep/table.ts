/** A lesson's table: figures computed here, beside the published ones. */

import { html, nothing, type TemplateResult } from "lit";
import type { CellSummary, StudySummary } from "../engine/tables.ts";
import { formatCount } from "../ui/format.ts";
import { prose } from "../ui/math.ts";
import { formatAmount, formatReading, StudyPanel } from "./panel.ts";
import { Runner } from "./runner.ts";

/** A published figure. Null is a dash in the source, and one that is missing stays blank. */
function published(figure: number | null | undefined, format: (figure: number) => string): string {
  return figure === null ? "–" : figure === undefined ? "" : format(figure);
}

/** Timings are rough, so they get two digits, or whole milliseconds. */
function milliseconds(seconds: number): string {
  return seconds < 0.00995 ? (1000 * seconds).toPrecision(2) : formatCount(1000 * seconds);
}

class TablePanel extends StudyPanel {
  protected readonly runner = new Runner(true);

  protected override get isWanted(): boolean {
    return Boolean(this.lab.scenario.lesson?.table);
  }

  protected override content(summary: StudySummary): TemplateResult {
    const { title, labels, cells, measure, trials } = summary;
    const { lesson } = this.lab.scenario;
    const { caption = "" } = (lesson?.table ?? {}) as { caption?: string };
    const paired = cells.some(({ published, published_seconds }) => published?.length || published_seconds?.length);
    const isTimed = cells.some(({ published_seconds }) => published_seconds);
    const entry = ({ done }: CellSummary, ours?: string, theirs?: string) =>
      html`<td>${ours ?? (done ? "–" : "…")}</td>${paired ? html`<td class="muted">${theirs}</td>` : nothing}`;
    const figures = (cell: CellSummary, row: number) => {
      const own = cell.methods.find(({ curve }) => curve === row);
      const isKnown = own && (own.value !== null || own.status === "diverged");
      return entry(
        cell,
        isKnown ? formatReading(own, measure) : undefined,
        published(cell.published?.[row], formatAmount),
      );
    };
    const times = (cell: CellSummary, row: number) => {
      const { seconds } = cell.methods.find(({ curve, value }) => curve === row && value !== null) ?? {};
      return entry(
        cell,
        seconds === undefined ? undefined : milliseconds(seconds),
        published(cell.published_seconds?.[row], milliseconds),
      );
    };
    const rows = (label: string, row: number) =>
      html`<tr><th scope="row">${label}</th>${cells.map((cell) => figures(cell, row))}</tr>
        ${isTimed ? html`<tr class="times"><th scope="row"><span class="unseen">${label}, </span>time (ms)</th>${cells.map((cell) => times(cell, row))}</tr>` : nothing}`;
    const pair = html`<th scope="col">here</th><th scope="col" class="muted">published</th>`;
    return html`<section class="panel sweep-table">
      <div class="heading"><h3>${title}</h3><span class="aside">median of ${trials} ${trials > 1 ? "trials" : "trial"}</span>${this.progress(summary)}</div>
      <div role="group" aria-label=${title} tabindex="0"><table>
        <thead>
          <tr><td></td>${cells.map(({ label }) => html`<th colspan=${paired ? 2 : 1} scope="colgroup">${label}</th>`)}</tr>
          ${paired ? html`<tr><td></td>${cells.map(() => pair)}</tr>` : nothing}
        </thead>
        <tbody>${labels.map(rows)}</tbody>
      </table></div>
      <p class="muted">${prose(caption)}</p>
    </section>`;
  }
}

customElements.define("bl-study-table", TablePanel);
