/** What the Geometry view's panels share: the engine's sketch of the scenario, and what the user is doing with it. */

import type { DrawingSummary, PlanePath } from "../../engine/tables.ts";
import { around, type Bounds, between, type Point, pointsOf } from "../../figure/camera.ts";
import { shownMethods } from "../../figure/path.ts";
import type { Sketch } from "../../generated/full/engine.js";
import type { EditOptions, Lab } from "../../state/lab.ts";
import { seekStep } from "../../state/playing.ts";
import type { Run } from "../../state/run.ts";
import type { Changes, Scenario, Settings } from "../../types.ts";
import { type DrawnSet, fromFrame, halfSize, pointsIn } from "./sets.ts";

type Summary = Omit<DrawingSummary, "sets" | "solution"> & { sets: DrawnSet[]; solution: Point };
type List = "x" | "z" | "output" | "governing";
type Lists = Record<List, Point[]> & { selected?: Point };
export type Path = Omit<PlanePath, keyof Lists> & Lists;

/** The stage on show of the selected method's step from x_k, and since when. */
export type Stepping = { k: number; stage: number; since: number };

/** Beyond this many times the drawing's size, a solution is not worth shrinking the drawing for. */
const FAR = 4;

export class PlaneState {
  sketch!: Sketch;
  summary!: Summary;
  paths: Path[] = [];
  /** The set that shows its handles. */
  chosen?: number;
  /** The part of the plane to show, when no step calls for a closer look. */
  home!: Bounds;
  stepping?: Stepping;
  /** The set that was taken out last, until the next change. */
  removed?: { index: number; set: DrawnSet };
  /** The place on the plots' horizontal axis that the user is pointing at. */
  pointed?: number;
  private scenario?: Scenario;
  /** What was last opened, and the problem as the user last drew it. Any other is fitted afresh. */
  private known: { opened?: object; problem?: string } = {};
  /** The run whose playhead stands at `stepping.k`. */
  private paused?: Run;

  constructor(readonly lab: Lab) {}

  get start(): Point {
    const { problem } = this.lab.scenario;
    return [problem.start_x, problem.start_y] as Point;
  }

  /** The selected method. */
  get method(): Settings {
    return this.lab.scenario.methods[this.lab.selected] as Settings;
  }

  get path(): Path {
    return this.paths[this.lab.selected] as Path;
  }

  /** The set whose numbers are on show: the chosen one, or else the first that is typed. */
  get edited(): number {
    return (
      this.chosen ??
      Math.max(
        this.summary.sets.findIndex(({ shape }) => shape === "formula"),
        0,
      )
    );
  }

  get editable(): boolean {
    return this.lab.offers("problem.sets");
  }

  get shown(): number[] {
    return shownMethods(this.lab);
  }

  /** Catches up with the lab. */
  sync(): void {
    const { lab } = this;
    if (lab.scenario !== this.scenario) this.redraw(lab.scenario);
    const problem = JSON.stringify(lab.scenario.problem);
    if (lab.base !== this.known.opened) this.stepping = this.chosen = this.pointed = undefined;
    if (lab.base !== this.known.opened || (problem !== this.known.problem && !lab.dragging)) this.fit();
    this.known = { opened: lab.base, problem: lab.dragging ? this.known.problem : problem };
    this.followPlayhead();
  }

  private redraw(scenario: Scenario): void {
    const sketch = new this.lab.engine.wasm.Sketch(JSON.stringify(scenario));
    this.sketch?.free();
    this.removed = undefined;
    [this.sketch, this.scenario] = [sketch, scenario];
    const summary = sketch.summary();
    this.summary = { ...summary, sets: summary.sets as DrawnSet[], solution: pointsOf(summary.solution)[0] ?? [0, 0] };
    this.paths = scenario.methods.map((_, method) => {
      const { x, z, output, governing, selected, ...facts } = sketch.path(method);
      return {
        ...facts,
        x: pointsOf(x),
        z: pointsOf(z),
        output: pointsOf(output),
        governing: pointsOf(governing),
        selected: pointsOf(selected)[0],
      };
    });
    if (this.chosen !== undefined && this.chosen >= this.summary.sets.length) this.chosen = undefined;
  }

