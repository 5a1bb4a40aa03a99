/** A box in which a formula is typed. It is typeset and run as one types, and a mistake leaves the last good one running. */

import { html, nothing, type PropertyDeclarations, type PropertyValues, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type { Inspection, Remark, Role, Word } from "../engine/tables.ts";
import type { Lab } from "../state/lab.ts";
import { Unshadowed } from "../ui/component.ts";
import { math } from "../ui/math.ts";
import { type Completion, completionAt, signature } from "./completion.ts";

export type Constants = Record<string, number>;

export type Subject = {
  /** Tells this formula from any other that the box may come to show. */
  key: string;
  role: Role;
  label: string;
  text: string;
  constants: Constants;
  /** Runs the formula as a stage of a drag. Resolves to the reason for a refusal. */
  submit: (text: string, constants: Constants) => Promise<string | undefined>;
};

/** Typing that pauses this long is one step for undo. */
const PAUSE_MS = 900;

/** The text in each box that has not been accepted, for as long as the formula in use stays the same. */
const drafts = new WeakMap<Lab, Map<string, string>>();

let ids = 0;

export function formulaEditor(lab: Lab, subject: Subject): TemplateResult {
  return html`<bl-formula .lab=${lab} .subject=${subject}></bl-formula>`;
}

class Editor extends Unshadowed {
  static override properties: PropertyDeclarations = {
    subject: {},
    text: { state: true },
    refusal: { state: true },
    completion: { state: true },
  };
  declare lab: Lab;
  declare subject: Subject;
  /** What stands in the box. */
  declare text: string;
  declare refusal?: string;
  declare completion?: Completion;
  private readonly key = `formula-${ids++}`;
  /** The texts on their way to the lab. When one of them comes back, the box has moved on already. */
  private sent: string[] = [];
  /** The constants that this typing has made. Those that it leaves again were only beginnings of words. */
  private readonly made = new Set<string>();
  private lastTex: string[] = [];
  private pause?: ReturnType<typeof setTimeout>;

  private get box(): HTMLTextAreaElement {
    return this.querySelector("textarea") as HTMLTextAreaElement;
  }

  private get words(): Word[] {
    return this.lab.engine.wasm.words(this.subject.role);
  }

  private get draftKey(): string {
    return `${this.subject.key} ${this.subject.text}`;
  }

  private inspect(): Inspection {
    return this.lab.engine.wasm.inspect(this.subject.role, this.text, JSON.stringify(this.subject.constants));
  }

  protected override shouldUpdate(): boolean {
    return this.lab.current !== undefined;
  }

  protected override willUpdate(changed: PropertyValues<this>): void {
    const [old, { key, text }] = [changed.get("subject"), this.subject];
    if (!changed.has("subject") || (old?.key === key && old.text === text)) return;
    const place = old?.key === key ? this.sent.indexOf(text) : -1;
    this.sent = place < 0 ? [] : this.sent.slice(place + 1);
    if (place >= 0) return;
    this.text = drafts.get(this.lab)?.get(this.draftKey) ?? text;
    this.refusal = this.completion = undefined;
    this.made.clear();
  }

  private async type(): Promise<void> {
    const { box, lab } = this;
    const text = box.value;
    [this.text, this.refusal] = [text, undefined];
    this.completion = completionAt(text, box.selectionStart, this.words);
    const own = drafts.get(lab) ?? new Map<string, string>();
    const draftKey = this.draftKey;
    drafts.set(lab, own.set(draftKey, text));
    const { mistake, constants: needed } = this.inspect();
    if (mistake) return;

    const isLeft = (name: string) => this.made.has(name) && needed.every((constant) => constant.name !== name);
    const constants = Object.fromEntries(
      Object.entries(this.subject.constants).filter(([name, value]) => value !== 1 || !isLeft(name)),
    );
    for (const { name } of needed.filter(({ value }) => value === null)) {
      constants[name] = 1;
      this.made.add(name);
    }
    this.sent.push(text);
    const refusal = await this.subject.submit(text, constants);
    if (this.text === text) this.refusal = refusal?.replace(/^[\w.[\]]+: ((line \d+, )?column \d+: )?/, "");
    if (refusal === undefined && own.get(draftKey) === text) own.delete(draftKey);
    clearTimeout(this.pause);
    this.pause = setTimeout(() => lab.release(), PAUSE_MS);
  }

  private leave(): void {
    clearTimeout(this.pause);
    this.completion = undefined;
    this.made.clear();
    this.lab.release();
  }

  private replace([from, to]: [number, number], text: string, back = 0): void {
    const { box } = this;
    box.focus();
    box.setRangeText(text, from, to, "end");
    box.selectionStart = box.selectionEnd = from + text.length - back;
    void this.type();
  }

  private insert(word: Word, place: [number, number] = [this.box.selectionStart, this.box.selectionEnd]): void {
    const gap = /[\p{L}\d_]$/u.test(this.text.slice(0, place[0])) && !this.completion ? " " : "";
    this.replace(place, gap + (word.arguments ? `${word.name}()` : word.name), word.arguments ? 1 : 0);
  }

  private press(event: KeyboardEvent): void {
    const { completion } = this;
    const word = completion?.words[completion.active];
    if (!completion || !word) return;
    const by = { ArrowDown: 1, ArrowUp: completion.words.length - 1 }[event.key];
    if (by) this.completion = { ...completion, active: (completion.active + by) % completion.words.length };
    else if (event.key === "Tab" && !event.shiftKey) this.insert(word, [completion.from, completion.to]);
    else if (event.key === "Escape") this.completion = undefined;
    else return;
    event.preventDefault();
  }

  private choices(): unknown {
    const { completion } = this;
    if (!completion) return nothing;
    const option = (word: Word, index: number) =>
      html`<li role="option" id="${this.key}-${index}" aria-selected=${index === completion.active}
        @pointerdown=${(event: Event) => event.preventDefault()} @click=${() => this.insert(word, [completion.from, completion.to])}>
        <code>${signature(word)}</code><span>${word.meaning}</span>${index === completion.active ? html`<kbd>Tab</kbd>` : nothing}</li>`;
    return html`<ul class="formula-choices" id="${this.key}-choices" role="listbox" aria-label="Completions">${completion.words.map(option)}</ul>`;
  }

  /** The text again, unseen beneath the box. It carries the mark, and gives the box its height. */
  private underlay(remark: Remark | null): TemplateResult {
    const [from, to] = remark?.place ?? [0, 0];
    const mark = remark ? html`<mark>${this.text.slice(from, to) || " "}</mark>` : nothing;
    return html`<div class="formula-underlay" aria-hidden="true">${this.text.slice(0, from)}${mark}${`${this.text.slice(to)}\u200b`}</div>`;
  }

  private message({ mistake, doubt }: Inspection): unknown {
    const remark = mistake ?? (this.refusal ? null : doubt);
    const text = remark?.message ?? this.refusal;
    const { place = [0, 0], replacement = null } = remark ?? {};
    const fix = html`<button class="link" @click=${() => this.replace(place, replacement ?? "")}>${mistake ? "Mend it" : `Use ${replacement}`}</button>`;
    const stays =
      mistake || this.refusal ? html`<br /><span class="muted">The last good formula is still in use.</span>` : nothing;
    return text
      ? html`<p class=${mistake || this.refusal ? "refusal" : "caveat"}>${text} ${replacement === null ? nothing : fix}${stays}</p>`
      : nothing;
  }

  protected override render(): TemplateResult {
    const [inspection, { label }, { key, completion }] = [this.inspect(), this.subject, this];
    const { mistake, doubt, tex } = inspection;
    if (!mistake) this.lastTex = tex;
    const name = (word: Word) =>
      html`<li><button class="link" @click=${() => this.insert(word)}><code>${signature(word)}</code></button> ${word.meaning}</li>`;
    return html`<div class="formula" ?data-mistaken=${mistake !== null}>
      <div class="formula-box">
        ${this.underlay(mistake ?? doubt)}
        <textarea id=${key} aria-label=${label} rows="1" spellcheck="false" autocapitalize="off" autocomplete="off" autocorrect="off"
          aria-invalid=${mistake !== null || this.refusal !== undefined} aria-describedby="${key}-message" aria-autocomplete="list"
          aria-controls=${completion ? `${key}-choices` : nothing} aria-activedescendant=${completion ? `${key}-${completion.active}` : nothing}
          .value=${live(this.text)} @input=${this.type} @keydown=${this.press} @blur=${this.leave}></textarea>
        ${this.choices()}
      </div>
      <div id="${key}-message" role="status">${this.message(inspection)}</div>
      <div class="formula-typeset" role="group" aria-label="As it is read" tabindex="0">${this.lastTex.map((line) => math(line))}</div>
      <details class="formula-names"><summary>Names at hand</summary><ul>${this.words.map(name)}</ul>
        <p class="muted">Any other name becomes a slider.</p></details>
    </div>`;
  }
}

customElements.define("bl-formula", Editor);
