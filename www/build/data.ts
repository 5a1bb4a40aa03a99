/** Which problems the built-in files belong to. */

import { readFileSync } from "node:fs";
import type { Checked } from "../engine/tables.ts";
import * as wasm from "../generated/full/engine.js";

/** The kinds of problem from which a view's controls can lead to one that opens on the built-in `file`. */
export function kindsNeeding(file: string): string[] {
  wasm.initSync({ module: readFileSync("www/generated/full/engine_bg.wasm") });
  const { kinds } = wasm.tables();
  // The user's own data has no default to open on.
  const readers = kinds.filter(({ name }) => {
    if (name === "data") return false;
    const { files } = JSON.parse(wasm.resolve(JSON.stringify({ version: 1, problem: { kind: name } }))) as Checked;
    return files.includes(`builtin:${file}`);
  });
  return kinds.filter(({ view }) => readers.some((reader) => reader.view === view)).map(({ name }) => name);
}
