/** The compiled wasm module, which all the elements of a page share. */

import coreSource from "built:engine";
import { XzReadableStream } from "xz-decompress";
import type * as Bindings from "../generated/full/engine.js";
import { fromBase64, loadAsset } from "./assets.ts";
import type { Tables } from "./tables.ts";

export type { Drawing, Traces } from "../generated/full/engine.js";
export type Wasm = typeof Bindings;

/** A module and its bindings. The functions refer to nothing outside themselves, so their text can be copied. */
export type EngineSource = {
  /** As xz, in base64. */
  wasm: string;
  glue: () => Wasm;
  /** Only the full engine has it: `chapters/on-demand.ts` as a CommonJS module. */
  views?: (require: (path: string) => unknown, module: { exports: unknown }) => void;
};

export type Engine = { source: EngineSource; module: WebAssembly.Module; wasm: Wasm; tables: Tables };

export const FULL_ENGINE = "chapters";

const engines = new Map<EngineSource, Promise<Engine>>();
let best = coreSource;

/** The engine with the Race view or, if `full` is or ever was asked for, with everything. */
export async function loadEngine(full: boolean): Promise<Engine> {
  if (full && !best.views) best = await loadAsset<EngineSource>(FULL_ENGINE);
  const engine = engines.get(best) ?? compile(best);
  engines.set(best, engine);
  return engine;
}

/** Whether `engine` is the one inside the main script. */
export function isBuiltIn(engine: Engine): boolean {
  return engine.source === coreSource;
}

async function compile(source: EngineSource): Promise<Engine> {
  try {
    const packed = new Blob([fromBase64(source.wasm)]).stream();
    const module = await WebAssembly.compile(await new Response(new XzReadableStream(packed)).arrayBuffer());
    const wasm = source.glue();
    await wasm.default({ module_or_path: module });
    return { source, module, wasm, tables: wasm.tables() };
  } catch (cause) {
    throw new Error(
      "WebAssembly is blocked or unavailable here, and the solver needs it, with SIMD. " +
        "A content security policy must allow 'wasm-unsafe-eval' in script-src.",
      { cause },
    );
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
