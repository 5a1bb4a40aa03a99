/** The preview: a page of the rows as they were read, each with its relation. */

import { html, nothing, type PropertyDeclarations, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type { SystemSummary } from "../../../engine/tables.ts";
import { inputValue, Unshadowed } from "../../../ui/component.ts";
import { formatCount } from "../../../ui/format.ts";
import { iconButton } from "../../../ui/icons.ts";
import { RELATIONS } from "../words.ts";
import type { Draft } from "./draft.ts";
import type { Relation, Runs } from "./read.ts";

const PAGE = 6;

/** Enough digits to tell 1.234 from 1234.5 and from a misreading of either. */
function formatEntry(value: number): string {
  const size = Math.abs(value);
  const rounded = Number(value.toPrecision(6));
  const text =
    size !== 0 && (size < 1e-4 || size >= 1e9)
      ? rounded.toExponential()
      : String(size < 1e6 ? rounded : Math.round(value));
  return text.replaceAll("-", "−").replace("+", "");
}

function relationOf(runs: Runs, row: number): Relation {
  let end = 0;
  for (const [relation, count] of runs) {
    end += count;
    if (row < end) return relation;
  }
  return "=";
}

/** Such as "3 with =, 2 with ≤". */
function countRelations(runs: Runs): string {
  const counts = RELATIONS.map(([relation, sign]) => {
    const count = runs.reduce((total, [own, length]) => total + (own === relation ? length : 0), 0);
    return count > 0 && `${formatCount(count)} with ${sign}`;
  });
  return counts.filter(Boolean).join(", ");
}

class Rows extends Unshadowed {
  static override properties: PropertyDeclarations = { system: {}, revision: {}, page: {}, span: {} };
  declare draft: Draft;
  declare system: SystemSummary;
  declare page?: number;
  /** The rows that the buttons set, as typed. */
  declare span?: string;

  /** The first and last rows of `span`, counted from 0; nothing if it names no rows. */
  private get range(): [number, number] | undefined {
    const { rows } = this.system;
    if (!this.span?.trim()) return [0, rows - 1];
    const found = /^\s*(\d+)\s*(?:(?:[-–:]|to)\s*(\d+)\s*)?$/.exec(this.span.replaceAll(",", ""));
    const [first, last] = [Number(found?.[1]), Number(found?.[2] ?? found?.[1])];
    return first >= 1 && first <= last && last <= rows ? [first - 1, last - 1] : undefined;
  }

  private row(values: number[], row: number, gap: number): TemplateResult {
    const relation = relationOf(this.system.runs, row);
    const pick = (event: Event) => this.draft.setRelation(row, row, inputValue(event) as Relation);
    const entry = (value: number) => html`<td class=${value === 0 ? "muted" : ""}>${formatEntry(value)}</td>`;
    return html`<tr><th scope="row">${row + 1}</th>
      ${values.slice(0, -1).map((value, index) => html`${index === gap ? html`<td class="muted">⋯</td>` : nothing}${entry(value)}`)}
      <td><select aria-label="Relation of row ${row + 1}" ?disabled=${Boolean(this.draft.problem.sets)} @change=${pick}>
        ${RELATIONS.map(([name, sign]) => html`<option value=${name} .selected=${live(name === relation)}>${sign}</option>`)}
      </select></td>
      ${this.draft.preview?.b === "planted" ? html`<td class="muted">planted</td>` : entry(values.at(-1) ?? 0)}
    </tr>`;
  }

  protected override render(): TemplateResult {
    const { rows, columns, values, runs } = this.system;
    const pages = Math.ceil(values.length / PAGE);
    const page = Math.min(this.page ?? 0, pages - 1);
    const first = page * PAGE;
    const shown = values.slice(first, first + PAGE);
    const gap = columns.findIndex(({ number }, index) => number !== index + 1);
    const { range } = this;
    const turn = (by: number) => () => {
      this.page = Math.min(Math.max(page + by, 0), pages - 1);
    };
    const type = (event: Event) => {
      this.span = inputValue(event);
      this.page = Math.floor((this.range?.[0] ?? first) / PAGE);
    };
    return html`<div class="data-table" role="region" aria-label="The rows as they were read" tabindex="0"><table>
        <thead><tr><th scope="col">Row</th>
          ${columns.map(({ number, name }, index) => html`${index === gap ? html`<td></td>` : nothing}<th scope="col">${name || html`x<sub>${number}</sub>`}</th>`)}
          <td></td><th scope="col">b</th></tr></thead>
        <tbody>${shown.map((row, index) => this.row(row, first + index, gap))}</tbody>
      </table></div>
      <div class="data-tools">
        <span class="data-line">
          ${pages > 1 ? [iconButton("previous", "Earlier rows", turn(-1)), iconButton("next", "Later rows", turn(1))] : nothing}
          <span class="muted">Rows ${first + 1}–${first + shown.length} of ${formatCount(rows)}${runs.length > 1 ? `; ${countRelations(runs)}` : ""}${values.length < rows ? `; the first ${formatCount(values.length)} can be shown` : ""}</span>
        </span>
        <span class="data-line">
          <label class="data-line">Set rows <input type="text" name="span" placeholder="1–${rows}" aria-invalid=${!range} @input=${type} /> to</label>
          ${RELATIONS.map(([name, sign]) => html`<button data-relation=${name} ?disabled=${!range || Boolean(this.draft.problem.sets)} @click=${() => range && this.draft.setRelation(...range, name)}>${sign}</button>`)}
        </span>
      </div>`;
  }
}

customElements.define("bl-data-rows", Rows);
