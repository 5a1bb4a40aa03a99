/** The drawn sets as a scenario spells them, and how pulling at one changes it. */

import { apart, type Camera, type Point, plus } from "../../figure/camera.ts";

/** Each shape's name in words, and its icon. */
export const SHAPES = {
  halfplane: ["half-plane", "M3 18L21 6M7 15.5l2 4M12 12l2 4M17 8.7l2 4"],
  line: ["line", "M3 19L21 5"],
  disc: ["disc", "M12 4.5a7.5 7.5 0 1 0 0 15 7.5 7.5 0 0 0 0-15z"],
  box: ["box", "M4 6.5h16v11H4z"],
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
};

export const placeOf = ({ x, y }: DrawnSet): Point => [x, y];

export const isStraight = ({ shape }: DrawnSet): boolean => shape === "line" || shape === "halfplane";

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
  if (set.shape === "disc") return { ...set, radius: length(apart(point, placeOf(set))) };
  const [width, height] = toFrame(set, point).map((half) => length(2 * Math.abs(half)));
  return set.shape === "box" ? { ...set, width, height } : set;
}

/** A new set near the middle of the picture. Each is placed and turned unlike the one before. */
export function fresh(shape: Shape, count: number, camera: Camera): DrawnSet {
  const unit = Math.min(camera.size.width, camera.size.height) / camera.scale / 6;
  const angle = (30 + 55 * count) % 180;
  const place = plus(camera.centre, [Math.cos(2.4 * count), Math.sin(2.4 * count)], 0.6 * unit);
  const [radius, width, height] = [unit, 2.4 * unit, 1.6 * unit].map((length) => camera.round(length));
  const own = shape === "disc" ? { radius } : shape === "box" ? { width, height, angle: 0 } : { angle };
  return moved({ shape, x: 0, y: 0, ...own }, place, camera);
}

export function describeSet({ shape, x, y, ...rest }: DrawnSet, index: number): string {
  const fields = Object.entries(rest).map(([name, value]) => `, ${name} ${value}`);
  return `Set ${index + 1}: ${SHAPES[shape][0]} at (${x}, ${y})${fields.join("")}`;
}
