/** Choosing the controls that students get, by pointing at them. */

import { controlOptions } from "../../share/choices.ts";
import type { Lab } from "../../state/lab.ts";

const CONTROLS = ".knobs [data-group] :is([data-name]:not([data-name] *), select.add)";

function pathOf(control: HTMLElement): string {
  const group = control.closest<HTMLElement>("[data-group]")?.dataset.group;
  const prefix = { problem: "problem.", method: "methods.*." }[group ?? ""] ?? "";
  return control.dataset.name === undefined ? "methods" : prefix + control.dataset.name;
}

/** While it lasts, a click on a control chooses it or drops it, and does not work it. */
export class Pointing {
  private readonly stopper = new AbortController();

  constructor(
    private readonly root: ShadowRoot,
    private readonly lab: Lab,
    toggle: (path: string) => void,
  ) {
    const catchClick = (event: Event) => {
      const control = (event.target as Element).closest<HTMLElement>("[data-chosen]");
      if (!control) return;
      event.preventDefault();
      event.stopPropagation();
      if (event.type === "click") toggle(pathOf(control));
    };
    for (const type of ["mousedown", "click"])
      root.addEventListener(type, catchClick, { capture: true, signal: this.stopper.signal });
  }

  /** Marks each control that can be offered. */
  mark(chosen: string[]): void {
    const offered = controlOptions(this.lab.kind, this.lab.scenario).map(({ name }) => name);
    for (const control of this.root.querySelectorAll<HTMLElement>(CONTROLS))
      if (offered.includes(pathOf(control))) control.dataset.chosen = String(chosen.includes(pathOf(control)));
  }

  stop(): void {
    this.stopper.abort();
    for (const control of this.root.querySelectorAll("[data-chosen]")) control.removeAttribute("data-chosen");
  }
}
