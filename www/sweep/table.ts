/** A lesson's table: figures computed here, beside the published ones. */

import { html, nothing, type TemplateResult } from "lit";
import type { CellSummary, StudySummary } from "../engine/tables.ts";
import { prose } from "../ui/math.ts";
import { formatAmount, formatReading, StudyPanel } from "./panel.ts";
import { Runner } from "./runner.ts";

class TablePanel extends StudyPanel {
  protected readonly runner = new Runner(true);

  protected override get isWanted(): boolean {
    return Boolean(this.lab.scenario.lesson?.table);
  }

  protected override content(summary: StudySummary): TemplateResult {
    const { title, labels, cells, measure, trials } = summary;
    const { lesson } = this.lab.scenario;
    const { caption = "" } = (lesson?.table ?? {}) as { caption?: string };
    const paired = cells.some(({ published }) => published?.length);
    const ours = ({ methods, done }: CellSummary, row: number) => {
      const own = methods.find(({ curve }) => curve === row);
      if (own && (own.value !== null || own.status === "diverged")) return formatReading(own, measure);
      return done ? "–" : "…";
    };
    const theirs = (figure?: number | null) =>
      figure === null ? "–" : figure === undefined ? "" : formatAmount(figure);
    const figures = (cell: CellSummary, row: number) =>
      html`<td>${ours(cell, row)}</td>${paired ? html`<td class="muted">${theirs(cell.published?.[row])}</td>` : nothing}`;
    const pair = html`<th scope="col">here</th><th scope="col" class="muted">published</th>`;
    return html`<section class="panel sweep-table">
      <div class="heading"><h3>${title}</h3><span class="aside">median of ${trials} ${trials > 1 ? "trials" : "trial"}</span>${this.progress(summary)}</div>
      <div role="group" aria-label=${title} tabindex="0"><table>
        <thead>
          <tr><td></td>${cells.map(({ label }) => html`<th colspan=${paired ? 2 : 1} scope="colgroup">${label}</th>`)}</tr>
          ${paired ? html`<tr><td></td>${cells.map(() => pair)}</tr>` : nothing}
        </thead>
        <tbody>${labels.map((label, row) => html`<tr><th scope="row">${label}</th>${cells.map((cell) => figures(cell, row))}</tr>`)}</tbody>
      </table></div>
      <p class="muted">${prose(caption)}</p>
    </section>`;
  }
}

customElements.define("bl-study-table", TablePanel);
