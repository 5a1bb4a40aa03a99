/** The dialog's three places: A, b and the true x. */

import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type { FileSummary, Param } from "../../../engine/tables.ts";
import type { Json } from "../../../types.ts";
import { inputValue } from "../../../ui/component.ts";
import { segments } from "../../../ui/field.ts";
import { formatCount } from "../../../ui/format.ts";
import { iconButton } from "../../../ui/icons.ts";
import { fileButton } from "../../../ui/open-file.ts";
import { formatSize } from "../words.ts";
import { type Draft, type Reference, referenceIn } from "./draft.ts";
import type { Slot } from "./read.ts";

/** A longer paste would make the box crawl, so it is taken as a file. */
const LONGEST_SHOWN = 100_000;

const WORDS: Record<Slot, { title: string; aside: string; example: string }> = {
  a: {
    title: "A",
    aside: "or one table that ends in b",
    example: "Drop a file here, or paste:\n1, 2, 5\n3, -1, 1\nor type: x + 2y <= 5",
  },
  b: { title: "b", aside: "the right-hand side", example: "Or drop or paste b" },
  truth: { title: "True x", aside: "optional", example: "Drop or paste it here,\nto plot the error" },
};

/** The slot that a refusal's field belongs to. */
export function slotOf(field: string): string | undefined {
  return /^(a|b|truth)\b/.exec(field)?.[1];
}

export function slotCard(draft: Draft, slot: Slot): TemplateResult {
  const { title, aside, example } = WORDS[slot];
  const value = draft.problem[slot];
  const reference = referenceIn(value);
  const isGiven = reference !== undefined || Array.isArray(value) || (slot === "a" && value !== undefined);
  const fault = slotOf(draft.preview?.fault?.field ?? "") === slot ? draft.preview?.fault : undefined;
  const part = isGiven ? draft.preview?.parts[slot] : undefined;

  const open = ([file]: File[]) => file && draft.open(new Map([[slot, file]]));
  const drop = (event: DragEvent) => {
    const files = [...(event.dataTransfer?.files ?? [])];
    // Several files are left to the page, which sorts them by name.
    if (files.length !== 1) return;
    event.preventDefault();
    void open(files);
  };
  const paste = (event: ClipboardEvent) => {
    const [text, files] = [event.clipboardData?.getData("text/plain") ?? "", [...(event.clipboardData?.files ?? [])]];
    if (text.length > LONGEST_SHOWN) draft.paste(slot, text, false);
    else if (text === "" && files.length > 0) void open(files);
    else return;
    event.preventDefault();
  };
  const source =
    isGiven && draft.texts[slot] === undefined
      ? html`<p class="data-file"><span>${reference?.file ?? (draft.hasFilled(slot) ? "As in the grid" : "As in the experiment")}</span>
          ${iconButton("close", `Remove ${title}`, () => draft.set(slot, undefined))}</p>`
      : html`<textarea aria-label="Paste ${title}" placeholder=${example} rows=${slot === "a" ? 5 : 2} wrap="off" spellcheck="false"
          .value=${draft.texts[slot] ?? ""} @paste=${paste} @input=${(event: Event) => draft.paste(slot, inputValue(event))}></textarea>`;
  const choose = slot === "a" ? (files: File[]) => (files.length > 1 ? draft.take(files) : open(files)) : open;
  return html`<section class="data-slot" data-slot=${slot} aria-label=${title} @drop=${drop}>
    <div class="heading"><h3>${title}</h3><span class="aside">${aside}</span>${fileButton("Choose…", "", choose, slot === "a")}</div>
    ${slot === "b" && !isGiven ? otherSides(draft) : nothing}${source}
    ${part ? partRead(part, slot) : nothing}
    ${fault ? html`<p class="refusal" role="alert">${fault.field === slot ? "" : `${fault.field}: `}${fault.message}</p>` : nothing}
    ${reference ? readingOptions(draft, slot, reference, fault?.message ?? "") : nothing}
  </section>`;
}

function partRead(part: FileSummary, slot: Slot): TemplateResult {
  const size = slot === "a" ? formatSize(part) : `${formatCount(part.rows)} entries`;
  return html`<p class="data-read">${size}<span class="muted">${part.format && ` · ${part.format}`}</span></p>
    ${part.notes.map((note) => html`<p class="caveat data-note">${note}.</p>`)}`;
}

/** Where b comes from when it has no file. */
function otherSides(draft: Draft): TemplateResult {
  const isChosen = "b" in draft.problem && !(draft.problem.b === null && draft.preview?.parts.a?.has_b);
  const b = isChosen ? draft.problem.b : draft.preview?.b;
  const cols = draft.preview?.parts.a?.cols;
  const mode = b === undefined ? undefined : b === null ? "zero" : b === "planted" ? b : "column";
  const modes: [string, string][] = [
    ["column", "From A"],
    ["planted", "Plant a signal"],
  ];
  // With no b given, a file's own is used.
  if (!draft.preview?.parts.a?.has_b) modes.push(["zero", "Zero"]);
  const pick = (mode: string) => draft.set("b", mode === "zero" ? null : mode === "column" ? "last_column" : mode);
  const column = (b as { column?: Json } | null | undefined)?.column ?? cols ?? "";
  const type = (event: Event) => {
    const typed = inputValue(event).trim();
    draft.set("b", { column: /^\d+$/.test(typed) ? Number(typed) : typed });
  };
  return html`${segments("data-b", "Where b comes from", modes, mode, pick)}
    ${mode === "column" && cols ? html`<label class="data-line">b is column <input type="text" name="column" .value=${live(String(column))} @change=${type} /> of ${cols}</label>` : nothing}
    ${mode === "planted" ? html`<p class="muted">b is A times ${draft.problem.truth ? "your true x" : "a random signal, which the methods then seek"}.</p>` : nothing}`;
}

/** They unfold by themselves when a message names one. */
function readingOptions(draft: Draft, slot: Slot, reference: Reference, message: string): TemplateResult {
  const isAsked = ({ name }: Param) => name in reference || message.includes(`"${name}"`);
  const control = ({ name, domain, default: usual }: Param) => {
    const value = reference[name] ?? usual;
    const set = (value: Json) => draft.setOption(slot, name, value);
    if (domain.type === "flag")
      return html`<input type="checkbox" name=${name} .checked=${value === true} @change=${() => set(!value)} />`;
    if (domain.type === "choice") {
      return html`<select name=${name} @change=${(event: Event) => set(inputValue(event))}>
        ${domain.choices.map((choice) => html`<option value=${choice.name} .selected=${choice.name === value}>${choice.label}</option>`)}
      </select>`;
    }
    if (domain.type === "text") {
      return html`<input type="text" name=${name} placeholder="detect" .value=${String(value)}
        @change=${(event: Event) => set(inputValue(event))} />`;
    }
    const type = (event: Event) => {
      const words = inputValue(event).match(/[^\s,[\]]+/g) ?? [];
      const numbers = words.map((word) => (/^\d+$/.test(word) ? Number(word) : word));
      set(domain.type === "data" ? numbers : (numbers[0] ?? usual));
    };
    return html`<input type="text" name=${name} placeholder=${domain.type === "data" ? "none" : "detect"}
      .value=${value === "auto" ? "" : String(value)} @change=${type} />`;
  };
  return html`<details .open=${draft.options.some(isAsked)}><summary>Reading options</summary>
    ${draft.options.map((param) => html`<label class="data-line" data-hint=${param.help}><span>${param.label}</span>${control(param)}</label>`)}
  </details>`;
}
