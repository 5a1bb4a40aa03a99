/** The dual point z of the selected method, with the dead zone of ℓ1+ℓ2. */

import { html, type TemplateResult } from "lit";
import { around, type Bounds, Camera, type Point } from "../../figure/camera.ts";
import { arrow, axes, type Box, caption, type Mark } from "../../figure/marks.ts";
import { formatPoint } from "../../figure/pane.ts";
import type { Settings } from "../../types.ts";
import { curveColor } from "../../ui/swatch.ts";
import { GeometryPane } from "./part.ts";
import { playedMarks } from "./paths.ts";

const MIRRORS: Record<string, string> = {
  energy: "x = z",
  sparse: "x = shrink(z)",
  entropy: "x = exp z",
  simplex: "x = softmax z",
};

/** The pane does not follow a dual point that runs off further than this. */
const FARTHEST = 1e4;

class Dual extends GeometryPane {
  /** The axes hold still during a drag. */
  private held?: Bounds;

  protected override get caption(): string {
    return "Dual point";
  }

  /** The dead zone's λ; zero where there is none. */
  private get lambda(): number {
    const { kernel, lambda } = this.state.method;
    return kernel === "sparse" ? Number(lambda) : 0;
  }

  /** Dual points can be compared only under one kernel. */
  protected override get methods(): number[] {
    const nameOf = ({ kernel = "energy", lambda, p, kernel_formula, constants }: Partial<Settings> = {}) => {
      const settings = { sparse: lambda, lp: p, fractional_power: p, formula: [kernel_formula, constants] };
      return JSON.stringify([kernel, settings[kernel as keyof typeof settings]]);
    };
    return this.state.shown.filter((method) => nameOf(this.lab.scenario.methods[method]) === nameOf(this.state.method));
  }

  override get camera(): Camera {
    if (!this.held || !this.lab.dragging) {
      const { paths } = this.state;
      const reach = Math.max(1.25 * this.lambda, 0.5);
      const near = (z: Point) => Math.hypot(...z) < FARTHEST + 2 * reach;
      const points = this.methods.flatMap((method) => paths[method]?.z.filter(near) ?? []);
      this.held = around([[-reach, -reach], [reach, reach], ...points], 1.25, 1);
    }
    return new Camera(this.held, this.size);
  }

  private deadZone(camera: Camera): Mark[] {
    const { lambda } = this;
    if (lambda === 0) return [];
    const { width, height } = camera.size;
    const [[left, top], [right, bottom]] = [camera.pixel([-lambda, lambda]), camera.pixel([lambda, -lambda])];
    const band = (box: Box): Mark => ({ name: "dead-zone", box, fill: "accent", tint: 0.11 });
    const small: Mark = { fill: "accent", size: 11, stroke: undefined };
    return [
      band({ x: left, y: 0, width: right - left, height }),
      band({ x: 0, y: top, width, height: bottom - top }),
      caption("x₁ = 0", [(left + right) / 2, 12], small),
      caption("x₂ = 0", [width - 4, bottom - 5], { ...small, anchor: "end" }),
    ];
  }

  protected override marks(camera: Camera, dark: boolean): Mark[] {
    const { state, lab } = this;
    const marks = [...this.deadZone(camera), ...axes(camera, "z")];
    marks.push(...this.methods.flatMap((method) => playedMarks(state, camera, method, "z", dark)));
    const { k = 0, stage } = state.stepping ?? {};
    const [from, to] = state.path.z.slice(k, k + 2);
    if (stage === state.path.stages.length - 1 && from && to)
      marks.push(arrow(camera, from, to, curveColor(lab, lab.selected, dark), 2.2, "dual-step"));
    return marks;
  }

  protected override describe(): string {
    const z = this.state.played(this.lab.selected, "z").at(-1) as Point;
    const dead = ["x₁", "x₂"].filter((_, axis) => Math.abs(z[axis] as number) <= this.lambda).join(" and ");
    const zone =
      this.lambda > 0
        ? ` The dead zone reaches ${this.lambda} from each axis, and holds ${dead || "nothing"} at zero.`
        : "";
    return `The dual point is at ${formatPoint(z)}.${zone}`;
  }

  protected override render(): TemplateResult {
    // A method with no kernel is Euclidean.
    const named = MIRRORS[String(this.state.method.kernel ?? "energy")] ?? "z = θ′(x)";
    const mirror = this.lambda > 0 ? `dead zone ±${this.lambda}` : named;
    return html`<section class="panel">
      <div class="heading"><h3>${this.caption}</h3><span class="aside">${mirror}</span>${this.exports()}</div>
      <div class="drawing-figure">${this.picture(this.camera)}</div>
    </section>`;
  }
}

customElements.define("bl-dual", Dual);
