import type { Lab } from "../state/lab.ts";
import { curveColor, curveDash } from "../ui/swatch.ts";
import type { Camera, Point } from "./camera.ts";
import { dots, type Mark, trail } from "./marks.ts";

/**
 * A path longer than this, in pixels, is drawn fainter, so that one which keeps jumping hides nothing.
 * Only its last few steps stay clear.
 */
const LONG_PATH = 1500;
const RECENT = 8;

type Look = { dark: boolean; head?: Point; strength?: number; dotted?: boolean };

/** The curves that are not hidden. The selected one comes last, so that it is drawn on top. */
export function shownMethods({ scenario, selected }: Lab): number[] {
  const shown = scenario.methods.flatMap(({ hidden }, method) => (hidden ? [] : [method]));
  return shown.sort((a, b) => Number(a === selected) - Number(b === selected));
}

/** A method's way through `points`, in its colour, with a dot at each and a larger one at its `head`. */
export function pathMarks(lab: Lab, camera: Camera, method: number, points: Point[], look: Look): Mark[] {
  const { dark, head = points.at(-1), strength = 1, dotted = true } = look;
  const [color, width] = [curveColor(lab, method, dark), method === lab.selected ? 1.9 : 1.4];
  const { d, length } = trail(camera, points);
  const opacity = Math.max(Math.min(LONG_PATH / length, strength), 0.13);
  const dash = length < 3 * LONG_PATH ? curveDash(lab, method, width) : "none";
  return [
    { name: "path", d, stroke: color, width, opacity, dash },
    { d: length > LONG_PATH ? trail(camera, points.slice(-RECENT)).d : "", stroke: color, width: 1.2, opacity: 0.7 },
    { d: dots(camera, dotted ? points.slice(-300) : [], width + 0.45), fill: color, opacity: Math.sqrt(opacity) },
    { name: "head", d: dots(camera, head ? [head] : [], 4.2), fill: color, stroke: "paper", width: 1.2 },
  ];
}
