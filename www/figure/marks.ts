/** The one model of a figure, for planes and pictures alike: a list of marks. */

import { nothing, svg } from "lit";
import { apart, between, type Camera, type Point, plus } from "./camera.ts";

export type Box = { x: number; y: number; width: number; height: number };

/** A colour is `#rrggbb`, or the name of one of the theme's: `text`, `muted`, `line`, `paper`, `accent`. */
export type Mark = {
  /** What it stands for. */
  name?: string;
  /** An SVG path, in pixels. */
  d?: string;
  /** A rectangle in place of a path. */
  box?: Box;
  /** A picture that fills the box, given the mark's fill colour. A `crisp` one is not smoothed. */
  image?: (color: string) => HTMLCanvasElement;
  crisp?: boolean;
  /** What to say when the pointer is in the box. */
  note?: string;
  text?: string;
  at?: Point;
  anchor?: "start" | "middle" | "end";
  size?: number;
  stroke?: string;
  width?: number;
  dash?: string;
  opacity?: number;
  fill?: string;
  /** The fill's own opacity. */
  tint?: number;
};

/** A mark's SVG presentation, with theme colours looked up by `theme`. */
export function presentation(mark: Mark, theme: (name: string) => string): Record<string, string | number> {
  const color = (name?: string) => (name === undefined ? "none" : name.startsWith("#") ? name : theme(name));
  return {
    fill: color(mark.fill),
    "fill-opacity": mark.tint ?? 1,
    stroke: color(mark.stroke),
    "stroke-width": mark.width ?? 1,
    "stroke-dasharray": mark.dash ?? "none",
    opacity: mark.opacity ?? 1,
    ...(mark.text && {
      "font-size": `${mark.size ?? 12}px`,
      "text-anchor": mark.anchor ?? "middle",
      "paint-order": "stroke",
    }),
  };
}

export function pathOf({ d = "", box }: Mark): string {
  return box ? `M${box.x} ${box.y}h${box.width}v${box.height}h${-box.width}Z` : d;
}

/** The mark inside the page's SVG. A figure with pictures is painted on a canvas instead. */
export function renderMark(mark: Mark): unknown {
  const rules = Object.entries(presentation(mark, (name) => `var(--${name})`));
  const style = rules.map((rule) => rule.join(":")).join(";");
  return mark.text
    ? svg`<text x=${mark.at?.[0]} y=${mark.at?.[1]} .style=${style}>${mark.text}</text>`
    : svg`<path data-mark=${mark.name ?? nothing} d=${pathOf(mark)} .style=${style}></path>`;
}

const pair = ([x, y]: Point) => `${Math.round(10 * x) / 10} ${Math.round(10 * y) / 10}`;

/** A closed path through pixels. One that is flat, or a single point, still shows its stroke. */
export function polygon(pixels: Point[]): string {
  return pixels.length > 0 ? `M${pixels.map(pair).join("L")}h.01Z` : "";
}

export function circle([x, y]: Point, radius: number): string {
  const half = `a${radius} ${radius} 0 1 0`;
  return `M${pair([x - radius, y])}${half} ${2 * radius} 0${half} ${-2 * radius} 0`;
}

export function diamond([x, y]: Point, radius: number): string {
  return `M${pair([x - radius, y])}l${radius} ${radius} ${radius} ${-radius} ${-radius} ${-radius}Z`;
}

/** The visible parts of a line through `points`, and their length. */
export function trail(camera: Camera, points: Point[]): { d: string; length: number } {
  let [d, length] = ["", 0];
  let [from, pen]: (Point | undefined)[] = [];
  for (const [index, point] of points.entries()) {
    const to = camera.pixel(point);
    if (from && apart(from, to) < 0.7 && index < points.length - 1) continue;
    const piece = from && camera.clip(from, to);
    if (piece) {
      d += `${piece[0] === pen ? "" : `M${pair(piece[0])}`}L${pair(piece[1])}`;
      length += apart(...piece);
      pen = piece[1];
    }
    from = to;
  }
  return { d, length };
}

