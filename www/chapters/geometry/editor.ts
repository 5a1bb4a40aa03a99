/** The control for `sets`: the chosen set's numbers, to be typed exactly. */

import { html, nothing, type PropertyDeclarations, type TemplateResult } from "lit";
import { keyed } from "lit/directives/keyed.js";
import { inputValue } from "../../ui/component.ts";
import { iconButton } from "../../ui/icons.ts";
import { GeometryPart } from "./part.ts";
import { type DrawnSet, SHAPES } from "./sets.ts";

const CAPTIONS: Record<string, string> = { x: "x₁", y: "x₂", angle: "angle°" };

class Editor extends GeometryPart {
  static override properties: PropertyDeclarations = { ...GeometryPart.properties, refusal: { state: true } };
  /** Why a typed value was refused, for as long as the set stays as it was. */
  declare refusal?: { set: DrawnSet; text: string };

  protected override dependencies(): unknown[] {
    return [this.lab.scenario, this.state.chosen];
  }

  private async type(index: number, set: DrawnSet, name: string, typed: string): Promise<void> {
    const number = Number(typed.replace("−", "-").replace(",", "."));
    const value = typed.trim() && Number.isFinite(number) ? number : typed;
    const text = await this.state.put(index, { ...set, [name]: value }, { instant: true, quiet: true });
    const [x, y, halfWidth, halfHeight] = this.state.home;
    const { x: across, y: up } = this.state.summary.sets[index] ?? set;
    if (Math.abs(across - x) > halfWidth || Math.abs(up - y) > halfHeight) this.state.fit();
    this.refusal = text === undefined ? undefined : { set, text };
  }

  protected override render(): TemplateResult {
    const { state, refusal } = this;
    const { sets } = state.summary;
    const index = state.chosen ?? 0;
    const set = sets[index];
    if (!set) return html`<p class="field muted">There are no sets yet.</p>`;
    const { shape: _, ...numbers } = set;
    const fields = Object.entries(numbers).map(
      ([name, value]) => html`<label>${CAPTIONS[name] ?? name}
        <input type="text" name=${name} autocomplete="off" .value=${String(value)} @change=${(event: Event) => this.type(index, set, name, inputValue(event))} />
      </label>`,
    );
    return html`<div class="curve-row">
        <select class="bare" aria-label="Chosen set" @change=${(event: Event) => state.choose(Number(inputValue(event)))}>
          ${sets.map(({ shape }, own) => html`<option value=${own} .selected=${own === index}>Set ${own + 1}: ${SHAPES[shape][0]}</option>`)}
        </select>
        ${iconButton("remove", "Remove this set", () => state.remove(index))}
      </div>
      <div class="geo-numbers">${keyed(index, fields)}</div>
      ${refusal?.set === set ? html`<p class="refusal" role="alert">${refusal.text}</p>` : nothing}`;
  }
}

customElements.define("bl-sets", Editor);
