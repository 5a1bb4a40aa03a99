/** The control for `sets`: the chosen set's numbers, points or formula, to be typed exactly. */

import { html, nothing, type PropertyDeclarations, type TemplateResult } from "lit";
import { keyed } from "lit/directives/keyed.js";
import { between, type Point, plus } from "../../figure/camera.ts";
import { formulaEditor } from "../../formula/editor.ts";
import { Sliders } from "../../formula/sliders.ts";
import type { EditOptions } from "../../state/lab.ts";
import type { Json } from "../../types.ts";
import { inputValue } from "../../ui/component.ts";
import { iconButton } from "../../ui/icons.ts";
import { numberOrText } from "../../ui/typed-number.ts";
import { GeometryPart } from "./part.ts";
import { type DrawnSet, SHAPES, spelt } from "./sets.ts";

const CAPTIONS: Record<string, string> = { x: "x₁", y: "x₂", angle: "angle°" };

/** Numbers in pairs, however they are bracketed. */
function pointsTyped(typed: string): Json {
  const numbers = typed
    .split(/[\s,;()[\]]+/)
    .filter(Boolean)
    .map(numberOrText);
  return numbers.flatMap((_, index) => (index % 2 === 0 ? [numbers.slice(index, index + 2)] : []));
}

class Editor extends GeometryPart {
  static override properties: PropertyDeclarations = { ...GeometryPart.properties, refusal: { state: true } };
  /** Why a typed value was refused, for as long as the set stays as it was. */
  declare refusal?: { set: DrawnSet; text: string };
  private readonly sliders = new Sliders();

  protected override dependencies(): unknown[] {
    return [this.lab.scenario, this.state.chosen, this.lab.dragging];
  }

  private async type(index: number, set: DrawnSet, name: string, value: Json): Promise<void> {
    const text = await this.state.put(index, { ...set, [name]: value }, { instant: true, quiet: true });
    const [x, y, halfWidth, halfHeight] = this.state.home;
    const { x: across, y: up } = this.state.summary.sets[index] ?? set;
    if (Math.abs(across - x) > halfWidth || Math.abs(up - y) > halfHeight) this.state.fit();
    this.refusal = text === undefined ? undefined : { set, text };
  }

  private points(index: number, set: DrawnSet, points: Point[]): TemplateResult {
    const put = (points: Json) => this.type(index, set, "points", points);
    const [first = [0, 0], last = first] = [points[0], points.at(-1)];
    // Outside the side that closes a polygon, so that it becomes a corner.
    const fresh = plus(
      between(first, last, 0.5),
      points.length > 1 ? [first[1] - last[1], last[0] - first[0]] : [3, 0],
      0.35,
    );
    return html`<div class="geo-numbers"><label>points, from its place
        <input type="text" name="points" autocomplete="off" .value=${spelt(points)} @change=${(event: Event) => put(pointsTyped(inputValue(event)))} /></label></div>
      <p class="geo-counts">
        <button class="link" ?disabled=${points.length >= this.state.summary.most_points} @click=${() => put([...points, fresh.map((value) => Number(value.toFixed(2)))])}>Add a point</button>
        <button class="link" ?disabled=${points.length === 1} @click=${() => put(points.slice(0, -1))}>Remove the last</button>
      </p>`;
  }

  private formula(index: number, text: string, constants: Record<string, number>): TemplateResult {
    const { lab } = this;
    const put = (fields: Partial<DrawnSet>, options: EditOptions) =>
      this.state.put(index, { ...(this.state.summary.sets[index] as DrawnSet), ...fields }, options);
    const editor = formulaEditor(lab, {
      key: `set ${index}`,
      role: "set",
      label: `Formula of set ${index + 1}`,
      text,
      constants,
      submit: (formula, constants) => put({ formula, constants }, { dragging: true, quiet: true }),
    });
    const needed = lab.engine.wasm.inspect("set", text, JSON.stringify(constants)).constants;
    const apply = (name: string) => (value: Json, options: EditOptions) => {
      const key = needed.find((own) => own.name === name && own.symbol in constants)?.symbol ?? name;
      return put({ constants: { ...constants, [key]: value as number } }, options);
    };
    return html`${editor}${this.sliders.render(lab, needed, `problem.sets.${index}`, apply)}`;
  }

  protected override render(): TemplateResult {
    const { state, refusal } = this;
    const { sets } = state.summary;
    const index = state.edited;
    const set = sets[index];
    if (!set) return html`<p class="field muted">There are no sets yet.</p>`;
    const { shape: _, points, formula, constants = {}, ...numbers } = set;
    const fields = Object.entries(numbers).map(
      ([name, value]) => html`<label>${CAPTIONS[name] ?? name}
        <input type="text" name=${name} autocomplete="off" .value=${String(value)} @change=${(event: Event) => this.type(index, set, name, numberOrText(inputValue(event)))} />
      </label>`,
    );
    return html`<div class="curve-row">
        <select class="bare" aria-label="Chosen set" @change=${(event: Event) => state.choose(Number(inputValue(event)))}>
          ${sets.map(({ shape }, own) => html`<option value=${own} .selected=${own === index}>Set ${own + 1}: ${SHAPES[shape][0]}</option>`)}
        </select>
        ${iconButton("remove", "Remove this set", () => state.remove(index))}
      </div>
      ${formula === undefined ? nothing : this.formula(index, formula, constants)}
      <div class="geo-numbers">${keyed(index, fields)}</div>
      ${points ? this.points(index, set, points) : nothing}
      ${refusal?.set === set ? html`<p class="refusal" role="alert">${refusal.text}</p>` : nothing}`;
  }
}

customElements.define("bl-sets", Editor);
