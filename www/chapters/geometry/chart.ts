/** A plot that is tied to the panes: pointing at a step rings its iterates there, and a click goes to it. */

import { html } from "lit";
import type { Lab } from "../../state/lab.ts";
import { seekStep } from "../../state/playing.ts";
import { Chart, charts } from "../../ui/chart.ts";
import type { Spot } from "../../ui/plot.ts";
import { stateOf } from "./state.ts";

export function linkedCharts(lab: Lab): unknown[] {
  return charts(lab).map((_, index) => html`<bl-linked-chart .lab=${lab} .index=${index}></bl-linked-chart>`);
}

class LinkedChart extends Chart {
  private pointed?: number;

  protected override pick({ x }: Spot): void {
    seekStep(this.lab, Math.round(x / this.lab.run.traces.stepLength(this.lab.selected)));
  }

  protected override updated(): void {
    super.updated();
    if (this.spot?.x === this.pointed) return;
    this.pointed = this.spot?.x;
    stateOf(this.lab).pointed = this.pointed;
    this.lab.notify();
  }
}

customElements.define("bl-linked-chart", LinkedChart);
