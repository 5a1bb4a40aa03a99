/** The selected method's iterate against the planted signal. It draws the arrays `x` and `truth`. */

import { html } from "lit";
import type { Drawing } from "../engine/engine.ts";
import type { Iterate, Planted } from "../engine/tables.ts";
import type { Lab } from "../state/lab.ts";
import { formatCount, formatSteps, formatValue } from "./format.ts";
import { Plot, type Spot } from "./plot.ts";

export function signalPanel(lab: Lab): unknown[] {
  return lab.shows("signal") ? [html`<bl-signal .lab=${lab}></bl-signal>`] : [];
}

class Signal extends Plot {
  protected override readonly showsResults = true;

  protected override get caption(): string {
    return "Signal";
  }

  private get x(): Float64Array | undefined {
    return this.lab.frame<Iterate>()?.x;
  }

  private get truth(): Float64Array | undefined {
    return this.lab.scene<Planted>()?.truth;
  }

  protected override inputs(): unknown[] {
    return [this.x, this.truth, this.lab.selected, this.lab.scenario.methods.length];
  }

  protected override figure(): Drawing | undefined {
    const { x, truth, lab } = this;
    return x && lab.run.traces.signal(lab.selected, x, truth);
  }

  protected override heading(): unknown {
    const { lab } = this;
    const trial = lab.scenario.trials > 1 ? ", first trial" : "";
    return html`<h3>Signal</h3><span class="aside">● ${lab.run.descriptions[lab.selected]?.label}${this.truth ? `  ○ ${(lab.scenario.problem.reference ?? "given") === "given" ? "true x" : "reference"}` : ""}${trial}</span>`;
  }

  protected override describe(): string {
    const { x, truth } = this;
    if (!x) return "The iterate, which has not arrived yet.";
    const nonzeros = (values: Float64Array) =>
      formatCount(values.reduce((count, value) => count + Number(value !== 0), 0));
    const planted = truth ? ` The true x has ${nonzeros(truth)}.` : "";
    return `The iterate after ${formatSteps(this.lab.frame()?.step ?? 0)} has ${nonzeros(x)} nonzero entries out of ${formatCount(x.length)}.${planted}`;
  }

  protected override readout(spot: Spot): unknown {
    const index = Math.round(spot.x) - 1;
    const [value, planted] = [this.x?.[index], this.truth?.[index]];
    return (
      value !== undefined &&
      `Entry ${index + 1}: ${formatValue(value)}${planted === undefined ? "" : `, true ${formatValue(planted)}`}`
    );
  }
}

customElements.define("bl-signal", Signal);
