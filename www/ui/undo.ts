/** Undo, redo and Reset: the buttons and the keys. */

import { html, type PropertyDeclarations, type TemplateResult } from "lit";
import { openingOf } from "../chapters/index.ts";
import type { Lab } from "../state/lab.ts";
import { Component } from "./component.ts";
import { iconButton } from "./icons.ts";

/** Ctrl+Z undoes, and Ctrl+Shift+Z or Ctrl+Y redoes; on a Mac, with ⌘. */
export function undoByKey(lab: Lab, event: KeyboardEvent): void {
  const key = event.key.toLowerCase();
  if (!(event.ctrlKey || event.metaKey) || event.altKey || !["z", "y"].includes(key) || !lab.current) return;
  const path = event.composedPath().filter((part) => part instanceof HTMLElement);
  // A dialog, and text that has not been entered yet, have the browser's own undo.
  if (event.defaultPrevented || path.some((part) => part.matches("dialog, textarea, [contenteditable], [data-typing]")))
    return;
  event.preventDefault();
  void lab.navigation.travel(key === "y" || event.shiftKey ? "redo" : "undo");
}

class Undo extends Component {
  static override properties: PropertyDeclarations = { ...Component.properties, navigable: {} };
  /** Whether the user may leave the experiment that was opened. */
  declare navigable: boolean;

  protected override dependencies(): unknown[] {
    const { scenario, navigation } = this.lab;
    return [scenario, navigation.history.canUndo, navigation.history.canRedo];
  }

  protected override render(): TemplateResult {
    const { lab } = this;
    const { navigation, scenario } = lab;
    const { history, isChanged } = navigation;
    const hasDefaults = this.navigable && scenario.view.controls === "all" && !scenario.lesson;
    const reset = () =>
      isChanged ? navigation.reset() : lab.open({ load: () => openingOf(lab.kind.view) }, { commit: true });
    const hint =
      isChanged || !hasDefaults ? "Back to the experiment as it opened." : "Back to this view's own opening.";
    return html`<div class="undo" role="group" aria-label="History">
      ${iconButton("undo", "Undo", () => navigation.travel("undo"), !history.canUndo)}
      ${iconButton("redo", "Redo", () => navigation.travel("redo"), !history.canRedo)}
      <button class="plain" data-action="reset" data-hint=${hint} ?disabled=${!isChanged && !hasDefaults} @click=${reset}>Reset</button>
    </div>`;
  }
}

customElements.define("bl-undo", Undo);
