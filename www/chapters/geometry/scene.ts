/** The plane's figure: the sets, their solutions, the paths and the points that the kernels select. */

import { apart, type Camera, curvesOf, type Point, pointsOf } from "../../figure/camera.ts";
import {
  axes,
  caption,
  circle,
  diamond,
  dots,
  hatching,
  label,
  type Mark,
  polygon,
  trail,
} from "../../figure/marks.ts";
import { curveColor } from "../../ui/swatch.ts";
import { playedMarks } from "./paths.ts";
import { type DrawnSet, placeOf, pointsIn } from "./sets.ts";
import { litSets, type Staged, stageMarks } from "./stages.ts";
import type { Path, PlaneState } from "./state.ts";

/** `Sketch::backdrop` in Rust, as SVG paths. */
export type Backdrop = { sets: string[]; contours: string[]; solutions: string; domain?: string };

export function backdropOf(state: PlaneState, camera: Camera): Backdrop {
  const backdrop = state.sketch.backdrop(state.lab.selected, camera.window);
  const shape = (points: Point[]) => {
    const polygons: Point[][] = [[]];
    for (const point of points) {
      if (point[0] === Infinity) polygons.push([]);
      else polygons.at(-1)?.push(camera.pixel(point));
    }
    return polygons.map(polygon).join("");
  };
  return {
    sets: curvesOf(backdrop.sets).slice(0, -1).map(shape),
    contours: curvesOf(backdrop.contours).map((curve) => trail(camera, curve).d),
    solutions: shape(pointsOf(backdrop.solutions)),
    domain: backdrop.confined ? shape(pointsOf(backdrop.domain)) : undefined,
  };
}

function setMarks(state: PlaneState, camera: Camera, backdrop: Backdrop, step: Staged | undefined): Mark[] {
  const lit = step && litSets(step);
  // The block steps back once the cut stands in for it.
  const glow = !step?.drawn.some(({ type }) => type === "outline")
    ? { stroke: "accent", width: 2.6, tint: 0.09 }
    : { stroke: "muted", width: 1.4, tint: 0 };
  const { consistent } = state.summary;
  const set = (d: string, index: number): Mark => {
    if (lit?.includes(index)) return { name: "lit-set", d, fill: "accent", ...glow };
    const chosen = index === state.chosen && !lit;
    const look = { stroke: chosen ? "text" : "muted", width: chosen ? 1.7 : 1.2, opacity: lit ? 0.4 : 1 };
    return { name: "set", d, fill: "muted", tint: lit ? 0 : 0.06, ...look };
  };
  const finiteSet = (own: DrawnSet, index: number): Mark[] => {
    const discs = pointsIn(own).map((point) => dots(camera, [point], 4));
    return own.shape === "points" ? [{ ...set(discs.join(""), index), tint: 0.7 }] : [];
  };
  const contours = backdrop.contours.filter(Boolean);
  const solutions = {
    d: backdrop.solutions,
    fill: "accent",
    tint: state.summary.sets.length > 1 ? 0.22 : 0.12,
    stroke: "accent",
    opacity: lit ? 0.5 : 1,
  };
  return [
    ...contours.map((d, ring) => ({ name: "contour", d, stroke: "accent", width: 0.9, opacity: 0.5 - 0.035 * ring })),
    ...backdrop.sets.map(set),
    ...state.summary.sets.flatMap(finiteSet),
    // A wide faint stroke shows a region that is only a segment or a point.
    { d: backdrop.solutions, stroke: "accent", width: 6, opacity: 0.18 },
    { name: consistent ? "feasible" : "minimisers", ...solutions, width: 1.4 },
  ];
}

/** A diamond at the point that each kernel selects. */
function selectionMarks(state: PlaneState, camera: Camera, dark: boolean): Mark[] {
  const { lab, summary, path, start } = state;
  const marks = state.shown.flatMap((method): Mark[] => {
    const { selected } = state.paths[method] as Path;
    if (!selected || !camera.sees(selected)) return [];
    const d = diamond(camera.pixel(selected), 9);
    const stroke = summary.unique ? "text" : curveColor(lab, method, dark);
    return [
      { d, stroke: "paper", width: 4 },
      { name: "selected", d, stroke, width: 1.7 },
    ];
  });
  if (apart(path.selected ?? summary.solution, start) * camera.scale < 20) return marks;
  const only = summary.consistent ? "the only solution" : "minimiser of F";
  if (summary.unique) return [...marks, ...label(camera, only, summary.solution, start)];
  const name = summary.consistent ? "ψ selects" : "ψ’s minimiser of F";
  return path.selected ? [...marks, ...label(camera, name, path.selected, start)] : marks;
}

