/** The page around the solver: first load, the cost of live plots, two workers, and the slider. */

import { gzipSync } from "node:zlib";
import type { Page } from "puppeteer-core";
import type { Component } from "../www/ui/component.ts";
import { type Bench, median, quantile, type Row, solve, workers } from "./bench.ts";

const finished = (page: Page) => page.waitForSelector('bregman-lab[data-state="done"]');

async function firstLoad(bench: Bench): Promise<Row> {
  const urls: string[] = [];
  const page = await bench.open("", async (page) => page.on("request", (request) => urls.push(request.url())));
  await finished(page);
  await page.close();
  const bodies = await Promise.all(
    urls.filter((url) => url.startsWith("http")).map(async (url) => (await fetch(url)).arrayBuffer()),
  );
  const size = bodies.reduce((total, body) => total + gzipSync(body).length, 0) / 1e3;
  return {
    work: "first load of the Race view",
    measured: `${size.toFixed(0)} KB gzipped, in ${bodies.length} files`,
    target: "under 400 KB",
    met: size < 400,
  };
}

/** From setting the scenario to its last result, with every panel drawing, against the time spent stepping. */
async function livePlots(bench: Bench, trials: number): Promise<Row> {
  const page = await bench.open("", workers(1));
  const [walls, bare] = [[] as number[], [] as number[]];
  for (let repeat = 0; repeat < 30; repeat++) {
    const { results, seconds } = await solve(page, { version: 1, trials });
    walls.push(1e3 * seconds);
    bare.push(results.methods.reduce((total, method) => total + 1e3 * method.solve_seconds, 0));
    await page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 60)));
  }
  await page.close();
  const [wall, solver] = [median(walls), median(bare)];
  const measured = `${wall.toFixed(1)} ms; the bare solver ${solver.toFixed(1)} ms; ${(wall / solver).toFixed(2)}×`;
  return {
    work: `the default race with live plots, ${trials} ${trials > 1 ? "trials" : "trial"}`,
    measured,
    target: "at most 2×",
    met: wall <= 2 * solver,
  };
}

async function twoWorkers(bench: Bench): Promise<Row> {
  const times: number[] = [];
  for (const count of [1, 2]) {
    const page = await bench.open("", workers(count));
    const samples: number[] = [];
    for (let seed = 0; seed < 9; seed++) samples.push((await solve(page, { version: 1, seed, trials: 50 })).seconds);
    times.push(1e3 * median(samples));
    await page.close();
  }
  const [one = 0, two = 0] = times;
  const measured = `${two.toFixed(0)} ms; one worker ${one.toFixed(0)} ms; ${(one / two).toFixed(2)}×`;
  return { work: "50 trials on two workers", measured, target: "1.7×", met: one / two >= 1.7 };
}

/** Drags the block size of one curve or of all four between about 8 and 120, and times each move until its curves are drawn. */
async function slider(bench: Bench, every: boolean, trials: number): Promise<Row[]> {
  const page = await bench.open();
  await solve(page, { version: 1, trials });
  const { delays, firsts, longest } = await page.$eval(
    "bregman-lab",
    async (lab, every) => {
      const drawn = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
      await drawn();
      lab.shadowRoot?.querySelector<HTMLElement>(`[name="target"][value="${every}"]`)?.click();
      await drawn();
      const input = lab.shadowRoot?.querySelector('[data-name="block"] [type="range"]') as HTMLInputElement;
      const app = lab.shadowRoot?.querySelector("bl-app") as Component;
      const inner = app.lab;
      const measured = { delays: [] as number[], firsts: [] as number[], longest: 0 };
      const note = (list: PerformanceObserverEntryList) => {
        measured.longest = Math.max(measured.longest, ...list.getEntries().map(({ duration }) => duration));
      };
      new PerformanceObserver(note).observe({ type: "longtask" });
      for (let move = 0; move < 200; move++) {
        const start = performance.now();
        const earlier = inner.run;
        const stop = inner.subscribe(() => {
          if (inner.run === earlier || !inner.run.started) return;
          stop();
          setTimeout(() => measured.firsts.push(performance.now() - start));
        });
        input.value = String(300 + Math.abs(((move * 20) % 800) - 400));
        input.dispatchEvent(new Event("input"));
        await new Promise((resolve) => lab.addEventListener("done", resolve, { once: true }));
        await drawn();
        measured.delays.push(performance.now() - start);
      }
      return measured;
    },
    every,
  );
  await page.close();
  const [slow, aim] = [quantile(delays, 0.95), every ? 50 : 33];
  return [
    {
      work: `slider to redrawn curves, ${every ? "all four" : "one curve"}, ${trials} ${trials > 1 ? "trials" : "trial"}`,
      measured: `median ${median(delays).toFixed(0)} ms; 95th percentile ${slow.toFixed(0)} ms, and ${quantile(firsts, 0.95).toFixed(0)} ms to the first trials' curves`,
      target: `under ${aim} ms`,
      met: slow < aim,
    },
    {
      work: "longest main-thread task meanwhile",
      measured: longest > 0 ? `${longest.toFixed(0)} ms` : "none over 50 ms",
      target: "none over 50 ms",
      met: longest === 0,
    },
  ];
}

export async function run(bench: Bench): Promise<Row[]> {
  return [
    await firstLoad(bench),
    await livePlots(bench, 5),
    await livePlots(bench, 1),
    await twoWorkers(bench),
    ...(await slider(bench, false, 1)),
    ...(await slider(bench, true, 1)),
    ...(await slider(bench, false, 5)),
    ...(await slider(bench, true, 5)),
  ];
}
