/** A plot's numbers, as a table. */

import { html, type TemplateResult } from "lit";
import type { Metric } from "../engine/tables.ts";
import type { Lab } from "../state/lab.ts";
import { formatCount, formatValue } from "./format.ts";
import { swatch } from "./swatch.ts";

/** 0, then 1, 2 and 5 times each power of ten below `end`. */
function roundSteps(end: number): number[] {
  const steps = [0];
  for (let unit = 1; unit < end; unit *= 10) steps.push(unit, 2 * unit, 5 * unit);
  return steps.filter((step) => step < end);
}

/** Each shown curve's median at round steps, and at the step where each ends. */
export function numbers(lab: Lab, metric: Metric): TemplateResult {
  const { traces, descriptions } = lab.run;
  const shown = [...lab.scenario.methods.keys()].filter((method) => !lab.scenario.methods[method]?.hidden);
  const read = (method: number, step: number) =>
    step <= traces.end(method) ? traces.readings(metric.name, (step + 0.5) * traces.stepLength(method))[method] : null;
  const ends = shown.map((method) => traces.end(method));
  // A metric is not measured at every step, so each round step gives way to the last one at which it was.
  const measured = roundSteps(Math.max(...ends)).map((step) =>
    Math.max(0, ...shown.map((method) => read(method, step)?.[0] ?? 0)),
  );
  const steps = [...new Set([...measured, ...ends])].sort((a, b) => a - b);
  const cell = (method: number, step: number) => {
    const reading = read(method, step);
    return html`<td>${reading?.[0] === step ? formatValue(reading[1]) : ""}</td>`;
  };
  return html`<div class="numbers" role="region" tabindex="0" aria-label="${metric.label}, in numbers"><table>
    <thead><tr><th scope="col">step</th>${shown.map((method) => html`<th scope="col">${swatch(lab, method)} ${descriptions[method]?.label}</th>`)}</tr></thead>
    <tbody>${steps.map((step) => html`<tr><th scope="row">${formatCount(step)}</th>${shown.map((method) => cell(method, step))}</tr>`)}</tbody>
  </table></div>`;
}
