/** A mirror step, in the primal space or in the dual. The same rulings in both show how ∇ψ stretches the plane. */

import type { PropertyDeclarations, TemplateResult } from "lit";
import { between, Camera, type Point, plus, pointsOf } from "../../figure/camera.ts";
import { arrow, axes, label, type Mark, trail } from "../../figure/marks.ts";
import { formatPoint, Pane } from "../../figure/pane.ts";
import { DivergencePane, domainMarks, type Figure, figureOf, namedPoint, placeOf, termColors } from "./pane.ts";

class Mirror extends DivergencePane {
  static override properties: PropertyDeclarations = { ...Pane.properties, isDual: {} };
  declare isDual: boolean;
  private figure!: Figure;

  protected override get pictures(): string[] {
    return ["mirror_step"];
  }

  protected override get caption(): string {
    return this.isDual ? "Dual space" : "Primal space";
  }

  /** −g. */
  private get pull(): Point {
    const { pull_x, pull_y } = this.lab.scenario.problem;
    return [Number(pull_x), Number(pull_y)];
  }

  override get camera(): Camera {
    const points = (): Point[] => {
      const { x, y, x_dual, y_dual } = figureOf(this.lab);
      if (!this.isDual) return [[-0.1, -0.1], [1.05, 1.05], placeOf(x), placeOf(y), plus(placeOf(x), this.pull)];
      return [x_dual, y_dual].map(placeOf).flatMap((z) => [plus(z, [-0.6, -0.6]), plus(z, [0.6, 0.6])]);
    };
    return new Camera(this.steady(points), this.size);
  }

  private rulings(camera: Camera): Mark {
    const { width, height } = camera.size;
    const pixels = pointsOf(this.figure.rulings).map((pair) =>
      camera.pixel([pair[Number(this.isDual)] ?? 0, pair[Number(this.isDual)] ?? 0]),
    );
    const lines = pixels.map(
      ([left, top]) =>
        (Math.abs(left) < 1e4 ? `M${left} 0V${height}` : "") + (Math.abs(top) < 1e4 ? `M0 ${top}H${width}` : ""),
    );
    return { name: "rulings", d: lines.join(""), stroke: "line", width: 0.8 };
  }

  protected override marks(camera: Camera, dark: boolean): Mark[] {
    const [{ figure }, [color = ""]] = [this, termColors(this.lab, dark)];
    const [from, to] = (this.isDual ? [figure.x_dual, figure.y_dual] : [figure.x, figure.y]).map(placeOf) as [
      Point,
      Point,
    ];
    if (this.isDual)
      return [
        this.rulings(camera),
        ...axes(camera, "z"),
        arrow(camera, from, to, color, 2.4, "dual-step"),
        ...label(camera, "2. step by −t g", between(from, to, 0.5), plus(from, [0, -9]), color),
        ...namedPoint(camera, "1. z = ∇ψ(x)", from, to, false),
        ...namedPoint(camera, "z − t g", to, from, false),
      ];
    const tip = plus(from, this.pull);
    return [
      ...domainMarks(camera, figure),
      this.rulings(camera),
      ...axes(camera, "x"),
      arrow(camera, from, tip, "muted", 1.6, "gradient"),
      ...label(camera, "−g", tip, from, "muted"),
      { name: "way", d: trail(camera, pointsOf(figure.way)).d, stroke: color, width: 2.4 },
      ...namedPoint(camera, "x", from, to),
      ...namedPoint(camera, "3. back to y", to, plus(from, [0, -9]), false),
    ];
  }

  protected override describe(): string {
    const { x, y, x_dual, y_dual } = this.figure;
    const [from, to] = (this.isDual ? [x_dual, y_dual] : [x, y]).map((point) => formatPoint(placeOf(point)));
    return `The ${this.isDual ? "dual point goes straight" : "point goes"} from ${from} to ${to}.`;
  }

  protected override render(): TemplateResult {
    const { camera } = this;
    this.figure = figureOf(this.lab, camera.bounds(20));
    if (this.isDual) return this.framed(camera, undefined, "the same rulings, as ∇ψ maps them");
    const x = placeOf(this.figure.x);
    const handles = [
      this.handle("pull", "tip of −g", plus(x, this.pull), [], { origin: x }),
      this.handle("from", "point x", x, this.figure.ends),
    ];
    return this.framed(camera, handles, "drag x, or the tip of −g");
  }
}

customElements.define("bl-mirror", Mirror);
