/** The grid in which a small system is edited. */

import { html, nothing, type PropertyDeclarations, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { inputValue, Unshadowed } from "../../../ui/component.ts";
import { icon, iconButton } from "../../../ui/icons.ts";
import { RELATIONS } from "../words.ts";
import type { Draft } from "./draft.ts";
import type { Relation } from "./read.ts";
import { cellValue, MAX_ROWS, MAX_UNKNOWNS, type TypedRow, type TypedSystem } from "./typed-system.ts";

/** The rows and columns by which a key moves from `input`. Sideways, the caret must first reach the end. */
function stepOf({ key, shiftKey }: KeyboardEvent, input: HTMLInputElement): [number, number] | undefined {
  if (key === "Enter") return [shiftKey ? -1 : 1, 0];
  if (shiftKey) return undefined;
  if (key === "ArrowUp" || key === "ArrowDown") return [key === "ArrowUp" ? -1 : 1, 0];
  if (key === "ArrowLeft" && input.selectionStart === 0) return [0, -1];
  return key === "ArrowRight" && input.selectionEnd === input.value.length ? [0, 1] : undefined;
}

class Grid extends Unshadowed {
  static override properties: PropertyDeclarations = { system: {} };
  declare draft: Draft;
  declare system: TypedSystem;

  protected override firstUpdated(): void {
    this.focusCell(0, 0);
  }

  private focusCell(row: number, col: number): void {
    const input = this.querySelector<HTMLInputElement>(`[data-cell="${row},${col}"]`);
    input?.focus();
    input?.select();
  }

  /** Makes a change and, if it adds or removes cells, moves the focus to one that is there. */
  private change(edit: () => unknown, focus?: [number, number]): void {
    edit();
    this.draft.takeGrid();
    this.requestUpdate();
    if (focus) void this.updateComplete.then(() => this.focusCell(...focus));
  }

  private addRow(): void {
    this.change(() => this.system.addRow(), [this.system.rows.length, 0]);
  }

  private move(event: KeyboardEvent, row: number, col: number): void {
    const isPlain = !(event.altKey || event.ctrlKey || event.metaKey || event.isComposing);
    const step = isPlain && stepOf(event, event.target as HTMLInputElement);
    if (!step) return;
    event.preventDefault();
    const next = row + step[0];
    if (event.key === "Enter" && next === this.system.rows.length && next < MAX_ROWS) this.addRow();
    else this.focusCell(next, col + step[1]);
  }

  private cell({ cells }: TypedRow, row: number, col: number): TemplateResult {
    const text = cells[col] ?? "";
    const type = (event: Event) => this.change(() => cells.splice(col, 1, inputValue(event)));
    return html`<td><input type="text" data-cell="${row},${col}" placeholder="0" autocomplete="off" spellcheck="false"
      aria-label="Row ${row + 1}, ${col === this.system.unknowns ? "b" : `x${col + 1}`}"
      aria-invalid=${Number.isNaN(cellValue(text))} .value=${live(text)}
      @input=${type} @keydown=${(event: KeyboardEvent) => this.move(event, row, col)} /></td>`;
  }

  private row(typed: TypedRow, row: number): TemplateResult {
    const { rows, unknowns } = this.system;
    const pick = (event: Event) => this.change(() => Object.assign(typed, { relation: inputValue(event) as Relation }));
    const remove = () => this.change(() => this.system.removeRow(row), [Math.min(row, rows.length - 2), 0]);
    return html`<tr><th scope="row">${row + 1}</th>
      ${Array.from({ length: unknowns }, (_, col) => this.cell(typed, row, col))}
      <td><select aria-label="Relation of row ${row + 1}" @change=${pick}>
        ${RELATIONS.map(([name, sign]) => html`<option value=${name} .selected=${live(name === typed.relation)}>${sign}</option>`)}
      </select></td>
      ${this.cell(typed, row, unknowns)}
      <td>${iconButton("close", `Remove row ${row + 1}`, remove, rows.length === 1)}</td>
    </tr>`;
  }

  private heading(col: number): TemplateResult {
    const { unknowns } = this.system;
    const remove = () => this.change(() => this.system.removeUnknown(col), [0, Math.min(col, unknowns - 2)]);
    return html`<th scope="col"><span>x<sub>${col + 1}</sub></span>${iconButton("close", `Remove x${col + 1}`, remove, unknowns === 1)}</th>`;
  }

  protected override render(): TemplateResult {
    const { rows, unknowns, fault } = this.system;
    const addUnknown = () => this.change(() => this.system.addUnknown(), [0, unknowns]);
    return html`<div class="data-grid"><table aria-label="The system">
        <thead><tr><th scope="col">Row</th>${Array.from({ length: unknowns }, (_, col) => this.heading(col))}
          <td></td><th scope="col">b</th><td></td></tr></thead>
        <tbody>${rows.map((typed, row) => this.row(typed, row))}</tbody>
      </table></div>
      <div class="data-tools">
        <span class="data-line">
          <button data-action="add-row" ?disabled=${rows.length >= MAX_ROWS} @click=${this.addRow}>${icon("closer")}Add a row</button>
          <button data-action="add-unknown" ?disabled=${unknowns >= MAX_UNKNOWNS} @click=${addUnknown}>${icon("closer")}Add an unknown</button>
        </span>
        <span class="muted">The arrow keys move between cells, and Enter in the last row adds one.</span>
      </div>
      <p class="refusal data-grid-fault" role="status">${fault ?? nothing}</p>`;
  }
}

customElements.define("bl-data-grid", Grid);
