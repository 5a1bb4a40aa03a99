import type { PlaneFrame } from "../../engine/tables.ts";
import type { Camera, Point } from "../../figure/camera.ts";
import { dots, type Mark } from "../../figure/marks.ts";
import { pathMarks } from "../../figure/path.ts";
import { curveColor } from "../../ui/swatch.ts";
import type { Path, PlaneState } from "./state.ts";

/** A method's primal or dual path up to the playhead, and the iterate that the user points at in a plot. */
export function playedMarks(state: PlaneState, camera: Camera, method: number, list: "x" | "z", dark: boolean): Mark[] {
  const { lab, stepping, pointed } = state;
  const [path, points] = [state.paths[method] as Path, state.played(method, list)];
  // Past the end of the drawn path, only the workers know where the run has got to.
  const beyond = !path.complete && points.length === path.x.length ? lab.frame<PlaneFrame>(method)?.[list] : undefined;
  const spot = pointed === undefined ? undefined : path[list][Math.round(state.progress(method, pointed))];
  return [
    ...pathMarks(lab, camera, method, points, {
      dark,
      head: beyond && ([...beyond] as Point),
      strength: stepping ? 0.45 : 1,
    }),
    { name: "pointed", d: dots(camera, spot ? [spot] : [], 8), stroke: curveColor(lab, method, dark), width: 2 },
  ];
}
