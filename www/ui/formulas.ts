/** The way from the controls to the editor of formulas, which loads on demand with the full engine. */

import { html, type TemplateResult } from "lit";
import { loadEngine, messageOf } from "../engine/engine.ts";
import type { Constant, Param } from "../engine/tables.ts";
import type { Lab } from "../state/lab.ts";
import type { Changes } from "../types.ts";

/** The numbers of the curves that a method's `path` is about. */
export function curvesAt(lab: Lab, path: string): number[] {
  const [, which, name = ""] = path.split(".");
  return lab.scenario.methods.flatMap((method, index) =>
    name in method && ["*", `${index}`].includes(which ?? "") ? [index] : [],
  );
}

/** Makes the stepsize or the kernel at `path` a formula. Resolves to the reason for a refusal. */
export async function openFormula(lab: Lab, path: string): Promise<string | undefined> {
  const setting = path.split(".")[2] ?? "";
  try {
    const { wasm } = await loadEngine(true);
    await lab.whenSettled();
    const parts = curvesAt(lab, path).map((index) => wasm.asFormula(JSON.stringify(lab.scenario), index, setting));
    return await lab.edit(Object.assign({}, ...parts.map((part) => JSON.parse(part) as Changes)), {
      quiet: true,
      instant: true,
    });
  } catch (error) {
    return messageOf(error);
  }
}

/** The control of a row that belongs to a formula; undefined for any other. */
export function formulaControl(lab: Lab, param: Param, path: string): TemplateResult | undefined {
  return param.formula || ["constants", "domain"].includes(param.name)
    ? html`<bl-typed data-name=${param.name} .lab=${lab} .param=${param} .path=${path}></bl-typed>`
    : undefined;
}

/** The row that stands for a formula's constant, with a slider that takes in `values`. `like` is any row. */
export function constantParam(like: Param, { name, symbol }: Constant, values: number[]): Param {
  const decade = (value: number, round: (power: number) => number) => 10 ** round(Math.log10(value));
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const reach = decade(Math.max(-least, most, 1), Math.ceil);
  const slider: [number, number] =
    least > 0 ? [Math.min(decade(least, Math.floor), 0.01), Math.max(decade(most, Math.ceil), 100)] : [-reach, reach];
  const domain = { type: "number", min: -1e12, max: 1e12, whole: false, slider, log: least > 0, word: null } as const;
  return { ...like, name, label: symbol, help: "A constant of the formula.", domain, default: 1, formula: null };
}
