/** The part of a plot that is on show. */

import type { Axis, Layout } from "../engine/tables.ts";

export type Range = [number, number];

/** Closer than this, ticks run out of digits. */
const NARROWEST = 1e-4;

/** The value at `share` of the way along `axis`. */
export function along({ range: [low, high], log }: Axis, share: number): number {
  return log ? low * (high / low) ** share : low + share * (high - low);
}

/** The ranges between these shares of the two axes, unless that goes too far. */
function between(layout: Layout, shares: [Range, Range]): [Range, Range] | undefined {
  const [x, y] = [layout.x, layout.y].map(
    (axis, side) => shares[side]?.map((share) => along(axis, share)) as Range,
  ) as [Range, Range];
  // There are no steps before the start.
  if (x[0] < 0) [x[0], x[1]] = [0, x[1] - x[0]];
  const isSound = ([low, high]: Range, { log }: Axis) =>
    high - low > NARROWEST * Math.abs(high) && Math.max(-low, high) < 1e250 && (!log || low > 1e-250);
  return isSound(x, layout.x) && isSound(y, layout.y) ? [x, y] : undefined;
}

/** The ranges `factor` times closer, about a spot given as shares of the axes. */
export function zoomed(layout: Layout, factor: number, about: Range): [Range, Range] | undefined {
  const shares = about.map((share) => [share - share / factor, share + (1 - share) / factor]);
  return between(layout, shares as [Range, Range]);
}

/** The ranges moved by these shares of the axes. */
export function panned(layout: Layout, [right, up]: Range): [Range, Range] | undefined {
  return between(layout, [
    [right, 1 + right],
    [up, 1 + up],
  ]);
}
