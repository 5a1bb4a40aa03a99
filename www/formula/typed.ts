/** The controls of a method's formulas: each formula, a typed kernel's domain, and the constants. */

import { html, nothing, type PropertyDeclarations, type TemplateResult } from "lit";
import type { Param, Role } from "../engine/tables.ts";
import type { Changes, Json, Settings } from "../types.ts";
import { Component, inputValue } from "../ui/component.ts";
import { curvesAt } from "../ui/formulas.ts";
import { numberOrText } from "../ui/typed-number.ts";
import { type Constants, formulaEditor } from "./editor.ts";
import { Sliders } from "./sliders.ts";
import { thetaPlots } from "./theta.ts";

class Typed extends Component {
  static override properties: PropertyDeclarations = {
    ...Component.properties,
    param: {},
    path: {},
    refusal: { state: true },
  };
  declare param: Param;
  declare path: string;
  declare refusal?: string;
  private readonly sliders = new Sliders();

  protected override dependencies(): unknown[] {
    return [this.lab.scenario, this.lab.selected, this.lab.dragging];
  }

  /** The lab may have gone on to another method before this is taken away. */
  protected override get ready(): boolean {
    return super.ready && this.param.name in (this.lab.scenario.methods[this.lab.selected] ?? {});
  }

  private get method(): Settings {
    return this.lab.scenario.methods[this.lab.selected] as Settings;
  }

  /** The changes that give each curve at the path these `fields`. Another curve keeps the constants that it has besides. */
  private changes(fields: Record<string, Json>): Changes {
    const { lab } = this;
    const ofCurve = (index: number) => {
      const own = index === lab.selected ? {} : (lab.scenario.methods[index]?.constants as Constants);
      const all = { ...fields, constants: { ...(fields.constants as Constants), ...own } };
      return Object.entries(all).map(([name, value]) => [`methods.${index}.${name}`, value]);
    };
    return Object.fromEntries(curvesAt(lab, this.path).flatMap(ofCurve));
  }

  private examples(): unknown {
    const { lab, method, param } = this;
    const presets =
      lab.kind.methods.find(({ name }) => name === method.kind)?.presets.filter(([, fields]) => param.name in fields) ??
      [];
    const pick = (event: Event) => {
      const select = event.target as HTMLSelectElement;
      const fields = presets[select.selectedIndex - 1]?.[1];
      select.selectedIndex = 0;
      if (fields) void lab.edit(this.changes({ constants: {}, kernel: "energy", ...fields }));
    };
    const list = html`<select class="bare more" aria-label="Start from an example" @change=${pick}><option selected disabled>Examples</option>
      ${presets.map(([caption]) => html`<option>${caption}</option>`)}</select>`;
    return presets.length > 0
      ? html`<div class="field" data-hint=${param.help}><span class="caption">${param.label}</span>${list}</div>`
      : nothing;
  }

  private formula(role: Role): TemplateResult {
    const { lab, method, param } = this;
    const editor = formulaEditor(lab, {
      key: `${lab.kind.name} ${lab.selected} ${param.name}`,
      role,
      label: param.label,
      text: String(method[param.name]),
      constants: method.constants as Constants,
      submit: (text, constants) =>
        lab.edit(this.changes({ constants, [param.name]: text }), { dragging: true, quiet: true }),
    });
    const plots =
      role === "kernel" ? thetaPlots(lab.engine.wasm.thetaFigure(JSON.stringify(lab.scenario), lab.selected)) : nothing;
    return html`${this.examples()}${editor}${plots}`;
  }

  private domain(): TemplateResult {
    const { lab, param, path } = this;
    const given = (this.method.domain ?? [null, null]) as (number | null)[];
    const { domain: found = [] } = lab.engine.wasm.thetaFigure(JSON.stringify(lab.scenario), lab.selected);
    const shown = (value: number) => String(value).replace("Infinity", "∞").replace("-", "−");
    const end = (side: number, name: string) => {
      const type = async (event: Event) => {
        const typed = inputValue(event).trim();
        const value = /^([+−-]?(∞|inf\w*))?$/i.test(typed) ? null : numberOrText(typed);
        const ends = (given as Json[]).with(side, value);
        const refusal = await lab.edit(
          { [path]: ends.every((own) => own === null) ? null : ends },
          { instant: true, quiet: true },
        );
        this.refusal = refusal?.includes("must be null")
          ? "The domain needs two numbers, the lower one first. An empty box is no end."
          : refusal;
      };
      return html`<input type="text" inputmode="decimal" aria-label="${name} end of the domain" placeholder=${shown(found[side] ?? Number.NaN)}
        .value=${given[side] === null ? "" : String(given[side])} @change=${type} />`;
    };
    return html`<div class="field number" data-hint=${param.help}><span class="caption">${param.label}</span>${end(0, "Lower")}≤ x ≤${end(1, "Upper")}
      ${this.refusal ? html`<p class="refusal" role="alert">${this.refusal}</p>` : nothing}</div>`;
  }

  protected override render(): unknown {
    const { lab, param, path } = this;
    if (param.formula) return this.formula(param.formula);
    if (param.name === "domain") return this.domain();
    return this.sliders.render(
      lab,
      lab.engine.wasm.constantsOf(JSON.stringify(lab.scenario))[lab.selected] ?? [],
      path,
    );
  }
}

customElements.define("bl-typed", Typed);
