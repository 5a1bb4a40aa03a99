/** The controls that a goal lets the student change, gathered beneath its question. */

import { html, nothing } from "lit";
import type { Param } from "../engine/tables.ts";
import type { Lab } from "../state/lab.ts";
import type { Json } from "../types.ts";
import { applies, field } from "../ui/field.ts";
import { formulaControl } from "../ui/formulas.ts";

/** The curve that a path is about, if it is about one. */
export function curveIn(path: string): number | undefined {
  const which = /^methods\.(\d+)\./.exec(path)?.[1];
  return which === undefined ? undefined : Number(which);
}

function control(lab: Lab, path: string): unknown {
  const { scenario, kind } = lab;
  const [name, curve] = [path.split(".").at(-1), curveIn(path)];
  const method = scenario.methods[curve ?? lab.selected];
  const [table, own] = path.startsWith("methods.")
    ? [kind.methods.find(({ name }) => name === method?.kind)?.params, method]
    : path.startsWith("problem.")
      ? [kind.params, scenario.problem]
      : [kind.run, { ...scenario, kind: "", lesson: null }];
  const named = (wanted?: string): Param | undefined => table?.find((param) => param.name === wanted);
  const param = named(name);
  if (!param || !own || !applies(param, own, scenario.problem)) return nothing;
  const typed = formulaControl(lab, param, path);
  if (typed && (curve ?? lab.selected) !== lab.selected)
    return html`<button class="link" @click=${() => lab.select(curve ?? 0)}>Select its curve, to type the formula</button>`;
  const constants = param.formula && named("constants");
  if (typed) return [typed, constants ? formulaControl(lab, constants, path.replace(/\w+$/, "constants")) : nothing];
  if (param.domain.type === "data")
    return html`<p class="muted">Work in the picture, with the pointer or with Tab and the arrow keys.</p>`;
  return field(lab, param, path, (own as Record<string, Json>)[param.name]);
}

export function goalControls(lab: Lab, paths: string[]): unknown {
  const isBrought = (path: string) => path.endsWith(".constants") && paths.some((other) => other.endsWith("formula"));
  return html`<div class="goal-controls">${paths.map((path) => (isBrought(path) ? nothing : control(lab, path)))}</div>`;
}
