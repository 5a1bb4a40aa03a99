/** The full engine, with which the build checks the lessons and asks about the problems. */

import { readFileSync } from "node:fs";
import type { Checked } from "../engine/tables.ts";
import * as wasm from "../generated/full/engine.js";

wasm.initSync({ module: readFileSync("www/generated/full/engine_bg.wasm") });

export const { kinds } = wasm.tables();

/** Throws if the engine refuses the scenario. */
export function check(scenario: string): Checked {
  return JSON.parse(wasm.resolve(scenario)) as Checked;
}
