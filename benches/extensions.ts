/** What the remembered cuts and SAGA cost in time, beside the plain exact step, on the default problem. */

import type { Settings } from "../www/types.ts";
import { type Bench, openSolved, type Row, solve } from "./bench.ts";

const TRIALS = 50;

export async function run(bench: Bench): Promise<Row[]> {
  const page = await openSolved(bench);
  const methods: Settings[] = [
    ...[0, 1, 8, 32, 64].map((memory) => ({ kind: "sbbp", step: "exact", memory })),
    { kind: "sbbp", step: "adaptive", momentum: 0.7 },
    { kind: "sbbp", step: "saga" },
  ];
  const { results } = await solve(page, { version: 1, trials: TRIALS, problem: { kind: "linear" }, methods });
  await page.close();
  return results.methods.map(({ label, solve_seconds, total_iterations }) => ({
    work: `${label}, 1000×200, wasm`,
    measured: `${((1e6 * solve_seconds) / total_iterations).toFixed(1)} µs a step, ${((1e3 * solve_seconds) / TRIALS).toFixed(2)} ms a run`,
  }));
}
