/** What the playback buttons do: they move the playhead, and stop and start the solver with it. */

import type { Lab } from "./lab.ts";

/** Plays on or, from the end, plays again. */
export function play(lab: Lab): void {
  if (lab.waiting) lab.proceed();
  else if (lab.playback.atEnd && lab.run.finished) lab.playback.restart(false);
  else lab.playback.seek(lab.playback.position, lab.run.traces.extent);
  lab.playback.paused = false;
  lab.run.resume();
  lab.notify();
}

/** Stops the playhead and the solver. */
export function pause(lab: Lab): void {
  lab.playback.paused = true;
  lab.run.suspend(lab.run.started ? 0 : 1);
  lab.notify();
}

/** Pauses at `position` on the horizontal axis. Past what is solved, solves a little more. */
export function seek(lab: Lab, position: number): void {
  const { extent } = lab.run.traces;
  lab.playback.seek(lab.run.finished && position >= extent ? Infinity : position, extent);
  pause(lab);
  if (position > extent) lab.run.suspend(1);
}

/** Pauses at this step of the selected method. */
export function seekStep(lab: Lab, step: number): void {
  seek(lab, step * lab.run.traces.stepLength(lab.selected));
}
