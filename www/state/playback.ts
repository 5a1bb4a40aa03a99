/** The playhead. It is paced for the eye, whatever the solver's speed. */

const DURATION_MS = 4000;

/** The playhead starts slowly, because the fastest methods finish in the first tenth of the axis. */
const EASING = 2;

/** Whether the user has asked for less motion. */
export const isCalm = (): boolean => matchMedia("(prefers-reduced-motion: reduce)").matches;

export class Playback {
  /** On the horizontal axis. Infinity follows the end of the curves. */
  position = Infinity;
  paused = false;
  /** The share of the duration that has passed. */
  private progress = 1;
  private lastTick?: number;

  get atEnd(): boolean {
    return this.position === Infinity;
  }

  get moving(): boolean {
    return !this.paused && !this.atEnd;
  }

  /** Plays from the start or, if `instant`, shows whatever is solved. */
  restart(instant: boolean): void {
    this.seek(instant ? Infinity : 0, 1);
    this.paused = false;
  }

  /** Moves to `position`, on curves that end at `extent`. */
  seek(position: number, extent: number): void {
    this.position = Math.max(position, 0);
    this.progress = extent > 0 ? Math.min(this.position / extent, 1) ** (1 / EASING) : 0;
    this.lastTick = undefined;
  }

  /** Moves on to the time `now`. */
  tick(now: number, extent: number, finished: boolean): void {
    if (!this.moving) return;
    this.progress += (now - (this.lastTick ?? now)) / DURATION_MS;
    this.lastTick = now;
    const over = this.progress >= 1 || (finished && extent === 0);
    this.position = over ? Infinity : Math.min(Math.max(this.position, extent * this.progress ** EASING), extent);
  }
}
