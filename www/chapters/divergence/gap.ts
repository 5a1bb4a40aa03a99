/** In one dimension: ψ, its tangent at x, and the gap at y. */

import type { TemplateResult } from "lit";
import { type Bounds, Camera, type Point, pointsOf } from "../../figure/camera.ts";
import { caption, dots, type Mark, trail } from "../../figure/marks.ts";
import { formatValue } from "../../ui/format.ts";
import { DivergencePane, type Figure, figureOf, termColors } from "./pane.ts";

/** The pixels under the graph, for the axis. */
const BELOW = 34;

class Gap extends DivergencePane {
  private figure!: Figure;
  /** The values of ψ at the bottom and the top. */
  private heights: Point = [0, 1];

  protected override get pictures(): string[] {
    return ["gap"];
  }

  protected override get caption(): string {
    return "ψ and its tangent";
  }

  private get across(): Bounds {
    return this.steady(() => {
      const { x, y, ends } = figureOf(this.lab);
      const usual = [Math.max(ends[0] ?? 0, -1), Math.min(ends[1] ?? 1, 1.6)];
      return [x[0], y[0], ...((usual[0] ?? 0) < (usual[1] ?? 1) ? usual : [])].map((place = 0) => [place, 0]);
    });
  }

  /** The two axes have scales of their own, so the camera's second coordinate is only a height on the screen. */
  override get camera(): Camera {
    const [middle, , half] = this.across;
    return new Camera([middle, 0, half, 1e-9], this.size);
  }

  private placed(camera: Camera, [x, value]: Point): Point {
    const [low, high] = this.heights;
    return [x, camera.place([0, (camera.size.height - BELOW) * (1 - (value - low) / (high - low))])[1]];
  }

  /** x and y on the graph, and where each one's tangent stands at the other. */
  private get points(): Record<"x" | "y" | "underX" | "underY", Point> {
    const [[x = 0], [y = 0], [atX = 0, slopeX = 0, atY = 0, slopeY = 0] = []] = [
      this.figure.x,
      this.figure.y,
      this.figure.tangents,
    ];
    return { x: [x, atX], y: [y, atY], underY: [y, atX + slopeX * (y - x)], underX: [x, atY + slopeY * (x - y)] };
  }

  private fitHeights(): void {
    const graph = pointsOf(this.figure.graph)
      .map(([, value]) => value)
      .filter(Number.isFinite)
      .sort((a, b) => a - b);
    // A steep edge must not flatten the rest.
    const values = [
      graph[0] ?? 0,
      graph[Math.floor(0.8 * graph.length)] ?? 0,
      ...Object.values(this.points).map(([, value]) => value),
    ];
    const [low, high] = [Math.min(...values), Math.max(...values)];
    this.heights = [low - 0.1 * (high - low || 1), high + 0.12 * (high - low || 1)];
  }

  private axis(camera: Camera): Mark[] {
    const [{ width, height }, [middle, , half]] = [camera.size, camera.bounds()];
    const step = [0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50].find((step) => step * camera.scale > 55) ?? 100;
    const first = Math.ceil((middle - half) / step);
    const ticks = Array.from(
      { length: Math.floor((middle + half) / step) - first + 1 },
      (_, index) => (first + index) * step,
    );
    return [
      { box: { x: 0, y: height - BELOW, width, height: BELOW }, fill: "paper" },
      {
        d: `M0 ${height - BELOW}H${width}${ticks.map((tick) => `M${camera.pixel([tick, 0])[0]} ${height - BELOW}v4`).join("")}`,
        stroke: "muted",
      },
      ...ticks.map((tick) =>
        caption(formatValue(Number(tick.toFixed(1))), [camera.pixel([tick, 0])[0], height - BELOW + 16], {
          fill: "muted",
          size: 10.5,
        }),
      ),
    ];
  }

  protected override marks(camera: Camera, dark: boolean): Mark[] {
    const [{ x, y, underX, underY }, [forward = "", reverse = ""]] = [this.points, termColors(this.lab, dark)];
    const [[middle, , half], [, slopeX = 0, , slopeY = 0] = []] = [camera.bounds(), this.figure.tangents];
    const line = (points: Point[]) =>
      trail(
        camera,
        points.map((point) => this.placed(camera, point)),
      ).d;
    const tangent = ([at, value]: Point, slope: number) =>
      line([-half, half].map((side) => [middle + side, value + slope * (middle + side - at)]));
    const pixel = (point: Point) => camera.pixel(this.placed(camera, point));
    const named = (text: string, top: Point, bottom: Point, other: Point, fill: string): Mark => {
      const [[left, high], [, low]] = [pixel(top), pixel(bottom)];
      const isRight = left < 70 || (top[0] >= other[0] && left < camera.size.width - 70);
      // Turned back towards the other point, the name would lie in the wedge between the curves, so it hangs below that.
      const isTurnedBack = isRight !== top[0] >= other[0];
      const down = isTurnedBack
        ? Math.min(low + 20, camera.size.height - BELOW - 6)
        : Math.max((high + low) / 2 + 4, high + 18);
      const place: Point = [isTurnedBack ? left + (isRight ? -20 : 20) : left + (isRight ? 8 : -8), down];
      return caption(text, place, { fill, anchor: isRight ? "start" : "end", size: 13 });
    };
    const graph = pointsOf(this.figure.graph).filter(([, value]) => Math.abs(value) < 1e12);
    const dropped = (point: Point) => `M${pixel(point).join(" ")}V${camera.size.height - BELOW}`;
    return [
      { d: dropped(x) + dropped(y), stroke: "muted", dash: "1 4" },
      { name: "reverse-tangent", d: tangent(y, slopeY), stroke: reverse, dash: "5 4", opacity: 0.6 },
      { name: "reverse-gap", d: line([x, underX]), stroke: reverse, width: 2.5, opacity: 0.6 },
      { name: "tangent", d: tangent(x, slopeX), stroke: forward, width: 1.5 },
      { name: "graph", d: line(graph), stroke: "text", width: 2 },
      { name: "gap", d: line([y, underY]), stroke: forward, width: 4 },
      ...this.axis(camera),
      named("D(y, x)", y, underY, x, forward),
      named("D(x, y)", x, underX, y, reverse),
      ...(
        [
          ["x", x],
          ["y", y],
        ] as const
      ).flatMap(([name, point]): Mark[] => [
        {
          name: `point-${name}`,
          d: dots(camera, [this.placed(camera, point)], 5.5),
          fill: "text",
          stroke: "paper",
          width: 1.6,
        },
        caption(name, [pixel(point)[0], pixel(point)[1] - 11], { size: 14 }),
      ]),
    ];
  }

  protected override describe(): string {
    const [{ x, y }, [forward, reverse]] = [this.points, this.figure.terms];
    return `The graph of ψ, with its tangent at x = ${formatValue(x[0])}. At y = ${formatValue(y[0])} the gap is ${formatValue(forward)}. The other way round it is ${formatValue(reverse)}.`;
  }

  protected override render(): TemplateResult {
    const { camera, lab } = this;
    this.figure = figureOf(lab, camera.bounds());
    if (!lab.dragging) this.fitHeights();
    const { x, y } = this.points;
    const handle = (name: string, called: string, point: Point) => {
      const [across, up] = this.placed(camera, point);
      // A point that has left the picture upwards can still be taken.
      return this.handle(name, called, [across, Math.min(up, camera.place([0, 8])[1])], this.figure.ends, {
        isLevel: true,
      });
    };
    return this.framed(camera, [handle("from", "point x", x), handle("to", "point y", y)]);
  }
}

customElements.define("bl-gap", Gap);
