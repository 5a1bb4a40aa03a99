/** A sweep: its figures, and the line of controls under them. */

import { html, nothing, type PropertyDeclarations, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type { StudySummary } from "../engine/tables.ts";
import type { Json } from "../types.ts";
import { Component, inputValue } from "../ui/component.ts";
import { iconButton } from "../ui/icons.ts";
import { numberOrText } from "../ui/typed-number.ts";
import { StudyPanel } from "./panel.ts";
import { Runner } from "./runner.ts";
import { firstRange, type Sweep, sweepable } from "./settings.ts";
import "./figure.ts";

function option(value: string | number, label: string, chosen: unknown): TemplateResult {
  return html`<option value=${value} .selected=${live(value === chosen)}>${label}</option>`;
}

class SweepPanel extends StudyPanel {
  static override properties: PropertyDeclarations = { ...Component.properties, refusal: { state: true } };
  declare refusal?: string;
  protected readonly runner = new Runner(false);

  private get sweep(): Sweep {
    return this.lab.scenario.view.sweep as Sweep;
  }

  protected override get isWanted(): boolean {
    return Boolean(this.sweep);
  }

  private async set(changes: Partial<Sweep> | null): Promise<void> {
    const sweep = changes && ({ ...this.sweep, ...changes } as Json);
    const refusal = await this.lab.edit({ "view.sweep": sweep }, { instant: true, quiet: true });
    this.refusal = refusal?.replace(/^view\.sweep\.?[xy]?[.:]? ?/, "");
    // A refused value is put back.
    this.requestUpdate();
  }

  private range(side: "x" | "y", { ranges }: StudySummary): TemplateResult {
    const [range, other] = side === "x" ? ranges : [ranges[1], ranges[0]];
    const settings = sweepable(this.lab, range && [range.setting]).filter(({ path }) => path !== other?.setting);
    const pick = (event: Event) => {
      const setting = settings.find(({ path }) => path === inputValue(event));
      void this.set({ [side]: setting ? firstRange(setting) : null });
    };
    const groups = [...new Set(settings.map(({ group }) => group))].map(
      (name) =>
        html`<optgroup label=${name}>${settings.map(({ path, group, param }) => (group === name ? option(path, param.label, range?.setting) : nothing))}</optgroup>`,
    );
    const chooser = html`<label>${side === "x" ? "Sweep" : "against"}
      <select data-side=${side} @change=${pick}>${side === "y" ? option("", "nothing", range?.setting ?? "") : nothing}${groups}</select></label>`;
    if (!range) return html`<span>${chooser}</span>`;

    const { setting, label, values, log } = range;
    const given = this.sweep[side] as { count?: number };
    const now = { setting, from: values[0] ?? 0, to: values.at(-1) ?? 0, count: given.count ?? values.length, log };
    const change = (name: string, value: Json) =>
      this.set({ [side]: { ...now, ...(Number(value) <= 0 && { log: false }), [name]: value } });
    const box = (name: "from" | "to" | "count", caption: string) => {
      const type = (event: Event) => change(name, numberOrText(inputValue(event).trim()));
      return html`<label>${caption}<input type="text" inputmode="decimal" data-name=${name} aria-label="${label}: ${name}"
        .value=${this.refusal ? live(String(now[name])) : String(now[name])} @change=${type} />${name === "count" ? "values" : nothing}</label>`;
    };
    return html`<span data-side=${side}>${chooser}${box("from", "from")}${box("to", "to")}${box("count", "at")}
      <label class="check"><input type="checkbox" aria-label="${label}: log scale" .checked=${live(log)} @change=${() => change("log", !log)} />log</label></span>`;
  }

  private controls(summary: StudySummary): TemplateResult {
    const measures = [
      { name: "cost", label: "cost to tolerance" },
      { name: "success", label: "share that converges" },
      ...this.lab.kind.metrics.map(({ name, label }) => ({ name, label: `${label} at the end` })),
    ];
    return html`<div class="sweep-controls" role="group" aria-label="Sweep">
        ${this.range("x", summary)}${this.range("y", summary)}
        <span><label>show <select data-name="measure" @change=${(event: Event) => this.set({ measure: inputValue(event) })}>
          ${measures.map(({ name, label }) => option(name, label, summary.measure))}
        </select></label>${iconButton("close", "Remove the sweep", () => this.set(null))}</span>
      </div>
      ${this.refusal ? html`<p class="refusal" role="alert">${this.refusal}</p>` : nothing}`;
  }

  protected override content(summary: StudySummary): TemplateResult {
    const { lab, runner } = this;
    const { labels, curve, ranges } = summary;
    const curves =
      labels.length > 1
        ? html`<select class="bare" aria-label="Curve to sweep" @change=${(event: Event) => this.set({ curve: Number(inputValue(event)) })}>
            ${labels.map((label, index) => option(index, label, curve))}</select>`
        : nothing;
    const hint = html`<span class="aside">click to open a run</span>`;
    const figure = (family: boolean, extra: unknown) =>
      html`<bl-sweep-figure .lab=${lab} .runner=${runner} .summary=${summary} .family=${family} .extra=${extra}></bl-sweep-figure>`;
    const isMap = ranges.length > 1;
    return html`<div class="row" data-map=${isMap}>
        ${isMap ? nothing : figure(true, curves)}${figure(false, [isMap ? curves : nothing, hint, this.progress(summary)])}
      </div>
      ${lab.scenario.view.controls === "all" ? this.controls(summary) : nothing}`;
  }
}

customElements.define("bl-sweep", SweepPanel);
