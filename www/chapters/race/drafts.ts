/** Opening the data dialog, which loads on demand with the readers. */

import { html, nothing } from "lit";
import { loadEngine, messageOf } from "../../engine/engine.ts";
import type { Lab } from "../../state/lab.ts";
import { Component } from "../../ui/component.ts";
import { onDemand } from "../index.ts";
import type { Draft } from "./dialog/draft.ts";

/** Each lab's open dialog. */
export const drafts = new WeakMap<Lab, Draft | "loading">();

/** Opens the dialog, with `files` if they were dropped. Without, one that was closed unfinished comes back. */
export async function openDataDialog(lab: Lab, files?: File[]): Promise<void> {
  if (!drafts.has(lab)) drafts.set(lab, "loading");
  lab.notify();
  let draft: Draft | undefined;
  try {
    draft = onDemand(await loadEngine(true))?.openDraft(lab, files === undefined);
  } catch (error) {
    drafts.delete(lab);
    lab.complain(messageOf(error));
  }
  if (files) await draft?.take(files);
}

/** Stands in for the dialog's element, which is not defined until it has loaded. */
class DialogPlace extends Component {
  protected override dependencies(): unknown[] {
    return [drafts.get(this.lab)];
  }

  protected override render(): unknown {
    const draft = drafts.get(this.lab);
    if (draft === "loading") return html`<p class="muted" role="status">Loading the file readers…</p>`;
    return draft ? html`<bl-data-dialog .lab=${this.lab} .draft=${draft}></bl-data-dialog>` : nothing;
  }
}

customElements.define("bl-data-dialog-place", DialogPlace);
