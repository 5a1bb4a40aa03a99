/** Sinkhorn's method beside POT's, and how well a 200 × 200 plan follows the pointer. */

import type { ScenarioInput } from "../www/types.ts";
import { type Bench, median, openSolved, quantile, type Row, solve } from "./bench.ts";
import { oneWorker, python, race } from "./sides.ts";

const POINTS = 200;
const TOLERANCE = 1e-9;
const MOVES = 90;

function bump(middle: number): number[] {
  const heights = Array.from({ length: POINTS }, (_, at) => Math.exp(-(((at / (POINTS - 1) - middle) / 0.15) ** 2)));
  const total = heights.reduce((sum, height) => sum + height);
  return heights.map((height) => height / total);
}

/** The times between redrawn plans, while the pointer moves in every frame. */
async function frameTimes(bench: Bench, epsilon: number): Promise<number[]> {
  const page = await openSolved(bench, "#lesson=sinkhorn");
  await solve(page, { version: 1, tolerance: 1e-6, problem: { kind: "transport", points: POINTS, epsilon } });
  const canvas = await page.waitForSelector("bregman-lab >>> bl-plan canvas");
  const { x = 0, y = 0, width = 0, height = 0 } = (await canvas?.boundingBox()) ?? {};
  const drawn = await page.evaluateHandle(() => {
    const [times, { putImageData }] = [[] as number[], CanvasRenderingContext2D.prototype];
    CanvasRenderingContext2D.prototype.putImageData = function (...args: unknown[]) {
      times.push(Number(document.timeline.currentTime));
      Reflect.apply(putImageData, this, args);
    };
    return times;
  });
  const place = (move: number) =>
    [x + width * (0.25 + (0.7 * move) / MOVES), y + height * (0.1 + 0.08 * Math.sin(move / 6))] as const;
  await page.mouse.move(...place(0));
  await page.mouse.down();
  for (let move = 1; move <= MOVES; move++) await page.mouse.move(...place(move));
  const frames = [...new Set(await drawn.jsonValue())];
  await page.close();
  return frames.slice(1).map((time, index) => time - (frames[index] ?? 0));
}

export async function run(bench: Bench): Promise<Row[]> {
  const [{ page, wasm }, rows] = [await oneWorker(bench), [] as Row[]];
  const [source, target] = [bump(0.25), bump(0.7)];
  for (const epsilon of [0.01, 0.002]) {
    const scenario: ScenarioInput = {
      version: 1,
      tolerance: TOLERANCE,
      problem: { kind: "transport", source, target, epsilon },
    };
    const times: number[] = [];
    for (let seed = 1; seed <= 7; seed++) {
      const [{ status, solve_seconds } = { status: "", solve_seconds: 0 }] = (await wasm({ ...scenario, seed }))
        .methods;
      if (status !== "converged") throw new Error(`Sinkhorn at ε = ${epsilon} ended as ${status}`);
      times.push(1e3 * solve_seconds);
    }
    const theirs = python("transport.py", JSON.stringify({ source, target, epsilon, tolerance: TOLERANCE }));
    const work = `Sinkhorn in wasm to ${TOLERANCE}, ${POINTS}×${POINTS}, ε = ${epsilon}`;
    rows.push(race(work, median(times), "POT's log-domain solver", theirs.sinkhorn_log, 5, "ms"));
    rows.push(race(work, median(times), "POT's plain one", theirs.sinkhorn, undefined, "ms"));
  }
  await page.close();
  for (const epsilon of [0.01, 1e-4]) {
    const times = await frameTimes(bench, epsilon);
    const rate = (1e3 * times.length) / times.reduce((sum, time) => sum + time, 0);
    rows.push({
      work: `drawing on a ${POINTS}×${POINTS} plan, ε = ${epsilon}`,
      measured: `${rate.toFixed(0)} plans a second; 95% of them within ${quantile(times, 0.95).toFixed(0)} ms`,
      target: "30 a second",
      met: rate >= 30,
    });
  }
  return rows;
}
