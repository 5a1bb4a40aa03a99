/** One run of a scenario: its job in the workers, and what has come back. */

import type { Engine, Traces } from "../engine/engine.ts";
import { Job, type Order } from "../engine/pool.ts";
import type { Description, Frame, Scene } from "../engine/tables.ts";
import type { Results, Scenario } from "../types.ts";

/** Stands for a run's last step, whichever that is. */
export const LAST_STEP = 2 ** 31;

/** Each method's frames arrive no faster than this. At 60 a second, pictures would outrun the garbage collector. */
const FRAME_BYTES_PER_MS = 12_000;

/** While the solver works, its progress is announced no more often than this. Drawing would take a core from it. */
const PROGRESS_MS = 80;

/** The same once there are medians of many trials to gather, which costs more and changes less. */
const MEDIANS_MS = 400;

/** Under a slider the first trial runs alone, which leaves a core for drawing. The rest start this long after it is shown. */
const OTHER_TRIALS_MS = 16;

export type RunEvents = {
  changed: () => void;
  refused: (message: string) => void;
  crashed: (message: string) => void;
};

/** A scene without its arrays, as JSON. */
export function factsOf(scene: Scene): string {
  return JSON.stringify(
    Object.fromEntries(Object.entries(scene).filter(([, part]) => !(part instanceof Float64Array))),
  );
}

export class Run {
  readonly traces: Traces;
  /** The first trial's problem. Until `started`, the previous run's, so that panels do not blink. */
  scene?: Scene;
  /** Whether the first trial has something to show. */
  started = false;
  /** What the workers are doing, while the instance takes long to build. */
  working?: string;
  /** Counts the changes to the curves. */
  revision = 0;
  private job?: Job;
  /** The methods whose curves have been taken over from the run before. */
  private known: number[] = [];
  private isDragged = false;
  private frames: (Frame | undefined)[] = [];
  /** For each method, the frame last asked for, and whether it is still on its way. */
  private readonly asked: ({ step: number; revision: number; pending: boolean } | undefined)[] = [];
  private readonly timers: ReturnType<typeof setTimeout>[] = [];
  private readonly packets: { trial: number; packet: Float64Array }[] = [];
  private readonly finishedTrials = new Set<number>();
  private progressTimer?: ReturnType<typeof setTimeout>;
  private widenTimer?: ReturnType<typeof setTimeout>;
  /** This run's scene, which is shown together with its first curves. */
  private arrived?: Scene;
  private cached: { standings?: Results; descriptions?: Description[] } = {};

  constructor(
    readonly engine: Engine,
    public scenario: Scenario,
    private readonly events: RunEvents,
  ) {
    this.traces = new engine.wasm.Traces(JSON.stringify(scenario));
  }

  start(files: Order["files"], lane: number): void {
    const { engine, scenario } = this;
    const listen: Order["listen"] = (report) => this.receive(report);
    this.job = new Job({
      engine,
      scenario: JSON.stringify(scenario),
      trials: scenario.trials,
      files,
      lane,
      firstAlone: this.isDragged,
      replayable: true,
      known: this.known,
      listen,
    });
  }

  /** Takes over the curves of `earlier` that stay the same. The rest become the ghost, unless it was only a stage of a drag. */
  succeed(earlier: Run, passing: boolean): void {
    if (earlier.engine !== this.engine) {
      earlier.dispose();
      return;
    }
    this.isDragged = passing;
    const places = this.traces.succeed(earlier.traces, passing);
    this.known = [...places.keys()].filter((method) => places[method] !== null);
    earlier.stop(this.known.length > 0);
    if (earlier.scenario.problem.kind !== this.scenario.problem.kind) return;
    this.scene = earlier.scene;
    this.frames = this.scenario.methods.map(({ kind }, index) => {
      const place = places[index] ?? index;
      return earlier.scenario.methods[place]?.kind === kind ? earlier.frames[place] : undefined;
    });
  }

  /** Goes on under `scenario` if that needs no new run. */
  adopt(scenario: Scenario): boolean {
    if (!this.traces.adopt(JSON.stringify(scenario))) return false;
    this.scenario = scenario;
    this.cached = {};
    this.revision++;
    return true;
  }

