/** Many embeds on a page, and one element over a long lecture. */

import type { Settings } from "../www/types.ts";
import { type Bench, median, openSolved, quantile, type Row, solve } from "./bench.ts";
import { rendererMemory } from "./browser.ts";

/** Scrolls through 20 default races at 1,200 px a second, each starting and playing as it comes into view. */
async function scrolling(bench: Bench): Promise<Row> {
  const page = await openSolved(bench);
  await page.emulateMediaFeatures([{ name: "prefers-reduced-motion", value: "no-preference" }]);
  const gaps = await page.evaluate(async () => {
    document.body.innerHTML = "<p>A paragraph of the course.</p><bregman-lab></bregman-lab>".repeat(20);
    const gaps: number[] = [];
    for (
      let last = await new Promise(requestAnimationFrame);
      scrollY + innerHeight < document.body.scrollHeight - 1;
    ) {
      const now = await new Promise(requestAnimationFrame);
      scrollBy(0, 1.2 * (now - last));
      gaps.push(now - last);
      last = now;
    }
    return gaps;
  });
  await page.close();
  const slow = quantile(gaps, 0.95);
  const measured = `median frame ${median(gaps).toFixed(0)} ms; 95th percentile ${slow.toFixed(0)} ms; longest ${Math.max(...gaps).toFixed(0)} ms`;
  return { work: "scrolling past 20 embeds", measured, target: "95% of frames under 50 ms", met: slow < 50 };
}

/** Changes the seed, the size and the block in turn, so that instances, traces and checkpoints are all made anew. */
async function memory(bench: Bench): Promise<Row> {
  const page = await bench.open();
  const session = await page.createCDPSession();
  const readings: number[] = [];
  for (let change = 1; change <= 1000; change++) {
    const methods: Settings[] = [{ kind: "sbbp", step: "exact", block: 10 + (change % 40) }, { kind: "sbbp" }];
    await solve(page, {
      version: 1,
      seed: change >> 1,
      trials: 2,
      problem: { kind: "linear", rows: 900 + 50 * ((change >> 2) % 5) },
      methods,
    });
    if (change % 250 > 0) continue;
    await session.send("HeapProfiler.collectGarbage");
    readings.push(await rendererMemory(bench.browser, "VmRSS"));
  }
  await page.close();
  const [, half = 0, , end = 0] = readings;
  const measured = `${readings.map((reading) => reading.toFixed(0)).join(", ")} MB`;
  return {
    work: "the page's process after 250, 500, 750 and 1,000 changes",
    measured,
    target: "under 5% more in the second half",
    met: end < 1.05 * half,
  };
}

export async function run(bench: Bench): Promise<Row[]> {
  return [await scrolling(bench), await memory(bench)];
}
