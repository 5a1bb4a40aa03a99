/** The control for one row of a parameter table. */

import { html, nothing, type PropertyDeclarations, type PropertyValues, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type { NumberDomain, Param } from "../engine/tables.ts";
import type { EditOptions, Lab } from "../state/lab.ts";
import type { Json, Settings } from "../types.ts";
import { inputValue, Unshadowed } from "./component.ts";
import { openFormula } from "./formulas.ts";
import { nudged, POSITIONS, positionOf, valueAt } from "./slider-scale.ts";
import { numberOrText } from "./typed-number.ts";

const KEY_DISTANCES: Record<string, number> = {
  ArrowRight: 10,
  ArrowUp: 10,
  ArrowLeft: -10,
  ArrowDown: -10,
  PageUp: 100,
  PageDown: -100,
};

/** Choices whose captions are longer than this together go in a drop-down list. A primary one has more room. */
const LONGEST_CAPTIONS = { primary: 72, folded: 34 };

const LONGEST_WAIT_MS = 120;

let ids = 0;

/** Marks a box whose text has not been entered yet, so that Ctrl+Z there undoes the typing. */
function markTyping({ target, type }: Event): void {
  (target as Element).toggleAttribute("data-typing", type === "input");
}

/** Whether `param` has an effect beside the settings `own` and the problem's. */
export function applies(param: Param, own: Record<string, Json>, problem: Settings): boolean {
  const lookUp = (name: string) => (name.startsWith("problem.") ? problem[name.slice("problem.".length)] : own[name]);
  const [setting = "", value] = param.word_applies_when ?? [];
  if (value !== undefined && own[setting] === value && typeof own[param.name] === "string") return true;
  if (param.also_when && own[param.also_when[0]] === param.also_when[1]) return true;
  return param.when.every(([name, values]) => values.includes(lookUp(name) ?? null));
}

/** The control for `param`, which stands at `value` and edits `path`. `mixed` says that the curves differ in it. */
export function field(
  lab: Lab,
  param: Param,
  path: string,
  value: Json | undefined,
  mixed = false,
  apply?: Apply,
): TemplateResult {
  return html`<bl-field data-name=${param.name} .lab=${lab} .param=${param} .path=${path} .value=${value} .mixed=${mixed} .apply=${apply}></bl-field>`;
}

/** Makes a control's change in place of the plain edit, and resolves to the reason for a refusal. */
export type Apply = (value: Json, options: EditOptions) => Promise<string | undefined>;

/** A value, its caption, and perhaps a sentence that explains it. */
export type Option<T> = [value: T, caption: string, hint?: string];

/** The options of a choice. */
export function optionsOf({ domain, hints }: Param): Option<string>[] {
  return domain.type === "choice" ? domain.choices.map(({ name, label }, index) => [name, label, hints[index]]) : [];
}

/** A row of buttons of which one is on. They are radio buttons, so the arrow keys work. */
export function segments<T>(
  group: string,
  label: string,
  options: Option<T>[],
  value: T | undefined,
  pick: (value: T) => void,
): TemplateResult {
  return html`<div class="segments" role="radiogroup" aria-label=${label} data-count=${options.length}>
    ${options.map(
      ([option, caption, hint]) => html`<label data-hint=${hint || nothing}>
        <input type="radio" aria-description=${hint || nothing} name=${group} value=${String(option)} .checked=${live(option === value)} @change=${() => pick(option)} />
        <span>${caption}</span>
      </label>`,
    )}
  </div>`;
}

class Field extends Unshadowed {
  static override properties: PropertyDeclarations = {
    param: {},
    path: {},
    value: {},
    mixed: {},
    refusal: { state: true },
  };
  declare lab: Lab;
  declare param: Param;
  declare path: string;
  declare value: Json;
  declare mixed: boolean;
  declare apply?: Apply;
  declare refusal?: string;
  private readonly key = `field-${ids++}`;
  /** Where the thumb is being held, so that rounding does not tug it. */
  private held?: number;
  /** The slider's latest value, until it is sent. */
  private heldBack?: Json;

  protected override willUpdate(changed: PropertyValues): void {
    if (changed.has("value") || changed.has("path")) this.refusal = undefined;
  }

  private async set(value: Json, options: EditOptions = {}): Promise<void> {
    this.querySelector("[data-typing]")?.removeAttribute("data-typing");
    const apply: Apply = this.apply ?? ((value, options) => this.lab.edit({ [this.path]: value }, options));
    this.refusal = await apply(value, { ...options, quiet: true });
    // The new value arrives with the next frame; a refused one must be put back now.
    if (this.refusal) this.requestUpdate();
  }

  /** A new run cancels the last, so a quick hand would never see a curve. A move waits until the one before has been drawn. */
  private slide(value: Json): void {
    const { lab } = this;
    const isWaiting = this.heldBack !== undefined;
    this.heldBack = value;
    if (isWaiting) return;
    const deadline = performance.now() + LONGEST_WAIT_MS;
    const check = () => {
      const isDrawing = lab.current && lab.dragging && !lab.run.started && !lab.waiting;
      if (isDrawing && this.heldBack !== undefined && performance.now() < deadline) requestAnimationFrame(check);
      else this.sendHeldBack();
    };
    check();
  }

  private sendHeldBack(): void {
    if (this.heldBack !== undefined) void this.set(this.heldBack, { dragging: true });
    this.heldBack = undefined;
  }

  protected override render(): TemplateResult {
    return html`<div class="field ${this.param.domain.type}" data-hint=${this.param.help}>
      ${this.control()}${this.refusal ? html`<p class="refusal" role="alert">${this.refusal}</p>` : nothing}
    </div>`;
  }

  private control(): unknown {
    const { domain, label } = this.param;
    if (domain.type === "number") return this.number(domain);
    if (domain.type === "choice") return this.choice(optionsOf(this.param));
    if (domain.type === "text") {
      return html`<label for=${this.key}>${label}</label>
        <input id=${this.key} type="text" maxlength=${domain.max} .value=${String(this.value)} @input=${markTyping} @blur=${markTyping}
          @change=${(event: Event) => this.set(inputValue(event))} />`;
    }
    if (domain.type !== "flag") return nothing;
    if (domain.labels)
      return this.choice(domain.labels.map((caption, index) => [index === 0, caption, this.param.hints[index]]));
    return html`<label class="check">
      <input type="checkbox" .checked=${live(this.value === true)} .indeterminate=${live(this.mixed)}
        @change=${(event: Event) => this.set((event.target as HTMLInputElement).checked)} />${label}
    </label>`;
  }

  /** The choice of typing a formula stands beside the caption, where the author lets the reader type. */
  private custom(option: Option<Json> | undefined, isOn: boolean): unknown {
    const { lab, path, param } = this;
    if (!option || !(isOn || lab.offers(`methods.*.${param.name}_formula`))) return nothing;
    const open = async () => {
      this.refusal = await openFormula(lab, path);
    };
    return html`<button class="custom" aria-pressed=${isOn} aria-label="Custom ${param.label.toLowerCase()}" data-hint=${option[2] ?? nothing} @click=${open}>${option[1]}</button>`;
  }

  private choice(all: Option<Json>[]): TemplateResult {
    const { label, name, primary, featured } = this.param;
    const value = this.mixed ? undefined : this.value;
    const typed = all.find(([option]) => option === "formula" && name !== "kind");
    const options = all.filter((option) => option !== typed);
    const [buttons, rest] = [options.slice(0, featured ?? undefined), featured ? options.slice(featured) : []];
    const list = (options: Option<Json>[], other: string | undefined, more = false) =>
      html`<select id=${more ? nothing : this.key} class=${more ? "bare more" : nothing} aria-label=${more ? `${label}: more choices` : nothing}
        data-hint=${options.find(([option]) => option === value)?.[2] || nothing}
        @change=${(event: Event) => this.set(inputValue(event))}>
        ${other ? html`<option value="" disabled .selected=${live(true)}>${other}</option>` : nothing}
        ${options.map(([option, caption, hint]) => html`<option title=${hint || nothing} value=${String(option)} .selected=${live(option === value)}>${caption}</option>`)}
      </select>`;
    const isLong =
      buttons.map(([, caption]) => caption).join("").length > LONGEST_CAPTIONS[primary ? "primary" : "folded"];
    if (isLong || (name === "kind" && buttons.length > 4))
      return html`<label for=${this.key}>${label}</label>${list(options, this.mixed ? "Various" : undefined)}`;
    // The group's heading already names these two.
    const caption = ["kind", "consistent"].includes(name) ? nothing : html`<span class="caption">${label}</span>`;
    const more =
      rest.length > 0 ? list(rest, rest.some(([option]) => option === value) ? undefined : "More", true) : nothing;
    return html`${caption}${more}${this.custom(typed, value === "formula")}${segments(this.key, label, buttons, value, (option) => this.set(option))}`;
  }

  private number(domain: NumberDomain): TemplateResult {
    const { word } = domain;
    const isWord = typeof this.value === "string";
    const number = isWord ? domain.slider[0] : Number(this.value);
    const brief = number !== 0 && (Math.abs(number) < 1e-3 || (!domain.whole && Math.abs(number) >= 1e5));
    const text = isWord ? (word?.label ?? "") : brief ? number.toExponential().replace("e+", "e") : String(number);

    const usual = typeof this.param.default === "number" ? this.param.default : valueAt(domain, POSITIONS / 2);

    const type = (event: Event) => {
      const typed = inputValue(event).trim();
      // In a whole number, a comma or a space may part the thousands.
      const value = numberOrText(domain.whole ? typed.replace(/[, ](?=\d{3}\b)/g, "") : typed);
      void this.set(word && typed === word.label ? word.name : value, { instant: true });
    };
    const drag = (event: Event) => {
      this.held = Number(inputValue(event));
      this.slide(valueAt(domain, this.held));
    };
    const drop = () => {
      this.sendHeldBack();
      this.held = undefined;
      this.lab.release();
    };
    const press = (event: KeyboardEvent) => {
      const distance = KEY_DISTANCES[event.key];
      if (distance === undefined) return;
      event.preventDefault();
      this.value = nudged(domain, number, distance);
      void this.set(this.value, { dragging: true });
    };
    return html`<label for=${this.key}>${this.param.label}</label>
      ${word ? html`<button class="word" aria-pressed=${isWord} @click=${() => this.set(isWord ? usual : word.name)}>${word.label}</button>` : nothing}
      <input id=${this.key} type="text" inputmode="decimal" autocomplete="off" aria-invalid=${this.refusal !== undefined}
        placeholder=${this.mixed ? "various" : nothing} .value=${this.mixed ? "" : text} @input=${markTyping} @blur=${markTyping} @change=${type} />
      <input type="range" min="0" max=${POSITIONS} aria-label=${this.param.label} aria-valuetext=${text}
        .value=${live(String(this.held ?? positionOf(domain, number)))}
        @input=${drag} @change=${drop} @pointerup=${drop} @keydown=${press} @keyup=${drop} @blur=${drop} />`;
  }
}

customElements.define("bl-field", Field);