  get finished(): boolean {
    return this.started && this.traces.finished;
  }

  /** How each method stands, without the iterates. */
  get standings(): Results {
    this.cached.standings ??= JSON.parse(this.traces.summary(false)) as Results;
    return this.cached.standings;
  }

  /** Keeps the curves to compare later ones against, or lets them go. */
  pin(pinned: boolean): void {
    this.traces.pinned = pinned;
    this.revision++;
  }

  get descriptions(): Description[] {
    this.cached.descriptions ??= this.traces.descriptions();
    return this.cached.descriptions;
  }

  /** The latest frame of a method. If that is not the one at `step`, asks for it; a change follows. */
  frame(method: number, step: number): Frame | undefined {
    const [frame, asked] = [this.frames[method], this.asked[method]];
    const mayHaveMoved = frame && frame.step < step && asked?.revision !== this.revision;
    if (this.started && !asked?.pending && (asked?.step !== step || frame?.behind || mayHaveMoved)) {
      this.asked[method] = { step, revision: this.revision, pending: true };
      this.job?.requestFrame(method, step);
    }
    return frame;
  }

  suspend(slices = 0): void {
    if (!this.finished) this.job?.suspend(slices);
  }

  resume(): void {
    this.job?.resume();
  }

  dispose(): void {
    this.stop();
    this.traces.free();
  }

  private stop(bequeath = false): void {
    this.job?.cancel(bequeath);
    for (const timer of [...this.timers, this.progressTimer, this.widenTimer]) clearTimeout(timer);
  }

  /** How long progress waits to be announced. */
  private get patience(): number {
    return this.finishedTrials.size > 4 ? MEDIANS_MS : PROGRESS_MS;
  }

  private announceProgress(): void {
    clearTimeout(this.progressTimer);
    this.progressTimer = undefined;
    for (const { trial, packet } of this.packets.splice(0)) this.traces.absorb(trial, packet);
    this.started = this.arrived !== undefined;
    this.scene = this.arrived ?? this.scene;
    if (this.started) {
      this.working = undefined;
      this.widenTimer ??= setTimeout(() => this.job?.widen(), OTHER_TRIALS_MS);
    }

    // A finished job has nothing to pause, and must be free to catch up if its worker is replaced.
    if (this.finished) this.job?.resume();
    this.cached.standings = undefined;
    this.revision++;
    this.events.changed();
  }

  private receive(report: Parameters<Order["listen"]>[0]): void {
    switch (report.type) {
      case "refused":
        this.events.refused(report.message);
        return;
      case "crashed":
        this.events.crashed(report.message);
        return;
      case "working":
        if (!this.arrived) this.working = report.words;
        break;
      case "scene":
        if (this.finished) return;
        this.arrived = report.scene;
        this.asked.length = 0;
        this.traces.setFacts(factsOf(report.scene));
        return;
      case "progress":
        if (this.finished) {
          // A new worker is catching up on the first trial. The curves stand, but frames may have been lost or early.
          if (!report.finished) return;
          this.asked.length = 0;
          break;
        }
        this.packets.push(report);
        // A trial starts over when its worker is replaced.
        this.finishedTrials[report.finished ? "add" : "delete"](report.trial);
        if (this.finishedTrials.size === (this.isDragged && !this.started ? 1 : this.scenario.trials))
          this.announceProgress();
        else this.progressTimer ??= setTimeout(() => this.announceProgress(), this.patience);
        return;
      case "frame": {
        this.frames[report.method] = report.frame;
        const asked = this.asked[report.method];
        const arrays = Object.values<unknown>(report.frame).filter((part) => part instanceof Float64Array);
        const bytes = arrays.reduce((total, array) => total + array.byteLength, 0);
        const release = () => {
          if (asked) asked.pending = false;
          this.events.changed();
        };
        if (bytes < 16 * FRAME_BYTES_PER_MS) release();
        else this.timers[report.method] = setTimeout(release, bytes / FRAME_BYTES_PER_MS);
      }
    }
    this.events.changed();
  }
}
