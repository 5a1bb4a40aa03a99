/** Where the plane's pane is looking. Steps soon become too small to see, so it closes in on the one on show. */

import { apart, around, type Bounds, Camera, type Size } from "../../figure/camera.ts";
import { isCalm } from "../../state/playback.ts";
import { staged } from "./stages.ts";
import type { PlaneState } from "./state.ts";

const GLIDE_MS = 450;

/** A step that spans fewer pixels than this gets a closer look. */
const SMALL = 45;

/** Half the picture's size stays between these. */
const [CLOSEST, WIDEST] = [1e-7, 1e4];

export class Viewport {
  private closeUp?: Bounds;
  /** The method and step that `closeUp` was chosen for. */
  private subject?: string;
  private glide?: { from: Bounds; since: number };

  camera(state: PlaneState, size: Size): Camera {
    const subject = state.stepping && `${state.lab.selected} ${state.stepping.k}`;
    if (subject !== this.subject) {
      const from = new Camera(this.closeUp ?? state.home, size).bounds();
      [this.subject, this.closeUp] = [subject, this.frameStep(state, size)];
      this.glide = isCalm() ? undefined : { from, since: performance.now() };
    }
    const goal = new Camera(this.closeUp ?? state.home, size);
    const time = this.glide ? (performance.now() - this.glide.since) / GLIDE_MS : 1;
    if (!this.glide || time >= 1) return goal;
    state.lab.notify();
    // Sizes change by a steady factor, and the middle keeps pace with them.
    const [{ from }, to, eased] = [this.glide, goal.bounds(), time * time * (3 - 2 * time)];
    const ratio = to[2] / from[2];
    const share = Math.abs(ratio - 1) < 1e-3 ? eased : (ratio ** eased - 1) / (ratio - 1);
    return new Camera(from.map((value, index) => value + share * ((to[index] as number) - value)) as Bounds, size);
  }

  /** The usual picture if it shows the step well, or else the present one, or else one made for it. */
  private frameStep(state: PlaneState, size: Size): Bounds | undefined {
    const step = staged(state, new Camera(state.home, size));
    if (!step) return undefined;
    const points = [step.from, step.to, ...step.places];
    const span = Math.max(...points.map((point) => apart(point, step.from)));
    if (span < CLOSEST || span > WIDEST) return this.closeUp;
    const serves = (bounds: Bounds) => {
      const camera = new Camera(bounds, size);
      return span * camera.scale >= SMALL && points.every((point) => camera.sees(point, 10));
    };
    if (serves(state.home)) return undefined;
    return this.closeUp && serves(this.closeUp) ? this.closeUp : around(points, 1.5, 1.6 * span);
  }

  /** Looks where the user wants. */
  show(state: PlaneState, bounds: Bounds): void {
    if (bounds[2] < CLOSEST || bounds[2] > WIDEST) return;
    if (this.closeUp) this.closeUp = bounds;
    else state.home = bounds;
    state.lab.notify();
  }

  /** Shows the whole drawing. */
  fit(state: PlaneState): void {
    this.closeUp = undefined;
    state.fit();
    state.lab.notify();
  }
}
