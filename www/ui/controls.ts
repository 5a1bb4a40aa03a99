/** The side column: the problem's and the methods' controls, built from the parameter tables. */

import { html, nothing, type TemplateResult } from "lit";
import { repeat } from "lit/directives/repeat.js";
import { viewOf } from "../chapters/index.ts";
import type { Param } from "../engine/tables.ts";
import type { Json, Settings } from "../types.ts";
import { Component, inputValue } from "./component.ts";
import { applies, field, type Option, segments } from "./field.ts";
import { formulaControl } from "./formulas.ts";
import { iconButton } from "./icons.ts";
import { swatch } from "./swatch.ts";
import "./undo.ts";

type Control = { param: Param; template: unknown; primary?: boolean };

/** The primary controls, with the rest folded away beneath them. An author's short list is not folded. */
function group(controls: Control[], more: string, fold: boolean): TemplateResult {
  const list = (some: Control[]) =>
    repeat(
      some,
      ({ param }) => param.name,
      ({ template }) => template,
    );
  const folded = controls.filter(({ param, primary }) => fold && !param.primary && !primary);
  return html`${list(controls.filter((control) => !folded.includes(control)))}
    ${folded.length > 0 ? html`<details><summary>${more}</summary>${list(folded)}</details>` : nothing}`;
}

/** A choice of one is no choice. */
function hasControl({ domain }: Param): boolean {
  return domain.type !== "data" && !(domain.type === "choice" && domain.choices.length < 2);
}

class Controls extends Component {
  static override properties = { ...Component.properties, navigable: {} };
  /** Whether the user may leave the experiment that was opened. */
  declare navigable: boolean;

  protected override dependencies(): unknown[] {
    const { scenario, selected, everyCurve, dark } = this.lab;
    return [scenario, selected, everyCurve, dark];
  }

  private get folds(): boolean {
    const { controls } = this.lab.scenario.view;
    return controls === "all" || controls.length > 6;
  }

  protected override render(): TemplateResult {
    const undo = html`<bl-undo .lab=${this.lab} .navigable=${this.navigable}></bl-undo>`;
    const problem = this.problem(undo);
    const alone = this.lab.scenario.view.controls.length > 0 ? undo : nothing;
    return html`${problem ?? alone}${this.method()}${this.run()}`;
  }

  private problem(undo: TemplateResult): TemplateResult | undefined {
    const { lab } = this;
    const { problem } = lab.scenario;
    const controls = lab.kind.params
      .filter((param) => lab.offers(`problem.${param.name}`) && applies(param, problem, problem))
      .map((param) => {
        const usual = hasControl(param) ? field(lab, param, `problem.${param.name}`, problem[param.name]) : nothing;
        return { param, template: viewOf(lab).control?.(lab, param) ?? usual };
      })
      .filter(({ template }) => template !== nothing);
    if (controls.length === 0) return undefined;
    return html`<section class="group" data-group="problem">
      <div class="heading"><h2>Problem</h2>${undo}</div>
      ${group(controls, "More about the problem", this.folds)}
    </section>`;
  }

  private method(): unknown {
    const { lab } = this;
    const { methods, problem } = lab.scenario;
    const method = methods[lab.selected] as Settings;
    const everyCurve = lab.everyCurve && methods.length > 1;
    const params = lab.kind.methods.find(({ name }) => name === method.kind)?.params ?? [];
    const controls = params
      .filter((param) => param.name !== "hidden" && lab.offers(`methods.*.${param.name}`))
      .flatMap((param) => {
        const shared = everyCurve && param.name !== "label";
        const targets = (shared ? methods : [method]).filter(
          (own) => param.name in own && applies(param, own, problem),
        );
        const value = (targets.includes(method) ? method : targets[0])?.[param.name];
        const mixed = targets.some((own) => own[param.name] !== value);
        const path = `methods.${shared ? "*" : lab.selected}.${param.name}`;
        const [setting, values] = param.primary_when ?? [];
        const primary = values?.includes(String(method[setting ?? ""]));
        const typed = formulaControl(lab, param, path);
        // With "All curves", a formula is shown only if it is the selected curve's.
        if (typed) return targets.includes(method) ? [{ param, primary: true, template: typed }] : [];
        return targets.length > 0 && hasControl(param)
          ? [{ param, primary, template: field(lab, param, path, value, mixed) }]
          : [];
      });
    // A choice's own slider stands right beneath it.
    const place = ({ param, primary }: Control): number => {
      const lastTyped = params.findLast(
        ({ name, formula }) => formula && controls.some((own) => own.param.name === name),
      );
      if (param.name === "constants" && lastTyped) return place({ param: lastTyped, template: nothing }) + 0.25;
      const owner = primary
        ? (param.primary_when ?? param.when[0])?.[0]
        : param.primary
          ? param.when[0]?.[0]
          : undefined;
      const after = params.findIndex(({ name }) => name === owner);
      return after < 0 ? params.indexOf(param) : after + 0.5;
    };
    const sorted = controls.toSorted((a, b) => place(a) - place(b));
    if (controls.length === 0 && !lab.offers("methods")) return nothing;

    const pickTarget = (every: boolean) => {
      lab.everyCurve = every;
      lab.notify();
    };
    const targets: Option<boolean>[] = [
      [false, "This curve", "The controls below change the selected curve alone."],
      [true, "All curves", "The controls below change every curve that has them."],
    ];
    return html`<section class="group" data-group="method">
      <div class="heading">
        <h2>Method</h2>
        ${methods.length > 1 ? segments("target", "Change", targets, everyCurve, pickTarget) : nothing}
      </div>
      ${viewOf(lab).isStill && methods.length === 1 ? nothing : this.curveRow(method)}${group(sorted, "More about the method", this.folds)}${this.addRow(method)}
    </section>`;
  }

