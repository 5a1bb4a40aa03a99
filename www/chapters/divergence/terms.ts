/** A picture's numbers as bars: the two directions of a divergence, or the terms that add up to one. */

import { html, nothing, type TemplateResult } from "lit";
import { Component } from "../../ui/component.ts";
import { formatValue } from "../../ui/format.ts";
import { math, prose } from "../../ui/math.ts";
import { figureOf, termColors } from "./pane.ts";

const NAMES = [
  "D(y, x)",
  "D(x, y)",
  "D(y, p)",
  "D(p, x)",
  "\\langle\\nabla\\psi(p) - \\nabla\\psi(x),\\, y - p\\rangle",
];

class Terms extends Component {
  protected override get ready(): boolean {
    return super.ready && this.lab.kind.name === "divergence";
  }

  protected override dependencies(): unknown[] {
    return [this.lab.scenario, this.lab.selected, this.lab.dark];
  }

  private swap(): void {
    const { from_x = 0, to_x = 0 } = this.lab.scenario.problem;
    void this.lab.edit({ "problem.from_x": to_x, "problem.to_x": from_x }, { instant: true });
  }

  private verdict([forward = 0, reverse = 0, , , cross]: number[]): string {
    const { picture } = this.lab.scenario.problem;
    if (cross === undefined) {
      if (Math.abs(forward - reverse) <= 1e-9 * forward)
        return "Here the two directions agree. Only under Energy do they always.";
      return `One direction is ${formatValue(Math.max(forward / reverse, reverse / forward))} times the other, so $D$ is no distance in the usual sense.`;
    }
    if (picture === "three_points")
      return "The first three always add up to the last. The cross term has either sign, as a cosine does.";
    return cross === 0
      ? "The cross term is zero, so this is Pythagoras’ theorem exactly. On a line it always is."
      : "The cross term is never negative for a $y$ in the set. So the projection brings $x$ nearer to $y$ by at least $D(p, x)$.";
  }

  protected override render(): TemplateResult {
    const { lab } = this;
    const raw = [...figureOf(lab).terms];
    const terms = raw.map((term) => (Math.abs(term) < 1e-9 * Math.max(...raw) ? 0 : term));
    const isSum = terms.length > 2;
    // Each bar of a sum begins where the one before it ends.
    const order = isSum ? [2, 3, 4, 0] : [0, 1];
    const ends = order.map((term, row) => {
      const from = isSum && term !== 0 ? order.slice(0, row).reduce((sum, own) => sum + (terms[own] ?? 0), 0) : 0;
      return [from, from + (terms[term] ?? 0)];
    });
    const most = Math.max(...ends.flat(), 1e-300);
    const bar = (term: number, row: number) => {
      const [from = 0, to = 0] = (ends[row] ?? []).map((end) => (100 * end) / most);
      const style = `margin-left:${Math.min(from, to)}%;width:${Math.abs(to - from)}%;color:${termColors(lab)[term]}`;
      const sign = isSum && row > 0 ? (term === 0 ? "{}= " : "{}+ ") : "";
      return html`<div class="term" data-term=${term}>${math(sign + NAMES[term])}<output aria-live="off">${formatValue(terms[term])}</output>
        <span class="track"><span class="bar" ?data-negative=${to < from} .style=${style}></span></span></div>`;
    };
    const swap = html`<button data-action="swap" @click=${this.swap}>Swap x and y</button>`;
    return html`<section class="panel terms">
      <div class="heading"><h3>${isSum ? "The terms add up" : "Both directions"}</h3></div>
      ${order.map(bar)}<p>${prose(this.verdict(terms))}</p>
      ${lab.scenario.problem.picture === "gap" && lab.offers("problem.from_x") && lab.offers("problem.to_x") ? swap : nothing}
    </section>`;
  }
}

customElements.define("bl-terms", Terms);
