/** Time to the answer, at equal accuracy, beside SciPy and spgl1. Each figure is a median over instances. */

import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import type { Account, Planted } from "../www/engine/tables.ts";
import type { ScenarioInput, Settings } from "../www/types.ts";
import type { Component } from "../www/ui/component.ts";
import { type Bench, median, type Row, supply } from "./bench.ts";
import { command, native, oneWorker, python, race } from "./sides.ts";

const SEEDS = [1, 2, 3];
const REPEATS = 7;

type System = { a: string; b: string; x: number[] };
type Answer = { x: number[]; solve_seconds: number };
type Side = { name: string; factor?: number; answer: (system: System) => Promise<Answer> };

function distance(x: number[], y: number[]): number {
  return Math.sqrt(x.reduce((sum, entry, index) => sum + (entry - (y[index] ?? 0)) ** 2, 0));
}

export async function run(bench: Bench): Promise<Row[]> {
  const folder = mkdtempSync(join(tmpdir(), "bregman-answers-"));
  const { page, wasm } = await oneWorker(bench);
  let seed = 0;

  /** Each time with a new seed, so that the page builds the instance afresh. */
  const scenario = ({ a, b }: System, more: Partial<Settings>): ScenarioInput => ({
    version: 1,
    seed: ++seed,
    problem: { kind: "data", a: { file: a }, b: { file: b }, ...more } as Settings,
    methods: [{ kind: "cg", scaling: "given" }],
  });

  const cg = (engine: typeof native) => async (system: System) =>
    (await engine({ ...scenario(system, { truth: system.x }), tolerance: 1e-6 })).methods[0] as Answer;

  const solveNatively = (kernel: string) => async (system: System) =>
    command<Answer>(["solve", system.a, system.b, "--json", "--kernel", kernel]);

  const solveInPage = (reference: string) => async (system: System) => {
    await wasm({ ...scenario(system, { reference }), max_iterations: 0 });
    return page.$eval("bregman-lab", (element) => {
      const app = element.shadowRoot?.querySelector("bl-app") as Component;
      const { account, truth = [] } = app.lab.scene<Planted & { account: Account }>() ?? {};
      return { x: [...truth], solve_seconds: account?.seconds ?? Number.NaN };
    });
  };

  async function compare(title: string, work: string, error: number, sides: Side[]): Promise<Row[]> {
    const [ours, theirs] = [sides.map((): number[] => []), [] as number[]];
    let peer = "";
    for (const seed of SEEDS) {
      const [[quickest = "", time = 0] = []] = Object.entries(python("answers.py", folder, work, String(seed))).sort(
        (a, b) => a[1] - b[1],
      );
      peer = quickest;
      theirs.push(time);
      const [a, b] = [work.endsWith(".mtx") ? work : join(folder, "a.npy"), join(folder, "b.npy")];
      const system = { a, b, x: JSON.parse(readFileSync(join(folder, "x.json"), "utf8")) as number[] };
      for (const name of sides.some(({ name }) => name.includes("wasm")) ? [a, b] : []) await supply(page, name, name);
      for (const [index, { name, answer }] of sides.entries()) {
        const times: number[] = [];
        for (let repeat = 0; repeat < REPEATS; repeat++) {
          const { x, solve_seconds } = await answer(system);
          const miss = distance(system.x, x) / distance(system.x, []);
          if (!(miss <= error)) throw new Error(`${title}, ${name}: the error is ${miss}`);
          times.push(1e3 * solve_seconds);
        }
        ours[index]?.push(median(times));
      }
    }
    return sides.map(({ name, factor }, index) =>
      race(`${title}, ${name}`, median(ours[index] ?? []), peer, median(theirs), factor, "ms"),
    );
  }

  const rows: Row[] = [];
  for (const name of ["well1033", "illc1033"]) {
    const [path, title] = [resolve(`../shared/data/matrices/${name}.mtx`), `${name.toUpperCase()} to 1e-6`];
    const sides = [
      { name: "conjugate gradients, native", factor: 4, answer: cg(native) },
      { name: "conjugate gradients, wasm", factor: 2, answer: cg(wasm) },
      { name: "the whole of solve, native", answer: solveNatively("energy") },
      { name: "the whole of solve, wasm", answer: solveInPage("shortest") },
    ];
    if (existsSync(path)) rows.push(...(await compare(title, path, 1e-6, sides)));
    else rows.push({ work: title, measured: `skipped: ${path} is absent` });
  }
  rows.push(
    ...(await compare("80 nonzeros from 500×2000 to 1e-8", "sparse", 1e-8, [
      { name: "solve, native", factor: 10, answer: solveNatively("sparse") },
      { name: "solve, wasm", factor: 5, answer: solveInPage("sparsest") },
    ])),
    ...(await compare("a Gaussian 100,000×100 system to 1e-8", "tall", 1e-8, [
      { name: "solve, native", factor: 5, answer: solveNatively("energy") },
    ])),
  );
  rmSync(folder, { recursive: true });
  return rows;
}
