/** Putting a formula about the results together from lists. Anything beyond that can be typed. */

import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type { Lab } from "../../state/lab.ts";
import { inputValue } from "../../ui/component.ts";
import { lineBox, numberBox } from "./boxes.ts";

const MEASURE = /^(\w+)_(\d+)$/;
const COMPARISON = /^(\w+_\d+) (<=|>=|<|>) (?:(\w+_\d+)|([-+.\de]+))$/;

function list(label: string, options: [string, string][], value: string, put: (value: string) => void): TemplateResult {
  const isListed = options.some(([own]) => own === value);
  return html`<select aria-label=${label} @change=${(event: Event) => put(inputValue(event))}>
    <option disabled hidden .selected=${live(!isListed)}>Choose…</option>
    ${options.map(([own, caption]) => html`<option value=${own} .selected=${live(own === value)}>${caption}</option>`)}</select>`;
}

const curves = (lab: Lab): [string, string][] =>
  lab.run.descriptions.map(({ label }, index) => [`${index + 1}`, label]);

function measure(lab: Lab, name: string, put: (name: string) => void): unknown {
  const [, what = "", curve = ""] = MEASURE.exec(name) ?? [];
  const all: [string, string][] = [
    ["steps", "Steps to converge"],
    ["passes", "Passes to converge"],
    ...lab.kind.metrics.map(({ name, label }): [string, string] => [name, `${label}, at the end`]),
    ["x1", "First entry of the result"],
    ["x2", "Second entry of the result"],
    ["zeros", "Zeros in the result"],
  ];
  if (all.every(([own]) => own !== what)) return nothing;
  return [
    list("Measure", all, what, (own) => put(`${own}_${curve}`)),
    list("Curve", curves(lab), curve, (own) => put(`${what}_${own}`)),
  ];
}

function comparison(lab: Lab, formula: string, put: (formula: string) => void): unknown {
  const [, left, sign = "", other, number] = COMPARISON.exec(formula) ?? [];
  if (!left) return nothing;
  const [right, what] = [other ?? number, left.replace(/_\d+$/, "")];
  const signs: [string, string][] = [
    ["<=", "is at most"],
    ["<", "is below"],
    [">", "is above"],
    [">=", "is at least"],
  ];
  const rivals: [string, string][] = [
    [number ?? "1", "a number"],
    [other?.startsWith("old_") ? other : `old_${left}`, "what it was in the lesson"],
    ...curves(lab).map(([curve, label]): [string, string] => [`${what}_${curve}`, `that of ${label}`]),
  ];
  // A rival goes on measuring the same thing.
  const withLeft = (own: string) => {
    const measured = own.replace(/_\d+$/, "");
    const isOwnPast = measured === what && other?.startsWith("old_");
    put(`${own} ${sign} ${isOwnPast ? `old_${own}` : (other?.replace(what, measured) ?? number)}`);
  };
  return [
    measure(lab, left, withLeft),
    list("Comparison", signs, sign, (own) => put(`${left} ${own} ${right}`)),
    list("Compared with", rivals, right ?? "", (own) => put(`${left} ${sign} ${own}`)),
    number === undefined ? nothing : numberBox("Number", Number(number), (own) => put(`${left} ${sign} ${own}`)),
  ];
}

export function formulaBox(lab: Lab, label: string, formula: string, put: (formula: string) => void): TemplateResult {
  const lists = MEASURE.test(formula) ? measure(lab, formula, put) : comparison(lab, formula, put);
  return html`<div class="condition" role="group" aria-label=${label}><span class="caption">${label}</span>
    <div class="line">${lists}</div>${lineBox("As a formula", formula, 1000, put)}</div>`;
}
