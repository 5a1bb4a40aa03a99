/** What every benchmark is given, and what it returns. */

import { readFileSync } from "node:fs";
import type { Browser, Page } from "puppeteer-core";
import type { Results, ScenarioInput } from "../www/types.ts";

/** A line of the printed table. */
export type Row = { work: string; measured: string; target?: string; met?: boolean };

export type Bench = {
  browser: Browser;
  /** Where `dist/` is being served. */
  origin: string;
  /** The app at `fragment`, with motion reduced so that `done` means solved. It does not wait for that. */
  open(fragment?: string, prepare?: (page: Page) => Promise<unknown>): Promise<Page>;
};

/** Sets the page's scenario, and resolves to its results and the wall time that they took. */
export function solve(page: Page, scenario: ScenarioInput): Promise<{ results: Results; seconds: number }> {
  return page.$eval(
    "bregman-lab",
    (lab, scenario) =>
      new Promise<{ results: Results; seconds: number }>((resolve, reject) => {
        const start = performance.now();
        lab.scenario = scenario;
        const done = () => resolve({ seconds: (performance.now() - start) / 1e3, results: lab.results() as Results });
        lab.addEventListener("done", done, { once: true });
        lab.addEventListener("error", (event) => reject((event as Event as CustomEvent).detail.message), {
          once: true,
        });
      }),
    scenario,
  );
}

/** The app at `fragment`, once its run has ended. */
export async function openSolved(bench: Bench, fragment = ""): Promise<Page> {
  const page = await bench.open(fragment);
  await page.waitForSelector('bregman-lab[data-state="done"]');
  return page;
}

/** Prepares a page to use this many workers. */
export function workers(count: number): (page: Page) => Promise<unknown> {
  return (page) =>
    page.evaluateOnNewDocument(`Object.defineProperty(navigator, "hardwareConcurrency", { value: ${count} })`);
}

/** Gives the page the file at `path`, under this `name`. */
export function supply(page: Page, name: string, path: string): Promise<void> {
  return page.$eval(
    "bregman-lab",
    (lab, name, base64) =>
      lab.setFile(
        name,
        Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0)),
      ),
    name,
    readFileSync(path, "base64"),
  );
}

export function quantile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.round(share * (values.length - 1))] ?? Number.NaN;
}

export function median(values: number[]): number {
  return quantile(values, 0.5);
}
