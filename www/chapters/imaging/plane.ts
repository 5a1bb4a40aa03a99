/** The constrained example: the sets, the target, and each curve's path. A drag or the arrow keys move the target. */

import { html, type TemplateResult } from "lit";
import type { ConstrainedScene, RbirgFrame, TrailFrame } from "../../engine/tables.ts";
import { Camera, type Point, plus, pointsOf } from "../../figure/camera.ts";
import { axes, caption, circle, diamond, dots, label, type Mark, polygon } from "../../figure/marks.ts";
import { MovablePoint } from "../../figure/movable.ts";
import { formatPoint, Pane } from "../../figure/pane.ts";
import { pathMarks } from "../../figure/path.ts";
import { formatSteps, formatValue } from "../../ui/format.ts";

/** Each constraint's outline in the scene, its name, and a place on its edge for that name. */
const CONSTRAINTS: ["disc" | "diamond" | "half_plane", string, Point][] = [
  ["disc", "h₁", [-2.5, -1]],
  ["diamond", "h₂", [1.9, -0.7]],
  ["half_plane", "h₃", [2.7, 1.4]],
];

class ConstrainedPlane extends Pane {
  private readonly target: MovablePoint = new MovablePoint(this.drag, {
    name: "target",
    fit: (value) => Number(Math.min(Math.max(value, -this.reach), this.reach).toFixed(2)),
    stride: () => 0.1,
  });

  protected override get ready(): boolean {
    return super.ready && this.lab.kind.name === "constrained";
  }

  protected override get caption(): string {
    return "Plane";
  }

  /** X is the square that reaches this far from the origin. */
  private get reach(): number {
    return this.lab.scene<ConstrainedScene>()?.reach ?? 1;
  }

  override get camera(): Camera {
    return new Camera([0, 0, 1.04 * this.reach, 1.04 * this.reach], this.size);
  }

  protected override marks(camera: Camera, dark: boolean): Mark[] {
    const [{ lab }, target, scene] = [this, this.target.at, this.lab.scene<ConstrainedScene>()];
    if (!scene) return [];
    const outline = (points?: Float64Array) => polygon(pointsOf(points).map((point) => camera.pixel(point)));
    const [solution = target] = pointsOf(scene.solution);
    const path = (method: number) =>
      pathMarks(lab, camera, method, pointsOf(lab.frame<TrailFrame>(method)?.trail), { dark, dotted: false });
    return [
      ...axes(camera, "x"),
      { d: outline(scene.feasible), fill: "accent", tint: 0.13 },
      ...CONSTRAINTS.flatMap(([array, name, place]) => [
        { d: outline(scene[array]), stroke: "muted", opacity: 0.7 },
        caption(name, plus(camera.pixel(place), [0, 4]), { fill: "muted" }),
      ]),
      caption("feasible: f = 0", camera.pixel([-0.75, -0.4]), { fill: "muted", stroke: undefined }),
      { d: outline(scene.level), stroke: "text", dash: "1 4", opacity: 0.8 },
      ...this.methods.flatMap(path),
      { name: "ring", d: dots(camera, pointsOf(lab.frame<TrailFrame>()?.regularised), 8), stroke: "text", width: 1.3 },
      { d: diamond(camera.pixel(solution), 3.5), fill: "text" },
      ...label(camera, "x*", solution, plus(solution, [1, -1])),
      { name: "target", d: circle(camera.pixel(target), 5.5), fill: "text", stroke: "paper", width: 1.5 },
      ...label(camera, "target c", target, plus(target, [-1, -1])),
    ];
  }

  protected override describe(): string {
    const [frame, solution] = [this.lab.frame<RbirgFrame>(), pointsOf(this.lab.scene<ConstrainedScene>()?.solution)[0]];
    const now = frame ? ` After ${formatSteps(frame.step)} the iterate is ${formatPoint(pointsOf(frame.x)[0])}.` : "";
    const sets = "A disc, a diamond and a half-plane overlap in the feasible set.";
    return `${sets} The target is ${formatPoint(this.target.at)} and the solution ${formatPoint(solution)}.${now}`;
  }

  protected override render(): TemplateResult {
    return html`<section class="panel">
      <div class="heading"><h3>${this.caption}</h3><span class="aside">${this.target.movable ? "drag the target" : ""}</span>${this.exports()}</div>
      <div class="drawing-figure imaging-plane">${this.picture(this.camera, this.target.render())}</div>
      <p class="imaging-key">○ minimises f + ηg at η = ${formatValue(this.lab.frame<RbirgFrame>()?.eta)}. Dotted: where g = g(x*).</p>
    </section>`;
  }
}

customElements.define("bl-imaging-plane", ConstrainedPlane);
