/** A prompt's or a task's changes, which are recorded from the settings on show. */

import { html, type TemplateResult } from "lit";
import type { Lab } from "../../state/lab.ts";
import type { Changes, Json, Scenario } from "../../types.ts";
import { REMOVED } from "./curves.ts";
import { changesSince, show } from "./draft.ts";

export const curveInWords = (place: number): string => (place === REMOVED ? "a removed curve" : `curve ${place + 1}`);

/** The name of the control at `path`, with its curve's number. */
export function labelOf({ engine: { tables } }: Lab, { problem, methods }: Scenario, path: string): string {
  const [kind, [part, which, field]] = [tables.kinds.find(({ name }) => name === problem.kind), path.split(".")];
  const method = kind?.methods.find(({ name }) => name === (methods[Number(which)] ?? methods[0])?.kind);
  const table = { problem: kind?.params, view: tables.view, methods: method?.params }[part ?? ""] ?? kind?.run;
  const label = table?.find(({ name }) => name === (field ?? which ?? part))?.label ?? path;
  const isOfOne = field && which !== "*" && (methods.length > 1 || which !== "0");
  return isOfOne ? `${label} of ${curveInWords(Number(which))}` : label;
}

export function inWords(lab: Lab, start: Scenario, changes: Changes): string {
  const shown = (value: Json) => (typeof value === "object" ? "changed" : String(value));
  return Object.entries(changes)
    .map(([path, value]) => `${labelOf(lab, start, path)}: ${shown(value)}`)
    .join("; ");
}

/** The changes are to `start`, after the `earlier` ones. */
export function recorded(
  lab: Lab,
  label: string,
  start: Scenario,
  changes: Changes,
  put: (changes: Changes) => void,
  earlier: Changes = {},
): TemplateResult {
  return html`<div class="recorded" role="group" aria-label=${label}>
    <span><span class="caption">${label}</span> ${inWords(lab, start, changes) || "no change"}</span>
    <button class="link" @click=${() => show(lab, start, { ...earlier, ...changes })}>Show</button>
    <button class="link" data-action="record" @click=${() => put(changesSince(lab, start, earlier))}>Record the present settings</button>
  </div>`;
}
