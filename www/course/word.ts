/** A word in a lesson that stands for something: a term of the glossary, another lesson, a curve or a control. */

import { html, nothing, type PropertyDeclarations } from "lit";
import { Component } from "../ui/component.ts";
import { curveColor } from "../ui/swatch.ts";
import glossary from "./glossary.json";
import { inline } from "./markdown.ts";

export type Term = { term: string; lesson: string; text: string };

export const TERMS = new Map<string, Term>(Object.entries(glossary));

/** Whether the reader may leave the experiment that was opened. */
export function isNavigable(part: Element): boolean {
  return (part.getRootNode() as ShadowRoot).querySelector("bl-header") !== null;
}

const redrawn = () => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));

class Word extends Component {
  static override properties: PropertyDeclarations = {
    ...Component.properties,
    target: {},
    content: {},
    open: { state: true },
  };
  /** Such as `term:kernel`, `lesson:dykstra`, `curve:2` or `control:methods.1.c`. */
  declare target: string;
  declare content: unknown;
  declare open: boolean;
  private isLit = false;
  private lit: Element[] = [];
  /** The curve that was selected before the pointer came. */
  private earlier?: number;

  protected override dependencies(): unknown[] {
    return [this.lab.scenario.methods.length, this.lab.dark];
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.earlier = undefined;
    if (this.isLit) void this.light(false);
  }

  private get parts(): [kind: string, name: string] {
    const colon = this.target.indexOf(":");
    return [this.target.slice(0, colon), this.target.slice(colon + 1)];
  }

  /** The curve that it names, or whose control it names. */
  private get curve(): number | undefined {
    const [kind, name] = this.parts;
    const curve = kind === "curve" ? Number(name) - 1 : Number(/^methods\.(\d+)\./.exec(name)?.[1]);
    return curve in this.lab.scenario.methods ? curve : undefined;
  }

  private things(): HTMLElement[] {
    const [[kind, name], root] = [this.parts, this.getRootNode() as ShadowRoot];
    const group = name.startsWith("methods.") ? "method" : name.startsWith("problem.") ? "problem" : "run";
    const control = `[data-group="${group}"] [data-name="${CSS.escape(name.split(".").at(-1) ?? "")}"]`;
    const found = root.querySelectorAll<HTMLElement>(
      kind === "curve" ? `.curve:nth-child(${Number(name) || 0})` : control,
    );
    return [...found].map((thing) => thing.closest<HTMLElement>("details:not([open])") ?? thing);
  }

  private async light(isOn: boolean): Promise<void> {
    const { lab } = this;
    // The plots draw the selected curve boldly, and the controls are that curve's.
    const curve = isOn ? this.curve : this.earlier;
    this.earlier = isOn ? (this.earlier ?? lab.selected) : undefined;
    this.isLit = isOn;
    if (lab.current && curve !== undefined && curve in lab.scenario.methods) lab.select(curve);
    await redrawn();
    for (const thing of this.lit) thing.removeAttribute("data-lit");
    this.lit = this.isLit ? this.things() : [];
    for (const thing of this.lit) thing.setAttribute("data-lit", "");
  }

  private async use(): Promise<void> {
    const [[kind, name], { lab, curve }] = [this.parts, this];
    if (kind === "lesson") return lab.open({ lesson: name }, { commit: true });
    this.open = kind === "term" && !this.open;
    this.earlier = undefined;
    if (curve !== undefined) lab.select(curve);
    if (kind !== "control") return;
    await redrawn();
    for (const thing of this.things()) if (thing instanceof HTMLDetailsElement) thing.open = true;
    const [control] = this.things();
    control?.scrollIntoView({ block: "nearest" });
    (
      control?.querySelector<HTMLElement>(":checked") ?? control?.querySelector<HTMLElement>("input, select, textarea")
    )?.focus();
  }

  private press(event: KeyboardEvent): void {
    if (![" ", "Enter"].includes(event.key)) return;
    event.preventDefault();
    void this.use();
  }

  private definition({ term, text, lesson }: Term): unknown {
    const taught = html`<bl-word .lab=${this.lab} .target=${`lesson:${lesson}`} .content=${"Its lesson →"}></bl-word>`;
    return html`<span class="definition"><b>${term}.</b> ${inline(this.lab, text, true)} ${isNavigable(this) ? taught : nothing}</span>`;
  }

  protected override render(): unknown {
    const [[kind, name], { lab, curve }] = [this.parts, this];
    const term = kind === "term" ? TERMS.get(name) : undefined;
    const exists = { term, curve, lesson: isNavigable(this) || undefined, control: true }[kind] !== undefined;
    if (!exists) return this.content;
    const light = (isOn: boolean) => () => ["curve", "control"].includes(kind) && this.light(isOn);
    // A real button could not break across lines.
    return html`<span class="tied" data-kind=${kind} role=${kind === "lesson" ? "link" : "button"} tabindex="0" aria-expanded=${term ? this.open === true : nothing}
      .style=${kind === "curve" ? `text-decoration-color:${curveColor(lab, curve ?? 0)}` : ""} @click=${this.use} @keydown=${this.press}
      @pointerenter=${light(true)} @pointerleave=${light(false)} @focus=${light(true)} @blur=${light(false)}>${this.content}</span>${
        term ? html`<span role="status">${this.open ? this.definition(term) : nothing}</span>` : nothing
      }`;
  }
}

customElements.define("bl-word", Word);
