/** The marks of the plane: the box, the constraints drawn so far, the kernel's ball and the paths. */

import type { QuasiOutlines, QuasiScene, QuasiTrail } from "../../engine/tables.ts";
import { type Camera, type Point, plus, pointsOf } from "../../figure/camera.ts";
import { caption, circle, diamond, dots, label, type Mark, polygon, trail } from "../../figure/marks.ts";
import { pathMarks } from "../../figure/path.ts";
import type { Lab } from "../../state/lab.ts";
import { curveColor } from "../../ui/swatch.ts";

/** Further than any point of the box is from any constraint's edge. */
const FAR = 3;

/** How each part looks, for the picture and for its key. */
export function looks(color: string) {
  return {
    drawn: { stroke: "muted", width: 0.6, opacity: 0.3 },
    broken: { stroke: "bad", width: 1.6 },
    met: { stroke: "text", width: 1 },
    feasible: { stroke: "text", width: 1.3, dash: "4 3" },
    ball: { stroke: color, width: 1.1, fill: color, tint: 0.08 },
    stations: { stroke: "text", width: 2, dash: "0.1 5" },
  } satisfies Record<string, Mark>;
}

/** A disc's centre and radius, or a half-plane's outward normal and offset. */
type Shape = [isDisc: number, x: number, y: number, size: number];

function shapesOf(array: Float64Array = new Float64Array()): Shape[] {
  return Array.from({ length: array.length / 4 }, (_, index) => [...array.subarray(4 * index, 4 * index + 4)] as Shape);
}

/** Dots where the sensors behind these constraints stand. */
function centres(camera: Camera, shapes?: Float64Array): string {
  const points = shapesOf(shapes).flatMap(([isDisc, x, y]): Point[] => (isDisc ? [[x, y]] : []));
  return dots(camera, points, 3.5);
}

/** The edge of each of a frame's constraints, and the area that it rules out, as SVG paths. */
function constraints(camera: Camera, shapes?: Float64Array): { edge: string; outside: string }[] {
  const { width, height } = camera.size;
  return shapesOf(shapes).map(([isDisc, x, y, size]) => {
    if (isDisc) {
      const edge = circle(camera.pixel([x, y]), size * camera.scale);
      // The rectangle runs against the circle, which leaves the disc as a hole.
      return { edge, outside: `M0 0H${width}V${height}H0Z${edge}` };
    }
    const ends = [-FAR, FAR].map((along) => plus([size * x, size * y], [-y, x], along));
    const beyond = ends.map((end) => plus(end, [x, y], FAR)).reverse();
    return { edge: trail(camera, ends).d, outside: polygon([...ends, ...beyond].map((point) => camera.pixel(point))) };
  });
}

/** Covers what lies outside the box, and draws the box with its scales. */
function frameMarks(camera: Camera, [low = 0, high = 1]: Iterable<number>): Mark[] {
  const [[left, bottom], [right, top]] = [camera.pixel([low, low]), camera.pixel([high, high])];
  const box = `M${left} ${top}V${bottom}H${right}V${top}Z`;
  const small = { fill: "muted", size: 10.5 };
  const ticks = [0.2, 0.4, 0.6, 0.8].flatMap((value) => {
    const [x, y] = camera.pixel([value, value]);
    return [
      caption(String(value), [x, bottom + 13], small),
      caption(String(value), [left - 4, y + 4], { ...small, anchor: "end" }),
    ];
  });
  return [
    { d: `M-2 -2H${camera.size.width + 2}V${camera.size.height + 2}H-2Z${box}`, fill: "paper" },
    { name: "box", d: box, stroke: "muted", opacity: 0.7 },
    ...ticks,
    caption("x₁", [right, bottom + 13], { fill: "muted", anchor: "end" }),
    caption("x₂", [left - 4, top + 9], { fill: "muted", anchor: "end" }),
  ];
}

/** The picture of the selected method's draws and ball, with the paths of `methods`. */
export function pictureMarks(lab: Lab, camera: Camera, methods: number[], start: Point, dark: boolean): Mark[] {
  const scene = lab.scene<QuasiScene & QuasiOutlines>();
  // The scene may still be that of an earlier run in more dimensions.
  if (!scene?.feasible) return [];
  const arrays: Partial<QuasiTrail> = lab.frame<QuasiTrail>() ?? {};
  const look = looks(curveColor(lab, lab.selected, dark));
  const closed = (points?: Float64Array) => polygon(pointsOf(points).map((point) => camera.pixel(point)));
  const edges = (shapes?: Float64Array) =>
    constraints(camera, shapes)
      .map(({ edge }) => edge)
      .join("");
  const [planted = [0, 0]] = pointsOf(scene.truth);
  return [
    ...constraints(camera, arrays.pile).map(({ outside }) => ({ name: "ruled-out", d: outside, fill: "fill" })),
    { name: "drawn", d: edges(arrays.pile), ...look.drawn },
    { name: "ball", d: closed(arrays.ball), ...look.ball },
    { name: "stations", d: closed(scene.stations), ...look.stations },
    { name: "feasible", d: closed(scene.feasible), ...look.feasible },
    { name: "met", d: edges(arrays.met), ...look.met },
    { name: "broken", d: edges(arrays.broken), ...look.broken },
    { name: "sensor", d: centres(camera, arrays.met), fill: look.met.stroke },
    { name: "sensor", d: centres(camera, arrays.broken), fill: look.broken.stroke },
    ...frameMarks(camera, scene.box ?? []),
    { name: "planted", d: diamond(camera.pixel(planted), 4), fill: "text" },
    ...label(camera, "x̂", planted, start),
    ...methods.flatMap((method) =>
      pathMarks(lab, camera, method, pointsOf(lab.frame<QuasiTrail>(method)?.path), { dark }),
    ),
    { name: "start", d: circle(camera.pixel(start), 4.5), fill: "paper", stroke: "text", width: 1.5 },
    ...label(camera, "x₀", start, planted),
  ];
}
