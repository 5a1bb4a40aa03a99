/** The side column's controls for the user's data. */

import { html, nothing, type PropertyDeclarations, type TemplateResult } from "lit";
import type { DataScene, Param } from "../../engine/tables.ts";
import { askToShare } from "../../share/ask.ts";
import { fragmentOf } from "../../state/address.ts";
import type { Lab } from "../../state/lab.ts";
import type { Results, Settings } from "../../types.ts";
import { Component } from "../../ui/component.ts";
import { download } from "../../ui/download.ts";
import { optionsOf, segments } from "../../ui/field.ts";
import { icon } from "../../ui/icons.ts";
import { drafts, openDataDialog } from "./drafts.ts";
import { formatSize, RELATIONS } from "./words.ts";

/** Whether the author lets the reader bring data. */
export function takesData(lab: Lab): boolean {
  return lab.offers("problem.kind") || (lab.kind.name === "data" && lab.offers("problem.a"));
}

export function dataControl(lab: Lab, param: Param): unknown {
  const dialog = html`<bl-data-dialog-place .lab=${lab}></bl-data-dialog-place>`;
  if (param.name === "kind")
    return html`<bl-race-kind data-name="kind" .lab=${lab} .param=${param}></bl-race-kind>${dialog}`;
  if (lab.kind.name !== "data") return undefined;
  if (param.name === "a")
    return html`<bl-data-summary .lab=${lab}></bl-data-summary>${lab.offers("problem.kind") ? nothing : dialog}`;
  if (param.name !== "relation" || lab.scenario.problem.sets) return undefined;
  const { relation } = lab.scenario.problem;
  const isEach = RELATIONS.every(([name]) => name !== relation);
  const pick = (name: string) => {
    // A plain "=" would give way to a file's own column of relations.
    const rows = lab.scene<DataScene>()?.has_relations && lab.scene<DataScene>()?.rows;
    return lab.edit({ "problem.relation": rows && name === "=" ? [[name, rows]] : name });
  };
  return html`<div class="field data-relation" data-name="relation" data-hint=${param.help}>
    <span class="caption">${isEach ? "Row by row; make all" : param.label}</span>
    ${segments("data-relation", param.label, RELATIONS as [string, string][], isEach ? undefined : String(relation), pick)}
  </div>`;
}

/** The kinds of problem. "Your data" goes back to the last data, or asks for some. */
class Kinds extends Component {
  static override properties: PropertyDeclarations = { ...Component.properties, param: {} };
  declare param: Param;
  private lastData?: Settings;

  protected override dependencies(): unknown[] {
    return [this.lab.scenario, drafts.get(this.lab), this.lab.error];
  }

  private pick(kind: string): void {
    const { lab } = this;
    if (lab.kind.name === "data") this.lastData = lab.scenario.problem;
    if (kind !== "data") void lab.edit({ "problem.kind": kind });
    else if (this.lastData) void lab.edit({ problem: this.lastData });
    else void openDataDialog(lab);
  }

  protected override render(): TemplateResult {
    const { label, help } = this.param;
    const value = drafts.has(this.lab) ? "data" : this.lab.kind.name;
    return html`<div class="field choice" data-hint=${help}>${segments("race-kind", label, optionsOf(this.param), value, (kind) => this.pick(kind))}</div>`;
  }
}

/** What is loaded, and the ways out for it and for its solution. */
class Summary extends Component {
  protected override dependencies(): unknown[] {
    const { scenario, run, selected } = this.lab;
    return [scenario, run.scene, run.finished, selected];
  }

  private fitsLink(): boolean {
    try {
      return fragmentOf(this.lab) !== "";
    } catch {
      return false;
    }
  }

  /** One number a line and no heading, which every program reads. */
  private save(): void {
    const { x = [] } = (JSON.parse(this.lab.run.traces.summary(true)) as Results).methods[this.lab.selected] ?? {};
    download("solution.csv", `${x.join("\n")}\n`, "text/csv");
  }

  protected override render(): unknown {
    const { lab } = this;
    const { problem } = lab.scenario;
    if (problem.kind !== "data") return nothing;
    const { rows = 0, cols = 0, entries = null } = lab.scene<DataScene>() ?? {};
    const outcome = lab.run.finished ? lab.run.standings.methods[lab.selected] : undefined;

    const canSolve = problem.reference === "given" && !problem.sets && lab.offers("problem.reference");
    const solve = html`<p><button class="link" data-action="solve" @click=${() => lab.edit({ "problem.reference": "shortest" })}>Solve it first, and examine it</button></p>`;
    const tooBig = html`<p class="muted data-too-big">Too big for a link.
      <button class="link" @click=${() => askToShare(this, "file")}>Share it as one HTML file</button></p>`;
    return html`<div class="data-summary" data-name="a">
      <p><b>${problem.name || "Your matrix"}</b> <span class="muted">${rows ? formatSize({ rows, cols, entries }) : "reading…"}</span></p>
      <button data-action="change" @click=${() => openDataDialog(lab)}>View or change…</button>
      <button data-action="solution" title="The last iterate of ${lab.run.descriptions[lab.selected]?.label ?? ""}, as CSV"
        ?disabled=${!outcome || outcome.status === "diverged"} @click=${this.save}>${icon("download")}Solution</button>
      ${canSolve ? solve : nothing}
      ${this.fitsLink() ? nothing : tooBig}
    </div>`;
  }
}

customElements.define("bl-race-kind", Kinds);
customElements.define("bl-data-summary", Summary);
