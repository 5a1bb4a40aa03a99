/** How soon the Geometry view's paths follow the pointer. */

import type { Json, ScenarioInput } from "../www/types.ts";
import { type Bench, median, openSolved, quantile, type Row, solve } from "./bench.ts";

const MOVES = 60;
const TWO_FRAMES_MS = 33;

const ring: Json[] = Array.from({ length: 16 }, (_, index) => ({
  shape: ["disc", "box", "line", "halfplane"][index % 4] as string,
  x: 4 * Math.cos(index),
  y: 4 * Math.sin(index),
  ...(index % 4 > 0 && { angle: 20 * index }),
}));

const DRAWINGS: [string, ScenarioInput][] = [
  ["the opening drawing", { version: 1, problem: { kind: "plane" } }],
  ["16 sets apart, 1,000 steps", { version: 1, max_iterations: 1000, problem: { kind: "plane", sets: ring } }],
];

/** The time from each move of the pointer to the change of the drawn paths. */
async function lags(bench: Bench, scenario: ScenarioInput): Promise<number[]> {
  const page = await openSolved(bench, "#lesson=the-dead-zone");
  await solve(page, scenario);
  const times = await page.evaluateHandle(() => {
    const picture = document.querySelector("bregman-lab")?.shadowRoot?.querySelector("bl-plane .drawing-picture");
    const times = { moved: 0, lags: [] as number[] };
    addEventListener("pointermove", (event) => Object.assign(times, { moved: event.buttons && event.timeStamp }), true);
    new MutationObserver(() => {
      if (times.moved) times.lags.push(performance.now() - times.moved);
      times.moved = 0;
    }).observe(picture as Element, { subtree: true, attributeFilter: ["d"] });
    return times;
  });
  const knob = await page.waitForSelector('bregman-lab >>> [data-handle="set-1"]');
  const { x, y } = (await knob?.clickablePoint()) ?? { x: 0, y: 0 };
  await page.mouse.move(x, y);
  await page.mouse.down();
  for (let move = 1; move <= MOVES; move++) {
    await page.mouse.move(x - 4 * move, y - move);
    await page.evaluate(() => new Promise(requestAnimationFrame));
  }
  const found = await times.evaluate(({ lags }) => lags);
  await page.close();
  return found;
}

export async function run(bench: Bench): Promise<Row[]> {
  const rows: Row[] = [];
  for (const [name, scenario] of DRAWINGS) {
    const found = await lags(bench, scenario);
    rows.push({
      work: `Geometry: pointer to redrawn paths, ${name}`,
      measured: `median ${median(found).toFixed(1)} ms, 90% ${quantile(found, 0.9).toFixed(1)} ms`,
      target: `${TWO_FRAMES_MS} ms`,
      met: median(found) <= TWO_FRAMES_MS,
    });
  }
  return rows;
}