/** Dots at those of `points` that are on show and do not crowd the one before. */
export function dots(camera: Camera, points: Point[], radius: number): string {
  let last: Point = [Infinity, 0];
  const dot = (point: Point) => {
    const pixel = camera.pixel(point);
    if (!camera.sees(point, -radius) || apart(pixel, last) < 2.5 * radius) return "";
    last = pixel;
    return circle(pixel, radius);
  };
  return points.map(dot).join("");
}

export function arrow(camera: Camera, from: Point, to: Point, color: string, width: number, name: string): Mark {
  const [tail, tip] = [camera.pixel(from), camera.pixel(to)];
  const length = apart(tail, tip);
  if (length < 1) return { name, d: "" };
  const base = between(tip, tail, Math.min((5 + 1.5 * width) / length, 0.6));
  const across: Point = [tip[1] - base[1], base[0] - tip[0]];
  const head = camera.sees(to) ? polygon([tip, plus(base, across, 0.35), plus(base, across, -0.35)]) : "";
  return { name, d: trail(camera, [from, to]).d + head, stroke: color, fill: color, width };
}

/** Text at a pixel, with a rim of paper that keeps it clear of what lies beneath. */
export function caption(text: string, at: Point, more: Mark = {}): Mark {
  return { text, at, fill: "text", stroke: "paper", width: 3, ...more };
}

/** Text beside `point`, on the side away from `avoid` unless it would leave the pane there. */
export function label(camera: Camera, text: string, point: Point, avoid: Point, fill = "text"): Mark[] {
  if (!camera.sees(point)) return [];
  const [[x, y], room] = [camera.pixel(point), 7 * text.length + 12];
  const right = x < room || (point[0] >= avoid[0] && x < camera.size.width - room);
  const below = y < 24 || (point[1] < avoid[1] && y < camera.size.height - 24);
  return [caption(text, [x + (right ? 9 : -9), y + (below ? 17 : -9)], { fill, anchor: right ? "start" : "end" })];
}

/** Hatches what lies outside the path `domain`, by hatching everything and papering over that. A flat one is kept wide enough to see. */
export function hatching({ size: { width, height } }: Camera, domain: string, isFlat: boolean): Mark[] {
  const lines = Array.from({ length: (width + height) / 9 }, (_, index) => `M${9 * index} 0l${-height} ${height}`);
  return [
    { d: lines.join(""), stroke: "line" },
    { name: "domain", d: domain, fill: "paper", ...(isFlat && { stroke: "line", width: 8 }) },
  ];
}

/** The two axes of the variable `name`, with values along the pane's edges. */
export function axes(camera: Camera, name: string): Mark[] {
  const { width, height } = camera.size;
  const wanted = Math.min(70, height / 3.5) / camera.scale;
  const power = 10 ** Math.floor(Math.log10(wanted));
  const step = power * ([1, 2, 5].find((times) => times * power >= 0.75 * wanted) ?? 10);
  const [left, top] = camera.pixel([0, 0]);
  const lines = [Math.abs(left) < 1e5 ? `M${left} 0V${height}` : "", Math.abs(top) < 1e5 ? `M0 ${top}H${width}` : ""];
  const marks: Mark[] = [{ d: lines.join(""), stroke: "muted", opacity: 0.4 }];
  const small = { fill: "muted", size: 10.5 };
  const reach = Math.ceil(Math.max(width, height) / (2 * step * camera.scale));
  for (let offset = -reach; offset <= reach; offset++) {
    const values = camera.centre.map((middle) => (Math.round(middle / step) + offset) * step) as Point;
    const [across = "", up = ""] = values.map((value) => String(Number(value.toPrecision(12))).replace("-", "−"));
    const [x, y] = camera.pixel(values);
    if (x > 30 && x < width - 40) marks.push(caption(across, [x, height - 4], small));
    if (y > 28 && y < height - 20) marks.push(caption(up, [3, y + 4], { ...small, anchor: "start" }));
  }
  return [
    ...marks,
    caption(`${name}₁`, [width - 4, height - 5], { fill: "muted", anchor: "end" }),
    caption(`${name}₂`, [3, 13], { fill: "muted", anchor: "start" }),
  ];
}
