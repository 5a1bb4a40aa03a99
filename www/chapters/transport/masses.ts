/** The two distributions as the pointer changes them: whole heights from 0 to `FULL`, which keep a link short. */

import type { TransportScene } from "../../engine/tables.ts";
import type { EditOptions, Lab } from "../../state/lab.ts";

export type Side = "source" | "target";
export const SIDES: Side[] = ["source", "target"];

export const FULL = 100;

/** The height of masses that have not been drawn. */
const USUAL = 80;

export const total = (values: Iterable<number>): number => [...values].reduce((sum, value) => sum + value, 0);

/** One side's heights. A list that the pointer could have drawn keeps its own, so that a stroke stays where it was put. */
export function heightsOf(lab: Lab, side: Side): number[] {
  const { problem } = lab.scenario;
  const given = problem[side] as number[] | null;
  const masses = given ?? [...(lab.scene<TransportScene>()?.[side] ?? [])];
  const most = Math.max(...masses);
  return problem.normalise && given?.every(Number.isInteger) && most <= FULL
    ? given
    : masses.map((mass) => (USUAL * mass) / most);
}

export function putHeights(
  lab: Lab,
  heights: Partial<Record<Side, number[]>>,
  options: EditOptions,
): Promise<string | undefined> {
  const lists = Object.entries(heights).map(([side, list]) => [`problem.${side}`, list.map(Math.round)]);
  return lab.edit({ "problem.normalise": true, ...Object.fromEntries(lists) }, options);
}

/** `heights` after a stroke between two places, each a point's number with a fraction, and a height. */
export function stroked(heights: number[], from: [number, number], to: [number, number]): number[] {
  const [[left, first], [right, last]] = from[0] <= to[0] ? [from, to] : [to, from];
  const clamp = (value: number, most: number) => Math.min(Math.max(value, 0), most);
  const [start, end] = [left, right].map((place) => clamp(Math.floor(place), heights.length - 1)) as [number, number];
  return heights.map((old, index) =>
    index < start || index > end
      ? old
      : clamp(end === start ? to[1] : first + ((last - first) * (index - start)) / (end - start), FULL),
  );
}

/** The same shape on `count` points. Each takes the greatest height of its stretch, so that no spike is lost. */
export function resampled(heights: number[], count: number): number[] {
  const ratio = heights.length / count;
  return Array.from({ length: count }, (_, index) =>
    Math.max(...heights.slice(Math.floor(index * ratio), Math.ceil((index + 1) * ratio))),
  );
}

const bump = (x: number, middle: number, width: number) => Math.exp(-0.5 * ((x - middle) / width) ** 2);

/** Shapes to start from, each as a share of the full height at x in [0, 1]. */
export const SHAPES: Record<string, (x: number) => number> = {
  "A bump on the left": (x) => bump(x, 0.25, 0.08),
  "A bump on the right": (x) => bump(x, 0.75, 0.08),
  "Two bumps": (x) => bump(x, 0.2, 0.06) + 0.7 * bump(x, 0.75, 0.09),
  Flat: () => 0.5,
  "A ramp": (x) => x,
  "Three blocks": (x) => Number(Math.floor(7 * x) % 2 === 1),
};

export function shaped(name: string, count: number): number[] {
  return Array.from({ length: count }, (_, index) =>
    Math.ceil(USUAL * (SHAPES[name]?.((index + 0.5) / count) ?? 0) - 0.2),
  );
}
