/** The simplex as a triangle. Its corners are the first expert, the second, and all the others together. */

import { html, nothing, type TemplateResult } from "lit";
import type { SimplexFrame } from "../../engine/tables.ts";
import { between, Camera, type Point, plus, pointsOf } from "../../figure/camera.ts";
import { caption, dots, label, type Mark, polygon, trail } from "../../figure/marks.ts";
import { Pane } from "../../figure/pane.ts";
import { pathMarks } from "../../figure/path.ts";
import { formatCount, formatSteps, formatValue } from "../../ui/format.ts";

const CORNERS: [Point, Point, Point] = [
  [0.5, Math.sqrt(0.75)],
  [0, 0],
  [1, 0],
];

const LEVELS = 8;

const DIMENSIONS = { x: { setting: "problem.experts", values: [3, 10, 30, 100, 300, 1000, 3000] }, measure: "regret" };

/** The place of the weights whose first two are these. */
const placeOf = ([first, second]: Point): Point =>
  plus(plus(CORNERS[2], plus(CORNERS[0], CORNERS[2], -1), first), plus(CORNERS[1], CORNERS[2], -1), second);

class Triangle extends Pane {
  protected override get ready(): boolean {
    return super.ready && this.lab.kind.name === "simplex";
  }

  protected override get caption(): string {
    return "Weights";
  }

  override get camera(): Camera {
    // The corners' labels need the same room however low the figure is.
    const { height } = this.size;
    return new Camera([0.5, 0.43, 0.6, Math.max(0.56, (0.44 * height) / Math.max(height - 52, 1))], this.size);
  }

  private get losses(): number[] {
    const { first_loss, second_loss, other_loss } = this.lab.scenario.problem;
    return [first_loss, second_loss, other_loss].map(Number);
  }

  /** The lines of equal mean loss. */
  private levels(camera: Camera): string {
    const { losses } = this;
    const [least, most] = [Math.min(...losses), Math.max(...losses)];
    const line = (_: unknown, index: number) => {
      const level = least + ((most - least) * (index + 0.5)) / LEVELS;
      const crossings = CORNERS.flatMap((corner, side) => {
        const [from = 0, to = 0] = [losses[side], losses[(side + 1) % 3]];
        return from < level !== to < level
          ? [between(corner, CORNERS[(side + 1) % 3] as Point, (level - from) / (to - from))]
          : [];
      });
      return trail(camera, crossings).d;
    };
    return Array.from({ length: LEVELS }, line).join("");
  }

  protected override marks(camera: Camera, dark: boolean): Mark[] {
    const { lab, losses } = this;
    const experts = Number(lab.scenario.problem.experts);
    const names = ["expert 1", "expert 2", experts === 3 ? "expert 3" : `the other ${formatCount(experts - 2)}`];
    const corner = (at: Point, index: number): Mark => {
      const [left, top] = camera.pixel(at);
      const isBest = losses[index] === Math.min(...losses);
      // Under a small triangle the two lower names would meet, so they run outwards.
      const isSmall = camera.scale < 220;
      const anchor = (isSmall ? (["middle", "end", "start"] as const) : (["middle", "start", "end"] as const))[index];
      return caption(
        `${names[index]}: loss ${formatValue(losses[index])}`,
        [left + ([0, -14, 14][index] ?? 0) * (isSmall ? -3 : 1), top + (index === 0 ? -11 : 20)],
        { anchor, fill: isBest ? "text" : "muted" },
      );
    };
    const start = placeOf([1 / experts, 1 / experts]);
    return [
      {
        name: "simplex",
        d: polygon(CORNERS.map((at) => camera.pixel(at))),
        stroke: "muted",
        fill: "muted",
        tint: 0.05,
        width: 1.2,
      },
      { name: "levels", d: this.levels(camera), stroke: "line" },
      ...CORNERS.map(corner),
      ...this.methods.flatMap((method) =>
        pathMarks(lab, camera, method, pointsOf(lab.frame<SimplexFrame>(method)?.trail).map(placeOf), { dark }),
      ),
      { name: "start", d: dots(camera, [start], 4.5), fill: "text", stroke: "paper", width: 1.5 },
      ...label(camera, "start", start, CORNERS[0]),
    ];
  }

  protected override describe(): string {
    const { lab } = this;
    const paths = this.methods.flatMap((method) => {
      const { x: [first, second] = [], step = 0 } = lab.frame<SimplexFrame>(method) ?? {};
      return `${lab.run.descriptions[method]?.label} gives expert 1 the weight ${formatValue(first)} and expert 2 ${formatValue(second)} after ${formatSteps(step)}`;
    });
    return `The simplex as a triangle. ${paths.join(". ")}.`;
  }

  protected override render(): TemplateResult {
    const { lab } = this;
    const { controls, sweep } = lab.scenario.view;
    const compare = () => lab.edit({ "view.sweep": DIMENSIONS }, { instant: true });
    return html`<section class="panel">
      <div class="heading"><h3>${this.caption}</h3><span class="aside">with lines of equal loss${this.lab.scenario.trials > 1 ? ", first trial" : ""}</span>${this.exports()}</div>
      <div class="drawing-figure simplex-figure">${this.picture(this.camera)}</div>
      ${controls === "all" && !sweep && lab.shows("sweep") ? html`<p><button class="link" data-action="dimensions" @click=${compare}>How does the gap grow with the dimension?</button></p>` : nothing}
    </section>`;
  }
}

customElements.define("bl-triangle", Triangle);
