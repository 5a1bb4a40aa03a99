/** The dialog in which the user brings their own data. It shows while the lab has a draft. */

import { html, nothing } from "lit";
import { Component } from "../../ui/component.ts";
import { dialog } from "../../ui/dialog.ts";
import { formatValue } from "../../ui/format.ts";
import { type Draft, drafts } from "./draft.ts";
import { slotCard, slotOf } from "./slot.ts";
import "./rows.ts";

class DataDialog extends Component {
  protected override dependencies(): unknown[] {
    const draft = drafts.get(this.lab);
    return [draft, draft?.revision];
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

  protected override render(): unknown {
    const draft = drafts.get(this.lab);
    if (!draft) return nothing;
    const { system, fault } = draft.preview ?? {};
    const content = html`<p class="muted">Solve Ax = b, or ≤ or ≥ row by row. Bring CSV, TSV, space-separated text, Matrix Market or .npy.</p>
      <div class="data-slots">${slotCard(draft, "a")}${slotCard(draft, "b")}${slotCard(draft, "truth")}</div>
      ${system ? html`<bl-data-rows .draft=${draft} .system=${system} .revision=${draft.revision}></bl-data-rows>` : nothing}
      ${system?.misfit ? html`<p class="banner data-misfit">No x satisfies every row: the best misses b by ${formatValue(100 * system.misfit)}%. It will run as inconsistent, where DecmSPS seeks the best compromise.</p>` : nothing}
      ${fault && !slotOf(fault.field) ? html`<p class="refusal" role="alert">${fault.field && `${fault.field}: `}${fault.message}</p>` : nothing}
      <div class="data-end">
        <p class="muted" role="status">${this.status(draft)}</p>
        <button class="primary" ?disabled=${!system || draft.reading} @click=${() => this.run(draft)}>Run on this data</button>
      </div>`;
    return dialog("Your data", "data-dialog", content, () => draft.close());
  }
}

customElements.define("bl-data-dialog", DataDialog);
