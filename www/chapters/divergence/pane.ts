/** What the Divergence view's panes share: the engine's figure, the colours, and points that can be dragged. */

import { html, type TemplateResult } from "lit";
import type { Wasm } from "../../engine/engine.ts";
import { around, type Bounds, type Camera, type Point, pointsOf } from "../../figure/camera.ts";
import { dots, hatching, label, type Mark, polygon } from "../../figure/marks.ts";
import { MovablePoint } from "../../figure/movable.ts";
import { Pane } from "../../figure/pane.ts";
import type { Lab } from "../../state/lab.ts";
import { paletteColor } from "../../ui/swatch.ts";

export type Figure = ReturnType<Wasm["divergenceFigure"]>;

/** The selected kernel's figure, within `bounds`. */
export function figureOf(lab: Lab, bounds: Bounds = [0, 0, 1, 1]): Figure {
  return lab.engine.wasm.divergenceFigure(JSON.stringify(lab.scenario), lab.selected, Float64Array.from(bounds));
}

/** Those of D(y, x), D(x, y), D(y, p), D(p, x) and the cross term, in the order of the figure's terms. */
export function termColors(lab: Lab, dark = lab.dark): string[] {
  return [3, 2, 1, 4, 0].map((look) => paletteColor(lab, look, dark));
}

export const placeOf = (array: Float64Array): Point => pointsOf(array)[0] ?? [0, 0];

export function outline(camera: Camera, array: Float64Array | undefined): string {
  return polygon(pointsOf(array).map((point) => camera.pixel(point)));
}

export function namedPoint(camera: Camera, name: string, at: Point, avoid: Point, isFree = true): Mark[] {
  const look = isFree ? { fill: "text", stroke: "paper" } : { fill: "paper", stroke: "text" };
  return [
    { name: `point-${name}`, d: dots(camera, [at], isFree ? 5.5 : 4.5), width: 1.6, ...look },
    ...label(camera, name, at, avoid),
  ];
}

export function domainMarks(camera: Camera, { confined, domain }: Figure): Mark[] {
  return confined ? hatching(camera, outline(camera, domain), pointsOf(domain).length < 3) : [];
}

export abstract class DivergencePane extends Pane {
  /** The picture holds still during a drag. */
  private held?: Bounds;

  protected override get ready(): boolean {
    return super.ready && this.pictures.includes(String(this.lab.scenario.problem.picture));
  }

  /** The values of `picture` that it is for. */
  protected abstract get pictures(): string[];

  protected override dependencies(): unknown[] {
    const { scenario, selected, dragging, dark } = this.lab;
    return [scenario, selected, dragging, dark];
  }

  /** The exported figure needs no legend of curves. */
  protected override get methods(): number[] {
    return [];
  }

  /** A rectangle around `points`, unless a drag is under way. */
  protected steady(points: () => Point[], margin = 1.12): Bounds {
    if (!this.held || !this.lab.dragging)
      this.held = around(
        points().filter((point) => Math.hypot(...point) < 1e4),
        margin,
        0.1,
      );
    return this.held;
  }

  /** The handle of the point that the settings `NAME_x` and `NAME_y` place. It stays within `ends`. */
  protected handle(
    name: string,
    called: string,
    at: Point,
    [lower = -100, upper = 100]: Iterable<number> = [],
    more = {},
  ): unknown {
    const fit = (value: number) =>
      Math.min(Math.max(Number(value.toFixed(3)), lower + 0.005, -100), upper - 0.005, 100);
    return new MovablePoint(this.drag, { name, label: called, at, fit, stride: () => 0.02, ...more }).render();
  }

  protected framed(camera: Camera, handles: unknown, aside = ""): TemplateResult {
    return html`<section class="panel">
      <div class="heading"><h3>${this.caption}</h3><span class="aside">${aside}</span>${this.exports()}</div>
      <div class="drawing-figure divergence-figure">${this.picture(camera, handles)}</div>
    </section>`;
  }
}
