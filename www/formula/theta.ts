/** Small plots of a typed θ and of its mirror map. */

import { html, svg, type TemplateResult } from "lit";
import type { ThetaFigure } from "../engine/tables.ts";
import { type Point, pointsOf } from "../figure/camera.ts";
import { formatValue } from "../ui/format.ts";

const [WIDTH, HEIGHT, MARGIN] = [120, 76, 12];

function plot(title: string, variable: string, curve: Point[], flaws: Point[]): TemplateResult {
  const points = curve.filter((point) => point.every((value) => Math.abs(value) < 1e6));
  // A steep edge must not flatten the rest.
  const values = points.map(([, value]) => value).sort((a, b) => a - b);
  const [low = 0, high = 1] = [values[0], values[Math.floor(0.92 * (values.length - 1))]];
  const [from = 0, to = 1] = [points[0]?.[0], points.at(-1)?.[0]];
  const across = (x: number) => Math.min(Math.max(((x - from) / (to - from || 1)) * WIDTH, 0), WIDTH);
  const up = (y: number) => (HEIGHT - MARGIN - 3) * (1 - (y - low) / (1.1 * (high - low) || 1));
  const d = points
    .map(([x, y], index) => `${index ? "L" : "M"}${across(x).toFixed(1)} ${Math.max(up(y), -50).toFixed(1)}`)
    .join("");
  const end = (value: number) => formatValue(Math.abs(value) < 1e-3 ? 0 : Number(value.toPrecision(2)));
  return html`<figure><figcaption>${title}</figcaption>
    <svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${title}, for ${variable} from ${end(from)} to ${end(to)}">
      ${flaws.map(([left, right]) => svg`<rect data-mark="flaw" x=${across(left) - 1} width=${across(right) - across(left) + 2} height=${HEIGHT - MARGIN}></rect>`)}
      <path class="axis" d="${from < 0 && to > 0 ? `M${across(0)} 0V${HEIGHT - MARGIN}` : ""}M0 ${Math.min(up(0), HEIGHT - MARGIN)}H${WIDTH}"></path>
      <path class="graph" d=${d}></path>
      <text y=${HEIGHT - 1}>${end(from)}</text>
      <text x=${WIDTH / 2} y=${HEIGHT - 1} text-anchor="middle">${variable}</text>
      <text x=${WIDTH} y=${HEIGHT - 1} text-anchor="end">${end(to)}</text>
    </svg></figure>`;
}

export function thetaPlots({ theta, map, flaws, remarks = [] }: Partial<ThetaFigure>): TemplateResult {
  return html`<div class="theta-plots">${plot("θ(x)", "x", pointsOf(theta), pointsOf(flaws))}${plot("Mirror map x(z)", "z", pointsOf(map), [])}</div>
    ${remarks.map((remark) => html`<p class="caveat">${remark}</p>`)}`;
}