  /** Stepping survives an edit, so that one can drag a set and watch the cut follow. Playing ends it. */
  private followPlayhead(): void {
    const { lab, stepping } = this;
    if (!stepping) return;
    if (lab.run !== this.paused) {
      if (lab.run.finished) this.stepTo(stepping.k, stepping.stage, stepping.since);
    } else if (lab.playback.paused) stepping.k = Math.floor(this.progress(lab.selected, lab.playback.position) + 1e-6);
    else this.stepping = undefined;
    stepping.k = Math.max(Math.min(stepping.k, this.path.x.length - 2), 0);
    // Another method may have been selected, with fewer stages.
    for (const own of [stepping, this.stepping]) if (own) own.stage = Math.min(own.stage, this.path.stages.length - 1);
  }

  stepTo(k: number, stage: number, since = performance.now()): void {
    this.stepping = { k, stage, since };
    this.paused = this.lab.run;
    seekStep(this.lab, k);
  }

  /** How many steps, with a fraction, a method has taken at `position` on the plots' horizontal axis. */
  progress(method: number, position: number): number {
    const steps = (this.paths[method] as Path).x.length - 1;
    return Math.min(position / this.lab.run.traces.stepLength(method) || 0, steps);
  }

  /** The part of one of a method's lists of points that has been played or stepped through. */
  played(method: number, list: List): Point[] {
    const { lab, stepping } = this;
    const points = (this.paths[method] as Path)[list];
    if (stepping) return points.slice(0, stepping.k + 1);
    const steps = this.progress(method, lab.playback.position);
    const whole = points.slice(0, Math.floor(steps + 1e-6) + 1);
    const [last, next] = [whole.at(-1), points[whole.length]];
    return last && next && lab.playback.moving ? [...whole, between(last, next, steps % 1)] : whole;
  }

  /** Brings the sets, the starts, the origin and any solution nearby into the picture. */
  fit(): void {
    const corners = this.summary.sets.flatMap((set) => {
      const [along, across] = halfSize(set);
      return [
        ...pointsIn(set),
        ...[-along, along].flatMap((x) => [-across, across].map((y) => fromFrame(set, [x, y]))),
      ];
    });
    const drawn: Point[] = [[0, 0], this.start, ...corners, ...this.paths.map(({ x }) => x[0] as Point)];
    const [x, y, ...half] = around(drawn, 1, 1);
    const near = (point: Point) => Math.hypot(point[0] - x, point[1] - y) < FAR * Math.max(...half);
    const solutions = [this.summary.solution, ...this.paths.flatMap(({ selected }) => (selected ? [selected] : []))];
    this.home = around([...drawn, ...solutions.filter(near)], 1.2, 1.5);
  }

  choose(index?: number): void {
    this.chosen = index;
    this.lab.notify();
  }

  /** Changes the drawing, and leaves the picture where it is. Resolves to the reason for a refusal. */
  async draw(changes: Changes, options: EditOptions = { instant: true }): Promise<string | undefined> {
    const refusal = await this.lab.edit(changes, options);
    this.known.problem = JSON.stringify(this.lab.scenario.problem);
    return refusal;
  }

  /** Puts `set` at `index` in the list. */
  put(index: number, set: DrawnSet, options?: EditOptions): Promise<string | undefined> {
    const sets = this.summary.sets.toSpliced(index, 1, set);
    return this.draw({ "problem.sets": sets }, options);
  }

  async remove(index: number): Promise<void> {
    const { sets } = this.summary;
    this.chosen = undefined;
    await this.draw({ "problem.sets": sets.toSpliced(index, 1) });
    this.sync();
    this.removed = { index, set: sets[index] as DrawnSet };
  }

  /** Puts the removed set back. */
  restore(): void {
    if (!this.removed) return;
    void this.draw({ "problem.sets": this.summary.sets.toSpliced(this.removed.index, 0, this.removed.set) });
  }
}

const states = new WeakMap<Lab, PlaneState>();

/** The lab's state, up to date. */
export function stateOf(lab: Lab): PlaneState {
  const state = states.get(lab) ?? new PlaneState(lab);
  states.set(lab, state);
  state.sync();
  return state;
}
