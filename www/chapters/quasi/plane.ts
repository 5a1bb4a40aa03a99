/** The run in the plane, with its key. The pointer and the arrow keys move the start. */

import { html, nothing, type TemplateResult } from "lit";
import type { QuasiFrame, QuasiScene } from "../../engine/tables.ts";
import { Camera, pointsOf } from "../../figure/camera.ts";
import { type Mark, renderMark } from "../../figure/marks.ts";
import { MovablePoint } from "../../figure/movable.ts";
import { formatPoint, Pane } from "../../figure/pane.ts";
import { formatCount, formatSteps, formatValue } from "../../ui/format.ts";
import { curveColor } from "../../ui/swatch.ts";
import { looks, pictureMarks } from "./picture.ts";

/** The pixels left of the box and below it, for its scales. */
const MARGINS = { left: 24, below: 14 };

class QuasiPlane extends Pane {
  private readonly start: MovablePoint = new MovablePoint(this.drag, {
    name: "start",
    fit: (value) => {
      const [low = 0, high = 1] = this.lab.scene<QuasiScene>()?.box ?? [];
      return Math.min(Math.max(Number(value.toFixed(3)), low), high);
    },
    stride: () => 0.02,
  });

  protected override get ready(): boolean {
    return this.lab.current?.run.scenario.problem.kind === "quasi";
  }

  protected override get caption(): string {
    return "Plane";
  }

  override get camera(): Camera {
    const { size } = this;
    const side = Math.max(Math.min(size.width - MARGINS.left, size.height - MARGINS.below), 1);
    const [left, below] = [MARGINS.left / side / 2, MARGINS.below / side / 2];
    return new Camera([0.5 - left, 0.5 - below, 0.5 + left, 0.5 + below], size);
  }

  protected override marks(camera: Camera, dark: boolean): Mark[] {
    return pictureMarks(this.lab, camera, this.methods, this.start.at, dark);
  }

  private tally(): string {
    const { drawn = 0, violated = 0 } = this.lab.frame<QuasiFrame>() ?? {};
    return `${formatCount(drawn)} drawn, ${formatCount(violated)} violated`;
  }

  protected override describe(): string {
    const { lab } = this;
    const paths = this.methods.flatMap((method) => {
      const frame = lab.frame<QuasiFrame>(method);
      if (!frame) return [];
      const place = `${lab.run.descriptions[method]?.label} is at ${formatPoint(pointsOf(frame.x)[0])}`;
      return `${place} after ${formatSteps(frame.step)}, with a worst violation of ${formatValue(frame.error)}`;
    });
    const planted = `The feasible set lies about ${formatPoint(pointsOf(lab.scene<QuasiScene>()?.truth)[0])}`;
    return `${[planted, `Constraints: ${this.tally()}`, `The start is ${formatPoint(this.start.at)}`, ...paths].join(". ")}.`;
  }

  /** A click puts the start there too. A finger must be free to scroll the page, so it does that only with a tap. */
  private place(event: PointerEvent): void {
    const { start, drag } = this;
    if (!start.movable || event.button !== 0 || (event.type === "pointerup") !== (event.pointerType === "touch"))
      return;
    if ((event.target as Element).closest("[data-handle]") || this.lab.dragging) return;
    start.put(this.camera.place(drag.pixelOf(event)));
    if (event.type === "pointerup") this.lab.release();
    else drag.grab(event, (point) => start.put(point));
    event.preventDefault();
    this.querySelector<SVGElement>("[data-handle]")?.focus({ preventScroll: true });
  }

  private key(): TemplateResult {
    const { lab } = this;
    const look = looks(curveColor(lab, lab.selected));
    const entry = (mark: Mark, text: string, d = "M1 7H19") =>
      html`<li><svg viewBox="0 0 20 14" aria-hidden="true" stroke-linecap="round">${renderMark({ ...mark, d })}</svg>${text}</li>`;
    return html`<ul class="quasi-key">
      ${entry(look.feasible, "feasible set")}${entry(look.met, "last draw: met")}${entry(look.broken, "violated")}
      ${entry(look.ball, "kernel’s ball", "M4 7a6 6 0 1 0 0-.1")}
      ${lab.scenario.problem.family === "sensors" ? entry(look.stations, "sensors") : nothing}
    </ul>`;
  }

  protected override render(): TemplateResult {
    const { movable } = this.start;
    const help = movable ? "Click, drag or use the arrow keys to move the start." : nothing;
    return html`<section class="panel">
      <div class="heading">
        <h3>${this.caption}</h3>
        <span class="aside">constraints: ${this.tally()}${this.lab.scenario.trials > 1 ? ", first trial" : ""}</span>
        ${this.exports()}
      </div>
      <div class="drawing-figure quasi-figure ${movable ? "quasi-movable" : ""}" title=${help} @pointerdown=${this.place} @pointerup=${this.place}>
        ${this.picture(this.camera, this.start.render())}
      </div>
      ${this.key()}
    </section>`;
  }
}

customElements.define("bl-quasi-plane", QuasiPlane);
