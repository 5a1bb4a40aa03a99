/** What a step costs when its rule is typed, beside the same rule built in. Both take the same steps, in the same module. */

import type { Settings } from "../www/types.ts";
import { type Bench, median, type Row } from "./bench.ts";
import { native, oneWorker } from "./sides.ts";

const REPEATS = 21;

type Pair = { work: string; most: number; steps: number; builtIn: Settings; typed: Settings };

const sbbp = (fields: Partial<Settings>) => ({ kind: "sbbp", ...fields }) as Settings;

function stepsize(work: string, step: string, step_formula: string): Pair {
  const typed = sbbp({ step: "formula", step_formula, constants: { c: 0.5, gamma_b: 100 } });
  return { work, most: 1.2, steps: 5000, builtIn: sbbp({ step, c: 0.5 }), typed };
}

function kernel(work: string, kernel: string, kernel_formula: string): Pair {
  const typed = sbbp({ step: "adaptive", kernel: "formula", kernel_formula });
  return { work, most: 10, steps: 1000, builtIn: sbbp({ step: "adaptive", kernel }), typed };
}

function method(work: string, steps: number, fields: Partial<Settings>, formula: string): Pair {
  return { work, most: 3, steps, builtIn: sbbp({ kernel: "energy", ...fields }), typed: { kind: "formula", formula } };
}

const PAIRS = [
  stepsize("stepsize, adaptive", "adaptive", "G / (L_max N)"),
  stepsize("stepsize, DecmSPS", "decmsps", "start p = c gamma_b; p = min(p, f / N); t = p / c"),
  method("method, Kaczmarz", 50_000, { step: "adaptive", block: 1 }, "i = random(m); x = P(i, x)"),
  method("method, Cimmino", 300, { step: "constant", t: 1, sampling: "all" }, "x = x - grad(x)"),
  kernel("kernel, Energy", "energy", "x^2/2"),
  kernel("kernel, ℓ1+ℓ2", "sparse", "|x| + x^2/2"),
  kernel("kernel, Burg", "burg", "-log(x)"),
  kernel("kernel, Boltzmann-Shannon", "boltzmann_shannon", "x log(x)"),
];

export async function run(bench: Bench): Promise<Row[]> {
  const [{ wasm }, rows] = [await oneWorker(bench), [] as Row[]];
  let seed = 0;
  for (const { work, most, steps, builtIn, typed } of PAIRS) {
    for (const [name, engine] of Object.entries({ native, wasm })) {
      // With no solution the steps never shrink to rounding, and every kernel's domain holds this signal.
      const problem = { kind: "linear", consistent: false, signal: builtIn.kernel ? "positive" : "sparse" };
      const [ours, theirs] = [[] as number[], [] as number[]];
      for (let repeat = 0; repeat < REPEATS; repeat++) {
        const scenario = { seed: ++seed, tolerance: 0, max_iterations: steps, problem, methods: [typed, builtIn] };
        const { methods } = await engine({ version: 1, ...scenario });
        for (const [index, { solve_seconds, total_iterations }] of methods.entries())
          (index === 0 ? ours : theirs).push((1e6 * solve_seconds) / total_iterations);
      }
      const ratio = median(ours) / median(theirs);
      const measured = `${median(ours).toPrecision(3)} µs; built in ${median(theirs).toPrecision(3)} µs; ${ratio.toFixed(2)}×`;
      rows.push({ work: `typed ${work}, ${name}`, measured, target: `at most ${most}×`, met: ratio <= most });
    }
  }
  return rows;
}
