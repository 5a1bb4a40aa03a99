/** The drawn sets as a scenario spells them, and how pulling at one changes it. */

import { apart, type Camera, type Point, plus } from "../../figure/camera.ts";

/** Each shape's name in words, and its icon. */
export const SHAPES = {
  halfplane: ["half-plane", "M3 18L21 6M7 15.5l2 4M12 12l2 4M17 8.7l2 4"],
  line: ["line", "M3 19L21 5"],
  disc: ["disc", "M12 4.5a7.5 7.5 0 1 0 0 15 7.5 7.5 0 0 0 0-15zM8 13l5-5M11 16l5-5"],
  box: ["box", "M4 6.5h16v11H4z"],
  polygon: ["polygon", "M12 4l8 6-3 9.5H7L4 10z"],
  circle: ["circle", "M12 4.5a7.5 7.5 0 1 0 0 15 7.5 7.5 0 0 0 0-15z"],
  points: ["finite set", "M6 7a1 1 0 1 0 0-.1M16 9a1 1 0 1 0 0-.1M10 17a1 1 0 1 0 0-.1"],
  formula: ["typed set", "M15.5 5c-3-1-4 1-4.5 4l-1 6c-.5 3-1.5 5-4.5 4M7.5 10h7M15 14l4 5M19 14l-4 5"],
} as const;

export type Shape = keyof typeof SHAPES;

/** A shape has only the fields that apply to it. */
export type DrawnSet = {
  shape: Shape;
  x: number;
  y: number;
  angle?: number;
  radius?: number;
  width?: number;
  height?: number;
  /** They count from its place. */
  points?: Point[];
  formula?: string;
  constants?: Record<string, number>;
};

export const placeOf = ({ x, y }: DrawnSet): Point => [x, y];

export const isStraight = ({ shape }: DrawnSet): boolean => shape === "line" || shape === "halfplane";

/** Whether it has a radius, or a width and a height. */
export const hasSize = ({ radius, width }: DrawnSet): boolean => (radius ?? width) !== undefined;

/** A polygon's or a finite set's points, in the plane. */
export const pointsIn = (set: DrawnSet): Point[] => (set.points ?? []).map((point) => plus(placeOf(set), point));

/** With its point number `index` at `point` of the plane. */
export function withPoint(set: DrawnSet, index: number, point: Point, camera: Camera): DrawnSet {
  const own = plus(point, placeOf(set), -1).map((value) => camera.round(value)) as Point;
  return { ...set, points: (set.points ?? []).toSpliced(index, 1, own) };
}

/** The unit vectors along a set and across it. */
function axesOf({ angle = 0 }: DrawnSet): [Point, Point] {
  const [cos, sin] = [Math.cos((angle * Math.PI) / 180), Math.sin((angle * Math.PI) / 180)];
  return [
    [cos, sin],
    [-sin, cos],
  ];
}

/** The point at these coordinates in the set's own frame. */
export function fromFrame(set: DrawnSet, [forward, sideways]: Point): Point {
  const [along, across] = axesOf(set);
  return plus(plus(placeOf(set), along, forward), across, sideways);
}

export function toFrame(set: DrawnSet, [x, y]: Point): Point {
  return axesOf(set).map(([dx, dy]) => dx * (x - set.x) + dy * (y - set.y)) as Point;
}

/** Half its width and height, in its own frame. */
export function halfSize({ radius, width = 0, height = 0 }: DrawnSet): Point {
  return [radius ?? width / 2, radius ?? height / 2];
}

export function moved(set: DrawnSet, [x, y]: Point, camera: Camera): DrawnSet {
  return { ...set, x: camera.round(x), y: camera.round(y) };
}

/** Angles are whole degrees, so that a hand can make lines exactly parallel. */
export function turned(set: DrawnSet, angle: number): DrawnSet {
  return set.angle === undefined ? set : { ...set, angle: 180 - ((900 - Math.round(angle)) % 360) };
}

/** With its rim, or a corner, at `point`. A length below `snap` pixels becomes zero. */
export function resized(set: DrawnSet, point: Point, camera: Camera, snap: number): DrawnSet {
  const length = (value: number) => (value * camera.scale < snap ? 0 : camera.round(value));
  if (set.radius !== undefined) return { ...set, radius: length(apart(point, placeOf(set))) };
  const [width, height] = toFrame(set, point).map((half) => length(2 * Math.abs(half)));
  return set.shape === "box" ? { ...set, width, height } : set;
}

/** A new set near the middle of the picture. Each is placed and turned unlike the one before. */
export function fresh(shape: Shape, count: number, camera: Camera): DrawnSet {
  const unit = Math.min(camera.size.width, camera.size.height) / camera.scale / 6;
  const angle = (30 + 55 * count) % 180;
  const place = plus(camera.centre, [Math.cos(2.4 * count), Math.sin(2.4 * count)], 0.6 * unit);
  const [radius, width, height] = [unit, 2.4 * unit, 1.6 * unit].map((length) => camera.round(length));
  const around = (count: number) =>
    Array.from({ length: count }, (_, index) => {
      const turn = 0.5 + (2 * Math.PI * index) / count;
      return [Math.cos(turn), Math.sin(turn)].map((share) => camera.round(1.2 * unit * share)) as Point;
    });
  const own = {
    halfplane: { angle },
    line: { angle },
    disc: { radius },
    circle: { radius },
    box: { width, height, angle: 0 },
    polygon: { points: around(5) },
    points: { points: around(3) },
    formula: {},
  }[shape];
  return moved({ shape, x: 0, y: 0, ...own }, place, camera);
}

/** Points as one would type them. */
export const spelt = (points: Point[]): string => points.map((point) => `(${point.join(", ")})`).join(" ");

export function describeSet({ shape, x, y, constants: _, points, ...rest }: DrawnSet, index: number): string {
  const fields = Object.entries({ ...rest, ...(points && { points: spelt(points) }) }).map(
    ([name, value]) => `, ${name} ${value}`,
  );
  return `Set ${index + 1}: ${SHAPES[shape][0]} at (${x}, ${y})${fields.join("")}`;
}
