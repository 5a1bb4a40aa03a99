/** A plot of curves as pgfplots code. */

import type { Axis, Layout, Metric } from "../engine/tables.ts";
import type { Lab } from "../state/lab.ts";
import { toTex } from "./tex.ts";

type Point = { x: number; median: number; low: number; high: number };

/** A row of the curves' CSV: method, "label", metric, iteration, passes, median and the two quartiles. */
const ROW = /^(\d+),"(?:[^"]|"")*",(\w+),([^,]+),[^,]+,([^,]+),([^,]+),([^,\r]+)\r$/gm;

/** In points. */
const LINE_WIDTH = 0.9;

const format = (value: number) => String(Number(value.toPrecision(6)));

function pointsOf({ run }: Lab, metric: string): Point[][] {
  const curves = run.scenario.methods.map((): Point[] => []);
  const lengths = curves.map((_, method) => run.traces.stepLength(method));
  for (const [, method, name, ...cells] of run.traces.csv().matchAll(ROW)) {
    const [step = 0, median = 0, low = 0, high = 0] = cells.map((cell) => Number(cell.replace("inf", "Infinity")));
    if (name === metric) curves[Number(method)]?.push({ x: step * (lengths[Number(method)] ?? 1), median, low, high });
  }
  return curves;
}

/** TeX's arithmetic overflows far outside the axes, and has no logarithm of zero. */
function nearAxis(value: number, { range: [low, high], log, zero_floor }: Axis): number {
  const [least, most] = log ? [zero_floor ? low : low / 1e3, high * 1e3] : [2 * low - high, 2 * high - low];
  return Math.min(Math.max(value, least), most);
}

function coordinates(points: [number, number][], { x, y }: Layout): string {
  const drawn = points.filter(([along, up]) => !Number.isNaN(up) && (along > 0 || !x.log));
  const pairs = drawn.map(([along, up]) => `(${format(along)},${format(nearAxis(up, y))})`);
  const lines = pairs.map((pair, index) => (index % 6 === 0 ? `\n  ${pair}` : ` ${pair}`));
  return `coordinates {${lines.join("")}\n}`;
}

function axisOptions(name: "x" | "y", { range, log }: Axis, label: string): string {
  const [low, high] = range.map((end) => Number(end.toPrecision(12)));
  return `${name}mode=${log ? "log" : "normal"}, ${name}min=${low}, ${name}max=${high}, ${name}label={${toTex(label)}},`;
}

/** The shown curves' medians and quartile bands, on the axes of `layout`. */
export function pgfplots(lab: Lab, metric: Metric, layout: Layout): string {
  const { run, scenario, engine } = lab;
  const [colours, bands, lines] = [[] as string[], [] as string[], [] as string[]];
  for (const [method, points] of pointsOf(lab, metric.name).entries()) {
    if (scenario.methods[method]?.hidden || points.every(({ median }) => Number.isNaN(median))) continue;
    const look = run.traces.look(method);
    const colour = `curve${method + 1}`;
    const hex = (engine.tables.palettes[0][look] ?? 0).toString(16).padStart(6, "0").toUpperCase();
    colours.push(`\\definecolor{${colour}}{HTML}{${hex}}`);
    const line = (part: keyof Point) => points.map((point): [number, number] => [point.x, point[part]]);
    if (scenario.trials > 1) {
      const outline = coordinates([...line("low"), ...line("high").reverse()], layout);
      bands.push(`\\addplot[draw=none, fill=${colour}, fill opacity=0.15, forget plot] ${outline} -- cycle;`);
    }
    const dashes = engine.tables.dashes[look]?.map(
      (length, at) => `${at % 2 ? "off" : "on"} ${format(length * LINE_WIDTH)}pt`,
    );
    const pattern = dashes?.length ? `, dash pattern=${dashes.join(" ")}` : "";
    lines.push(
      `\\addplot[${colour}, line width=${LINE_WIDTH}pt, line cap=round, line join=round${pattern}] ${coordinates(line("median"), layout)};`,
      `\\addlegendentry{{${toTex(run.descriptions[method]?.label ?? "")}}}`,
    );
  }
  return [
    "% From Bregman Lab. Put \\usepackage{pgfplots} and \\pgfplotsset{compat=1.16} in the preamble, and \\input this file.",
    "\\begin{tikzpicture}",
    ...colours,
    "\\begin{axis}[",
    "  width=0.9\\linewidth, height=0.6\\linewidth, grid=major, grid style={black!10},",
    `  ${axisOptions("x", layout.x, layout.x.label)}`,
    `  ${axisOptions("y", layout.y, metric.label)}`,
    "  legend cell align=left, legend columns=2,",
    "  legend style={at={(0.5,1.03)}, anchor=south, draw=none, font=\\small, /tikz/every even column/.append style={column sep=1em}},",
    "]",
    ...bands,
    ...lines,
    "\\end{axis}",
    "\\end{tikzpicture}",
    "",
  ].join("\n");
}
