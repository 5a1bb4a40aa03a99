/** Hyper-cleaning's speed in the browser. */

import { setTimeout as sleep } from "node:timers/promises";
import type { Page } from "puppeteer-core";
import type { Outcome, ScenarioInput } from "../www/types.ts";
import { type Bench, openSolved, type Row, solve } from "./bench.ts";

export const metric = (outcome: Outcome | undefined, name: string) => outcome?.metrics[name] ?? Number.NaN;

/** Starts `scenario`, and returns how its curves stand at each of these times, in seconds. */
export async function watch(page: Page, scenario: ScenarioInput, times: number[]): Promise<Outcome[][]> {
  const start = performance.now();
  await page.$eval("bregman-lab", (lab, scenario) => void Object.assign(lab, { scenario }), scenario);
  const standings: Outcome[][] = [];
  for (const seconds of times) {
    await sleep(start + 1e3 * seconds - performance.now());
    standings.push(await page.$eval("bregman-lab", (lab) => lab.results()?.methods ?? []));
  }
  await page.close();
  return standings;
}

/** The view's opening scenario, whose four curves share one worker. Loading the chapter counts. */
async function cleaning(bench: Bench, corruption: number, target: number): Promise<Row[]> {
  const scenario = { version: 1, problem: { kind: "cleaning", corruption } };
  const early = (await watch(await openSolved(bench), scenario, [2]))[0]?.at(-1);
  const page = await openSolved(bench);
  const { results, seconds } = await solve(page, scenario);
  await page.close();
  const [accuracy, auc] = [metric(results.methods.at(-1), "accuracy"), metric(results.methods.at(-1), "auc")];
  const work = `Hyper-cleaning, ${100 * corruption}% wrong labels`;
  return [
    {
      work: `${work}, BiO-BreD after 2 s`,
      measured: `${early?.total_iterations} steps, AUC ${metric(early, "auc").toFixed(2)}`,
      target: "visible progress: AUC ≥ 0.75",
      met: metric(early, "auc") >= 0.75,
    },
    {
      work: `${work}, all four curves`,
      measured: `${seconds.toFixed(1)} s; BiO-BreD's accuracy ${accuracy.toFixed(3)}, AUC ${auc.toFixed(3)}`,
      target: `20 s; ${target}, 0.9`,
      met: seconds <= 20 && accuracy >= target && auc >= 0.9,
    },
  ];
}

export async function run(bench: Bench): Promise<Row[]> {
  return [...(await cleaning(bench, 0.4, 0.84)), ...(await cleaning(bench, 0.8, 0.75))];
}