/** The start, tied to wherever a kernel had to begin instead. */
function startMarks(state: PlaneState, camera: Camera): Mark[] {
  const { start, summary, stepping } = state;
  const firsts = state.shown.map((method) => (state.paths[method]?.governing[0] ?? state.paths[method]?.x[0]) as Point);
  const ties = firsts.filter((first) => apart(first, start) > 1e-9).map((first) => trail(camera, [start, first]).d);
  return [
    { d: ties.join(""), stroke: "muted", dash: "1 4" },
    { name: "start", d: dots(camera, [start], 5.5), fill: "text", stroke: "paper", width: 1.5 },
    ...(stepping?.k === 0 ? [] : label(camera, "start", start, summary.solution)),
  ];
}

function knobMarks(state: PlaneState, camera: Camera, lit: number[] | undefined): Mark[] {
  return state.summary.sets.flatMap((set, index): Mark[] => {
    if (!camera.sees(placeOf(set), -10)) return [];
    const [x, y] = camera.pixel(placeOf(set));
    const on = lit ? lit.includes(index) : index === state.chosen;
    const color = lit ? "accent" : "text";
    return [
      { d: circle([x, y], 8.5), fill: on ? color : "paper", stroke: on ? color : "muted" },
      caption(String(index + 1), [x, y + 3.8], { size: 10.5, fill: on ? "paper" : "muted", stroke: undefined }),
    ];
  });
}

/** The running average, for a method whose metrics look at it. */
function averageMarks(state: PlaneState, camera: Camera, method: number, dark: boolean): Mark[] {
  if (state.lab.scenario.methods[method]?.output !== "average") return [];
  const [points, stroke] = [state.played(method, "output"), curveColor(state.lab, method, dark)];
  return [
    { name: "average", d: trail(camera, points).d, stroke, width: 4, opacity: 0.3 },
    { d: dots(camera, points.slice(-1), 4), stroke, fill: "paper", width: 1.8 },
    ...label(camera, "average", points.at(-1) as Point, state.summary.solution, stroke),
  ];
}

/** The way of the point that x is the shadow of, with a tie to that shadow. */
function governingMarks(state: PlaneState, camera: Camera, method: number, dark: boolean): Mark[] {
  const [points, stroke] = [state.played(method, "governing"), curveColor(state.lab, method, dark)];
  const [last, shadow] = [points.at(-1), state.played(method, "x").at(-1)];
  if (!last || !shadow) return [];
  const second = points[Math.min(1, points.length - 1)] as Point;
  return [
    { name: "governing", d: trail(camera, points).d, stroke, width: 1, opacity: 0.55 },
    { d: dots(camera, points.slice(0, 300), 2.2), stroke, fill: "paper", opacity: 0.8 },
    { d: trail(camera, [last, shadow]).d, stroke, dash: "1 4" },
    ...(state.stepping || points.length < 2 ? [] : label(camera, "y", second, shadow, stroke)),
  ];
}

export function planeMarks(
  state: PlaneState,
  camera: Camera,
  backdrop: Backdrop,
  step: Staged | undefined,
  dark: boolean,
): Mark[] {
  const { lab } = state;
  const methods = step ? [lab.selected] : state.shown;
  return [
    ...(backdrop.domain === undefined ? [] : hatching(camera, backdrop.domain, state.method.kernel === "simplex")),
    ...setMarks(state, camera, backdrop, step),
    ...axes(camera, "x"),
    ...knobMarks(state, camera, step && litSets(step)),
    ...methods.flatMap((method) => governingMarks(state, camera, method, dark)),
    // The fainter a path, the lower it lies, so that one which settles shows through those that jump.
    ...methods
      .flatMap((method) => playedMarks(state, camera, method, "x", dark))
      .sort((a, b) => (a.opacity ?? 1) - (b.opacity ?? 1)),
    ...(step ? [] : methods.flatMap((method) => averageMarks(state, camera, method, dark))),
    ...(step ? [] : selectionMarks(state, camera, dark)),
    ...startMarks(state, camera),
    ...(step ? stageMarks(step, camera, curveColor(lab, lab.selected, dark)) : []),
  ];
}
