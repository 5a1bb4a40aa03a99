/** A task as the engine poses it, and the runs that it is marked by. */

import type { Traces, Wasm } from "../engine/engine.ts";
import { Job } from "../engine/pool.ts";
import type { Paper } from "../engine/tables.ts";
import type { Lab } from "../state/lab.ts";
import { prepare } from "../state/source.ts";
import type { Scenario, Task } from "../types.ts";

export type Posed = {
  /** With the student's own numbers in place. */
  fields: Task;
  label: string;
  start: Scenario;
  solved: Scenario;
  needs_old: boolean;
  paper: Paper | null;
};

/** Which task of which lesson, for which student. */
export type Question = { lesson: object; index: number; seed: number };

export function withTask<T>(lab: Lab, question: Question, use: (task: InstanceType<Wasm["PosedTask"]>) => T): T {
  const task = new lab.engine.wasm.PosedTask(JSON.stringify(question.lesson), question.index, question.seed);
  try {
    return use(task);
  } finally {
    task.free();
  }
}

export function pose(lab: Lab, question: Question): Posed {
  return JSON.parse(withTask(lab, question, (task) => task.describe())) as Posed;
}

async function solve(lab: Lab, given: object): Promise<Traces> {
  const { engine, scenario, contents } = await prepare(({ wasm }) => wasm.resolve(JSON.stringify(given)), lab.files);
  const text = JSON.stringify(scenario);
  const traces = new engine.wasm.Traces(text);
  return new Promise((resolve, reject) => {
    const job = new Job({
      engine,
      scenario: text,
      trials: scenario.trials,
      files: contents,
      lane: lab.lane,
      replayable: false,
      listen(report) {
        if (report.type === "progress") traces.absorb(report.trial, report.packet);
        if (report.type !== "refused" && !traces.finished) return;
        job.cancel();
        if (report.type !== "refused") return resolve(traces);
        traces.free();
        reject(new Error(report.message));
      },
    });
  });
}

/** Runs the `scenarios` out of sight, and lends their results to `use`. One that is not wanted gets the first one's. */
export async function withRuns<T>(
  lab: Lab,
  scenarios: [object, ...(object | false)[]],
  use: (...runs: [Traces, Traces, Traces]) => T,
): Promise<T> {
  const runs: (Traces | undefined)[] = [];
  try {
    for (const scenario of scenarios) runs.push(scenario ? await solve(lab, scenario) : undefined);
    const [first, second = first, third = first] = runs as [Traces, ...(Traces | undefined)[]];
    return use(first, second, third);
  } finally {
    for (const run of runs) run?.free();
  }
}
