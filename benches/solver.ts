/** The solver on one core: wasm in Chromium and the native command, beside NumPy, Numba and two Kaczmarz packages. */

import type { Results, ScenarioInput, Settings } from "../www/types.ts";
import { type Bench, median, type Row } from "./bench.ts";
import { native, oneWorker, python, race } from "./sides.ts";

/** Each figure is the median of this many instances, as the Python scripts' are of this many runs. */
const REPEATS = 15;

type Work = { method: Partial<Settings>; problem?: Partial<Settings>; steps: number; trials?: number };

/** Microseconds a step, from `solve_seconds`, which includes recording the error and the stepsize. */
async function stepTime(
  run: (scenario: ScenarioInput) => Promise<Results>,
  { method, problem, steps, trials = 1 }: Work,
): Promise<number> {
  const samples: number[] = [];
  for (let seed = 0; seed <= REPEATS; seed++) {
    const parts = {
      problem: { kind: "linear", ...problem } as Settings,
      methods: [{ kind: "sbbp", ...method } as Settings],
    };
    const [outcome] = (await run({ version: 1, seed, trials, tolerance: 0, max_iterations: steps, ...parts })).methods;
    if (outcome && seed > 0) samples.push((1e6 * outcome.solve_seconds) / outcome.total_iterations);
  }
  return median(samples);
}

export async function run(bench: Bench): Promise<Row[]> {
  const [baseline, peers] = [python("baseline.py"), python("peers.py")];
  const { wasm } = await oneWorker(bench);
  const rows: Row[] = [];

  // The step counts are the scripts' own, so both sides do the same part of a run. The page's clock
  // ticks every 0.1 ms, and several trials average that out.
  for (const step of ["adaptive", "exact", "decmsps"]) {
    const time = await stepTime(wasm, { method: { step }, steps: 200, trials: 20 });
    rows.push(race(`a step, ${step}, wasm`, time, "NumPy", baseline[`numpy_${step}`], 30));
  }
  const adaptive = { method: { step: "adaptive" }, steps: 1000, trials: 8 };
  const base = await stepTime(wasm, adaptive);
  rows.push(race("a step, adaptive, wasm", base, "Numba", baseline.numba_adaptive, 1));
  rows.push(race("a step, adaptive, native", await stepTime(native, adaptive), "Numba", baseline.numba_adaptive, 1.5));

  const kaczmarz = { kernel: "energy", step: "exact", block: 1, sampling: "cyclic" };
  const row = await stepTime(wasm, {
    method: kaczmarz,
    problem: { relation: "=", signal: "positive" },
    steps: 5000,
    trials: 8,
  });
  rows.push(race("a row of cyclic Kaczmarz, wasm", row, "kaczmarz-algorithms", peers.kaczmarz, 25));
  rows.push(race("a row of cyclic Kaczmarz, wasm", row, "SupPy", peers.suppy, 25));

  const sparseRow = (kernel: string, step: string, cols: number) =>
    stepTime(native, {
      method: { kernel, step, block: 1 },
      problem: { matrix: "sparse", row_nonzeros: 5, rows: 2 * cols, cols, sparsity: cols / 10, relation: "=" },
      steps: 2_000_000,
    });
  for (const [kernel, step] of [
    ["energy", "exact"],
    ["energy", "decmsps"],
    ["sparse", "adaptive"],
    ["sparse", "exact"],
  ] as const) {
    const [small, large] = [await sparseRow(kernel, step, 1e3), await sparseRow(kernel, step, 1e5)];
    rows.push({
      work: `a row of 5 nonzeros among 100,000 unknowns, ${kernel}, ${step}, native`,
      measured: `${large.toPrecision(2)} µs; ${small.toPrecision(2)} µs among 1,000; ${(large / small).toFixed(1)}×`,
      target: "at most 5×",
      met: large <= 5 * small,
    });
  }

  const bandwidth = peers.bandwidth ?? Number.NaN;
  for (const [rowCount, cols] of [
    [10_000, 200],
    [1000, 2000],
  ] as const) {
    const time = await stepTime(wasm, { ...adaptive, problem: { rows: rowCount, cols }, trials: 1, steps: 2000 });
    // What reading the block's 20 rows from main memory would take.
    const reading = (20 * cols * 8) / bandwidth / 1e3;
    const limit = cols > 200 ? 10 * base : base + reading;
    rows.push({
      work: `a step, adaptive, wasm, ${rowCount}×${cols}`,
      measured: `${time.toPrecision(3)} µs, ${(time / base).toFixed(1)}× that at 1000×200; its rows take ${reading.toPrecision(2)} µs at ${bandwidth.toFixed(0)} GB/s`,
      target: cols > 200 ? "at most 10×" : "no more than that reading adds",
      met: time <= limit,
    });
  }
  return rows;
}