  private async setMethods(methods: Settings[], selected: number): Promise<void> {
    const refusal = await this.lab.edit({ methods });
    if (!refusal) this.lab.select(selected);
  }

  private add(method: Settings): void {
    const { methods } = this.lab.scenario;
    void this.setMethods([...methods, method], methods.length);
  }

  /** The controls add curves only while each can have a look of its own. A scenario may list more. */
  private get full(): boolean {
    return this.lab.scenario.methods.length >= this.lab.engine.tables.dashes.length;
  }

  private curveRow(method: Settings): TemplateResult {
    const { lab } = this;
    const { methods } = lab.scenario;
    const toggle = () => lab.edit({ [`methods.${lab.selected}.hidden`]: !method.hidden });
    const remove = () => this.setMethods(methods.toSpliced(lab.selected, 1), Math.max(lab.selected - 1, 0));
    const actions = () => [
      iconButton(method.hidden ? "hidden" : "shown", method.hidden ? "Show this curve" : "Hide this curve", toggle),
      iconButton("copy", "Copy this curve", () => this.add({ ...method, label: "", hidden: false }), this.full),
      iconButton("remove", "Remove this curve", remove, methods.length === 1),
    ];
    return html`<div class="curve-row">
      ${swatch(lab, lab.selected)}
      <select class="bare" aria-label="Selected curve" @change=${(event: Event) => lab.select(Number(inputValue(event)))}>
        ${lab.run.descriptions.map(({ label }, index) => html`<option value=${index} .selected=${index === lab.selected}>${label}</option>`)}
      </select>
      ${lab.offers("methods") ? actions() : nothing}
    </div>`;
  }

  private addRow(method: Settings): unknown {
    if (!this.lab.offers("methods") || viewOf(this.lab).isStill) return nothing;
    const kinds = this.lab.kind.methods;
    const methods = kinds.map(({ name, label }): [string, Settings] => [label, { kind: name }]);
    const presets = kinds.flatMap(({ name, presets }) =>
      presets.map(([caption, fields]): [string, Settings] => [caption, { kind: name, ...fields }]),
    );
    const group = (label: string, options: [string, Settings][]) =>
      options.length > 0
        ? html`<optgroup label=${label}>${options.map(([caption]) => html`<option>${caption}</option>`)}</optgroup>`
        : nothing;
    const pick = (event: Event) => {
      const select = event.target as HTMLSelectElement;
      this.add([...methods, ...presets][select.selectedIndex - 1]?.[1] ?? method);
      select.selectedIndex = 0;
    };
    return html`<select class="add" aria-label="Add a curve" ?disabled=${this.full} @change=${pick}>
      <option selected disabled>${this.full ? "Eight curves is the most" : "+ Add a curve"}</option>
      ${group("Methods", methods)}${group("Special cases", presets)}
    </select>`;
  }

  private run(): unknown {
    const { lab } = this;
    const scenario: Record<string, Json> = { ...lab.scenario, lesson: null };
    const controls = lab.kind.run
      .filter(({ name }) => lab.offers(name))
      .map((param) => field(lab, param, param.name, scenario[param.name]));
    const logarithmic = lab.engine.tables.view.find(({ name }) => name === "x_log");
    if (logarithmic && lab.scenario.view.controls === "all") {
      controls.push(field(lab, logarithmic, "view.x_log", lab.scenario.view.x_log));
    }
    if (controls.length === 0 || viewOf(lab).isStill) return nothing;
    return html`<section class="group" data-group="run">
      ${this.folds ? html`<details><summary>Trials, stopping and axes</summary>${controls}</details>` : controls}
    </section>`;
  }
}

customElements.define("bl-controls", Controls);
