/** The sides of a comparison, each on one core: Python, the native command, and wasm in a page. */

import { execFileSync } from "node:child_process";
import { join } from "node:path";
import type { Page } from "puppeteer-core";
import type { Results, ScenarioInput } from "../www/types.ts";
import { type Bench, type Row, solve, workers } from "./bench.ts";

export function python(script: string, ...args: string[]): Record<string, number> {
  // Some machines pin OpenBLAS to a slow kernel, which would flatter us.
  const { OPENBLAS_CORETYPE: _core, OPENBLAS_L2_SIZE: _cache, ...env } = process.env;
  const options = { env: { ...env, OPENBLAS_NUM_THREADS: "1" }, encoding: "utf8" } as const;
  const program = process.env.BENCH_PYTHON ?? "python3";
  return JSON.parse(execFileSync(program, [join("benches/python", script), ...args], options));
}

/** What the release build of the command prints, as JSON. */
export function command<Printed>(args: string[], input = ""): Printed {
  const program = join(process.env.CARGO_TARGET_DIR ?? "target", "release/bregman");
  return JSON.parse(execFileSync(program, args, { input, encoding: "utf8", maxBuffer: 1 << 28 }));
}

export async function native(scenario: ScenarioInput): Promise<Results> {
  return command(["run", "-", "--threads", "1"], JSON.stringify(scenario));
}

export async function oneWorker(bench: Bench): Promise<{ page: Page; wasm: typeof native }> {
  const page = await bench.open("", workers(1));
  // Drawing would take the other core, and on a shared cache the solver's too.
  const wasm: typeof native = async (scenario) =>
    (await solve(page, { ...scenario, view: { panels: [], controls: [] } })).results;
  return { page, wasm };
}

/** `ours` against a `peer`'s time, which should be `factor` times as long. */
export function race(work: string, ours: number, peer: string, theirs = Number.NaN, factor?: number, unit = "µs"): Row {
  const ratio = (theirs / ours).toFixed(theirs < 10 * ours ? 2 : 0);
  const measured = `${ours.toPrecision(3)} ${unit}; ${peer} ${theirs.toPrecision(3)} ${unit}; ${ratio}×`;
  return { work, measured, ...(factor && { target: `${factor}×`, met: theirs / ours >= factor }) };
}
