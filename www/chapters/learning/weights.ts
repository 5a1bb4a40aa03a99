/** All the training digits' weights: right labels above the axis, wrong ones below. */

import { html } from "lit";
import type { CleaningFrame } from "../../engine/tables.ts";
import { CanvasFigure } from "../../figure/canvas.ts";
import type { Mark } from "../../figure/marks.ts";
import { formatCount } from "../../ui/format.ts";
import { FONT, label } from "./marks.ts";

const sum = (counts: Float64Array) => counts.reduce((total, count) => total + count, 0);

class Weights extends CanvasFigure {
  protected override get caption(): string {
    return "Weights";
  }

  private get histograms(): [name: string, counts: Float64Array][] {
    const { right, wrong } = this.lab.frame<CleaningFrame>() ?? {};
    return right && wrong ? Object.entries({ right, wrong }) : [];
  }

  protected override get arrived(): boolean {
    return this.histograms.length > 0;
  }

  protected override marks(width: number, height: number): Mark[] {
    const { histograms } = this;
    const [left, span, room] = [52, width - 64, height - FONT - 12];
    // Each side gets the room that its tallest bar needs, and at least enough for its name.
    const [up = 0, down = 0] = histograms.map(([, counts]) => Math.max(...counts));
    const least = 1.5 * FONT;
    const axis = Math.min(Math.max((room * up) / (up + down), least), room - least);
    const scale = Math.min(axis / up, (room - axis) / down);
    const side = ([name, counts]: [string, Float64Array], below: number): Mark[] => {
      const ink = below ? "bad" : "accent";
      const pitch = span / counts.length;
      const bar = (count: number, bin: number): Mark[] => {
        const [x, tall] = [left + bin * pitch + 1, count > 0 ? Math.max(count * scale, 1) : 0];
        const range = [bin, bin + 1].map((edge) => (edge / counts.length).toFixed(2)).join(" and ");
        const note = `${formatCount(count)} ${name} labels weigh between ${range}`;
        return [
          { fill: ink, box: { x, y: below ? axis + 1 : axis - tall, width: pitch - 2, height: tall } },
          {
            box: { x: x - 1, y: below ? axis : 0, width: pitch, height: below ? height - axis : axis },
            note,
          },
        ];
      };
      return [label(name, left - 6, axis + (below ? FONT + 2 : -5), "end", ink), ...[...counts].flatMap(bar)];
    };
    return [
      { fill: "muted", box: { x: left, y: axis, width: span, height: 1 } },
      ...histograms.flatMap(side),
      ...[0, 0.25, 0.5, 0.75, 1].map((tick) => label(String(tick), left + tick * span, height - 6, "middle")),
    ];
  }

  protected override heading(): unknown {
    const { run, selected } = this.lab;
    return html`<h3>Weights</h3><span class="aside">of right and wrong labels, ${run.descriptions[selected]?.label}</span>`;
  }

  protected override describe(): string {
    const parts = this.histograms.map(
      ([name, counts]) =>
        `${formatCount(sum(counts.subarray(0, counts.length / 2)))} of ${formatCount(sum(counts))} ${name} labels weigh less than a half.`,
    );
    return ["A histogram of the weights.", ...parts].join(" ");
  }
}

customElements.define("bl-weights", Weights);
