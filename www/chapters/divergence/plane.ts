/** In the plane: three points with the kernel's balls through them, or a projection onto a set. */

import type { TemplateResult } from "lit";
import { between, Camera, type Point } from "../../figure/camera.ts";
import { axes, caption, circle, type Mark, trail } from "../../figure/marks.ts";
import { formatPoint } from "../../figure/pane.ts";
import {
  DivergencePane,
  domainMarks,
  type Figure,
  figureOf,
  namedPoint,
  outline,
  placeOf,
  termColors,
} from "./pane.ts";

class ThreePoints extends DivergencePane {
  private figure!: Figure;

  protected override get pictures(): string[] {
    return ["three_points", "projection"];
  }

  private get isProjection(): boolean {
    return this.lab.scenario.problem.picture === "projection";
  }

  protected override get caption(): string {
    return this.isProjection ? "A Bregman projection" : "Three points";
  }

  private get setPlace(): Point {
    const { set_x, set_y } = this.lab.scenario.problem;
    return [Number(set_x), Number(set_y)];
  }

  override get camera(): Camera {
    const points = (): Point[] => {
      const { x, y, p } = figureOf(this.lab);
      return [[-0.15, -0.15], [1.15, 1.15], ...[x, y, p].map(placeOf), ...(this.isProjection ? [this.setPlace] : [])];
    };
    return new Camera(this.steady(points), this.size);
  }

  private setMarks(camera: Camera): Mark[] {
    const at = camera.pixel(this.setPlace);
    return [
      { name: "set", d: outline(camera, this.figure.set), fill: "muted", tint: 0.12, stroke: "muted", width: 1.4 },
      { d: circle(at, 8.5), fill: "paper", stroke: "muted" },
      caption("C", [at[0], at[1] + 3.8], { size: 10.5, fill: "muted", stroke: undefined }),
    ];
  }

  protected override marks(camera: Camera, dark: boolean): Mark[] {
    const [{ figure }, [whole, , first, second]] = [this, termColors(this.lab, dark)];
    const [x, y, p] = [figure.x, figure.y, figure.p].map(placeOf) as [Point, Point, Point];
    const middle = between(between(x, y, 0.5), p, 1 / 3);
    const term = (name: "whole" | "first" | "second", text: string, from: Point, to: Point, color = ""): Mark[] => {
      // Each name stands outside the triangle, clear of the other two.
      const [[left, top], [centreLeft, centreTop]] = [camera.pixel(between(from, to, 0.5)), camera.pixel(middle)];
      const [[fromLeft, fromTop], [toLeft, toTop]] = [camera.pixel(from), camera.pixel(to)];
      const length = Math.hypot(toLeft - fromLeft, toTop - fromTop) || 1;
      const [across, down] = [(toTop - fromTop) / length, (fromLeft - toLeft) / length];
      const side = Math.sign(across * (left - centreLeft) + down * (top - centreTop)) || 1;
      return [
        {
          name: `ball-${name}`,
          d: outline(camera, figure[name]),
          stroke: color,
          fill: color,
          tint: 0.05,
          width: 1.1,
          opacity: 0.75,
        },
        { d: trail(camera, [from, to]).d, stroke: color, width: 2.4 },
        caption(text, [left + 26 * side * across, top + 4 + 13 * side * down], { fill: color }),
      ];
    };
    const hasThird = figure.p.length > 0;
    const terms = [
      ...term("whole", "D(y, x)", x, y, whole),
      ...(hasThird ? [...term("second", "D(p, x)", x, p, second), ...term("first", "D(y, p)", p, y, first)] : []),
    ];
    return [
      ...domainMarks(camera, figure),
      ...axes(camera, "x"),
      ...(this.isProjection ? this.setMarks(camera) : []),
      ...terms.toSorted((a, b) => Number(Boolean(a.text)) - Number(Boolean(b.text))),
      ...namedPoint(camera, "x", x, middle),
      ...namedPoint(camera, "y", y, middle),
      ...(hasThird ? namedPoint(camera, "p", p, middle, !this.isProjection) : []),
    ];
  }

  protected override describe(): string {
    const [x, y, p] = [this.figure.x, this.figure.y, this.figure.p].map((point) => formatPoint(placeOf(point)));
    return `x is at ${x}, y at ${y}, and ${this.isProjection ? "the projection " : ""}p at ${p}. Each ball holds the points within one of the three divergences.`;
  }

  protected override render(): TemplateResult {
    const { camera } = this;
    this.figure = figureOf(this.lab, camera.bounds(20));
    const { x, y, p, ends } = this.figure;
    const third = this.isProjection
      ? this.handle("set", "set", this.setPlace)
      : this.handle("via", "point p", placeOf(p), ends);
    return this.framed(
      camera,
      [third, this.handle("from", "point x", placeOf(x), ends), this.handle("to", "point y", placeOf(y), ends)],
      "curves of equal divergence",
    );
  }
}

customElements.define("bl-three-points", ThreePoints);
