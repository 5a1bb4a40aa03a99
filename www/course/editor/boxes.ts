/** The editor's boxes for text: a plain line, and Markdown with its buttons and a preview. */

import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { ref } from "lit/directives/ref.js";
import type { Lab } from "../../state/lab.ts";
import { inputValue } from "../../ui/component.ts";
import { typedNumber } from "../../ui/typed-number.ts";
import { blocks } from "../markdown.ts";
import { TERMS } from "../word.ts";

export function lineBox(label: string, value: string, most: number, put: (value: string) => void): TemplateResult {
  return html`<label class="box"><span>${label}</span>
    <input type="text" data-box=${label} maxlength=${most} .value=${live(value)} @input=${(event: Event) => put(inputValue(event))} /></label>`;
}

/** A box that takes a number once it has been left, and puts the old one back otherwise. */
export function numberBox(label: string, value: number, put: (value: number) => void): TemplateResult {
  const take = (event: Event) => {
    const typed = typedNumber(inputValue(event));
    put(Number.isFinite(typed) ? typed : value);
  };
  return html`<label class="box number"><span>${label}</span><input type="text" .value=${live(String(value))} @change=${take} /></label>`;
}

/** Puts `before` and `after` around what is selected in the box beside the button, or else around `instead`. */
function wrap(event: Event, before: string, after: string, instead: string): void {
  const box = (event.target as Element).closest(".box")?.querySelector("textarea") as HTMLTextAreaElement;
  const [from, to] = [box.selectionStart, box.selectionEnd];
  const words = box.value.slice(from, to) || instead;
  box.focus();
  box.setRangeText(`${before}${words}${after}`, from, to);
  box.setSelectionRange(from + before.length, from + before.length + words.length);
  box.dispatchEvent(new Event("input"));
}

function tools(lab: Lab): TemplateResult {
  const button = (caption: string, before: string, after: string, instead: string) =>
    html`<button class="plain" data-tool=${caption} @click=${(event: Event) => wrap(event, before, after, instead)}>${caption}</button>`;
  const { kind, scenario, run, selected } = lab;
  const method = kind.methods.find(({ name }) => name === scenario.methods[selected]?.kind);
  const targets: Record<string, [target: string, caption: string][]> = {
    Curves: run.descriptions.map(({ label }, index) => [`curve:${index + 1}`, label]),
    Controls: [
      ...kind.params.map(({ name, label }): [string, string] => [`control:problem.${name}`, label]),
      ...(method?.params ?? []).map(({ name, label }): [string, string] => [
        `control:methods.${selected}.${name}`,
        label,
      ]),
    ],
    Glossary: [...TERMS].map(([name, { term }]) => [`term:${name}`, term]),
  };
  const link = (event: Event) => {
    const select = event.target as HTMLSelectElement;
    wrap(event, "[", `](${select.value})`, select.selectedOptions[0]?.text ?? "");
    select.selectedIndex = 0;
  };
  const group = ([label, options]: [string, [string, string][]]) =>
    html`<optgroup label=${label}>${options.map(([target, caption]) => html`<option value=${target}>${caption}</option>`)}</optgroup>`;
  return html`<span class="tools-row">
    ${button("Bold", "**", "**", "bold")}${button("Italic", "*", "*", "emphasis")}${button("TeX", "$", "$", "x_k")}
    ${button("List", "\n\n- ", "\n- another\n\n", "an item")}${button("Link", "[", "](https://)", "a link")}
    <select class="bare more" aria-label="Tie the words to a curve, control or term" @change=${link}>
      <option selected disabled>Tie to…</option>${Object.entries(targets).map(group)}</select>
  </span>`;
}

export function textBox(
  lab: Lab,
  label: string,
  value: string,
  put: (value: string) => void,
  rows = 2,
): TemplateResult {
  // What is kept has its blank lines tidied, which must not happen under the hand.
  const tidy = (text: string) => text.replace(/\s+/g, " ").trim();
  const fill = (box?: Element) => {
    if (box instanceof HTMLTextAreaElement && tidy(box.value) !== tidy(value)) box.value = value;
  };
  const isMarked = /[$*[\]`]|^\s*(-|\d+\.) /m.test(value);
  return html`<div class="box">
    <span class="caption">${label}${tools(lab)}</span>
    <textarea aria-label=${label} rows=${rows} ${ref(fill)} @input=${(event: Event) => put(inputValue(event))}></textarea>
    ${isMarked ? html`<div class="prose preview" role="group" aria-label="Preview of ${label}">${blocks(lab, value)}</div>` : nothing}
  </div>`;
}

/** A `textBox` for a list of paragraphs, which blank lines part. */
export function paragraphsBox(
  lab: Lab,
  label: string,
  value: string[],
  put: (value: string[]) => void,
  rows = 2,
): TemplateResult {
  // A blank line inside a formula does not end its paragraph.
  const closed = (text: string) => text.replace(/\$\$[^$]+\$\$/g, (formula) => formula.replace(/\n\s*\n/g, "\n"));
  const split = (text: string) =>
    closed(text)
      .split(/\n\s*\n/)
      .flatMap((part) => part.trim() || []);
  return textBox(lab, label, value.join("\n\n"), (text) => put(split(text)), rows);
}
