/** Which part of the plane a pane shows, and where its points fall on the screen. */

export type Point = [x: number, y: number];

/** A rectangle of the plane: its middle, half its width and half its height. */
export type Bounds = [x: number, y: number, halfWidth: number, halfHeight: number];

export type Size = { width: number; height: number };

export const plus = ([x, y]: Point, [dx, dy]: Point, times = 1): Point => [x + times * dx, y + times * dy];
export const apart = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);
export const between = (a: Point, b: Point, share: number): Point => plus(a, plus(b, a, -1), share);

/** The curves in one of the engine's arrays. */
export function curvesOf(array: Float64Array = new Float64Array()): Point[][] {
  const curves: Point[][] = [[]];
  for (let index = 0; index < array.length; index += 2) {
    const point = [array[index], array[index + 1]] as Point;
    if (Number.isNaN(point[0])) curves.push([]);
    else curves.at(-1)?.push(point);
  }
  return curves;
}

export const pointsOf = (array?: Float64Array): Point[] => curvesOf(array)[0] ?? [];

/** The rectangle around `points`, enlarged by `margin`, and reaching at least `least` from its middle. */
export function around(points: Point[], margin: number, least: number): Bounds {
  const span = (axis: 0 | 1): Point => {
    const values = points.map((point) => point[axis]);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    return [(low + high) / 2, Math.max((margin * (high - low)) / 2, least)];
  };
  const [[x, halfWidth], [y, halfHeight]] = [span(0), span(1)];
  return [x, y, halfWidth, halfHeight];
}

/** Shows all of `bounds`, with both axes to one scale so that right angles look right. */
export class Camera {
  /** Pixels for each unit. */
  readonly scale: number;
  readonly centre: Point;

  constructor(
    [x, y, halfWidth, halfHeight]: Bounds,
    readonly size: Size,
  ) {
    this.centre = [x, y];
    this.scale = Math.min(size.width / halfWidth, size.height / halfHeight) / 2;
  }

  /** What is on show, with `extra` pixels on each side. */
  bounds(extra = 0): Bounds {
    const { size, scale } = this;
    return [...this.centre, (size.width / 2 + extra) / scale, (size.height / 2 + extra) / scale];
  }

  /** For the engine. The edges at which it cuts off unbounded sets stay out of sight. */
  get window(): Float64Array {
    return Float64Array.from(this.bounds(20));
  }

  pixel([x, y]: Point): Point {
    const { size, scale, centre } = this;
    return [size.width / 2 + (x - centre[0]) * scale, size.height / 2 - (y - centre[1]) * scale];
  }

  place([left, top]: Point): Point {
    const { size, scale, centre } = this;
    return [centre[0] + (left - size.width / 2) / scale, centre[1] - (top - size.height / 2) / scale];
  }

  /** Whether `point` is on show, at least `inset` pixels from the edge. */
  sees(point: Point, inset = 0): boolean {
    const [x, y, halfWidth, halfHeight] = this.bounds(-inset);
    return Math.abs(point[0] - x) <= halfWidth && Math.abs(point[1] - y) <= halfHeight;
  }

  /** Rounds to the fewest decimals that still tell pixels apart. */
  round(value: number): number {
    return Number(value.toFixed(Math.max(Math.ceil(Math.log10(this.scale)), 0))) + 0;
  }

  /** The visible part of the segment between two pixels. Browsers take long to dash one that runs far off. */
  clip(from: Point, to: Point): [Point, Point] | undefined {
    let [enter, leave] = [0, 1];
    for (const [axis, length] of [this.size.width, this.size.height].entries()) {
      const [start, end] = [from[axis], to[axis]] as Point;
      const [low, high] = [(-20 - start) / (end - start), (length + 20 - start) / (end - start)];
      [enter, leave] = [Math.max(enter, Math.min(low, high)), Math.min(leave, Math.max(low, high))];
    }
    if (!(enter <= leave)) return undefined;
    return [enter === 0 ? from : between(from, to, enter), leave === 1 ? to : between(from, to, leave)];
  }
}
