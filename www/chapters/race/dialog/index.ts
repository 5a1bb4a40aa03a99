/** The dialog in which the user brings their own data. It shows while the lab has a draft. */

import { html, nothing, type PropertyDeclarations, type TemplateResult } from "lit";
import { Component } from "../../../ui/component.ts";
import { dialog } from "../../../ui/dialog.ts";
import { formatValue } from "../../../ui/format.ts";
import { icon } from "../../../ui/icons.ts";
import type { Draft } from "./draft.ts";
import { slotCard, slotOf } from "./slot.ts";
import { MAX_ROWS, MAX_UNKNOWNS } from "./typed-system.ts";
import "./grid.ts";
import "./rows.ts";

export { default as css } from "./dialog.css";
export { openDraft } from "./draft.ts";

class DataDialog extends Component {
  static override properties: PropertyDeclarations = { ...Component.properties, draft: { attribute: false } };
  declare draft: Draft;

  protected override dependencies(): unknown[] {
    return [this.draft.revision];
  }

  private async run(draft: Draft): Promise<void> {
    if (await draft.run()) this.querySelector("dialog")?.close();
  }

  private status({ reading, preview }: Draft): string {
    if (reading) return "Reading…";
    if (!preview?.system) return "Nothing leaves your browser.";
    return preview.inline
      ? "Nothing leaves your browser. This is small enough to travel in a link, if you share one."
      : "Nothing leaves your browser. This is too big for a link, but it can be shared as a single HTML file.";
  }

  private files(draft: Draft): TemplateResult {
    const system = draft.preview?.system;
    return html`<div class="data-slots">${slotCard(draft, "a")}${slotCard(draft, "b")}${slotCard(draft, "truth")}</div>
      ${system ? html`<bl-data-rows .draft=${draft} .system=${system} .revision=${draft.revision}></bl-data-rows>` : nothing}`;
  }

  protected override render(): unknown {
    const { draft } = this;
    const { grid } = draft;
    const { system, fault } = draft.preview ?? {};
    const invitation = grid
      ? "Type numbers or fractions; an empty cell is 0."
      : "Bring a table, equations, LaTeX, Matrix Market, or a NumPy, MATLAB or Excel file.";
    const content = html`<div class="data-start">
        <p class="muted">Solve Ax = b, or ≤ or ≥ row by row. ${invitation}</p>
        <button data-action="grid" title=${grid ? nothing : `For up to ${MAX_ROWS} rows and ${MAX_UNKNOWNS} unknowns`}
          ?disabled=${!grid && !draft.suitsGrid} @click=${() => draft.toggleGrid()}>${grid ? "Back to files" : html`${icon("table")}Edit in a grid`}</button>
      </div>
      ${grid ? html`<bl-data-grid .draft=${draft} .system=${grid}></bl-data-grid>` : this.files(draft)}
      ${system?.misfit ? html`<p class="banner data-misfit">No x satisfies every row: the best misses b by ${formatValue(100 * system.misfit)}%. It will run as inconsistent, where DecmSPS seeks the best compromise.</p>` : nothing}
      ${fault && (grid || !slotOf(fault.field)) ? html`<p class="refusal" role="alert">${fault.field && `${fault.field}: `}${fault.message}</p>` : nothing}
      <div class="data-end">
        <p class="muted" role="status">${this.status(draft)}</p>
        <button class="primary" ?disabled=${!draft.isReady} @click=${() => this.run(draft)}>Run on this data</button>
      </div>`;
    return dialog("Your data", "data-dialog", content, () => draft.close());
  }
}

customElements.define("bl-data-dialog", DataDialog);
