/** One element's experiment. Controls change its scenario; panels read its run. */

import { type Engine, loadEngine, messageOf } from "../engine/engine.ts";
import type { Frame, Kind, Scene } from "../engine/tables.ts";
import type { Changes, Scenario, State } from "../types.ts";
import { Navigation, type Place } from "./navigation.ts";
import { isCalm, Playback } from "./playback.ts";
import { LAST_STEP, Run } from "./run.ts";
import { type Check, lessonName, type Prepared, prepare, type Source, textOf } from "./source.ts";

export type EditOptions = {
  /** Shows the finished curves at once, with no playback. */
  instant?: boolean;
  /** The edit is a stage of a drag, which `release` ends. It implies `instant`. */
  dragging?: boolean;
  /** No other setting follows the changes, so they give just what a sweep or `--set` would. */
  exact?: boolean;
  /** The scenario to apply the changes to, in place of the present one. */
  base?: object;
  /** The caller shows a refusal itself. */
  quiet?: boolean;
};

type OpenOptions = {
  /** The user has asked for it. */
  commit?: boolean;
  /** A message that stays on show. */
  error?: string;
  /** What the scenario was edited from, if that is known. */
  base?: Scenario;
  /** It is someone else's, so a heavy one waits for a click, as from a link. */
  gated?: boolean;
  /** Forgets what could be undone. */
  afresh?: boolean;
};

type ShowOptions = EditOptions & { wait?: boolean; fresh?: boolean };

/** What the lab tells its element. */
export type Owner = {
  stateChanged: (state: State) => void;
  /** The user has settled on a new scenario. */
  committed: () => void;
};

let lanes = 0;

export class Lab {
  /** Undefined only until a first scenario has been accepted; no panel is shown before that. */
  current?: { prepared: Prepared; run: Run };
  readonly playback = new Playback();
  readonly navigation: Navigation = new Navigation(this);
  readonly lane = lanes++;
  /** The curve that the controls, the rule and the panels are about. */
  selected = 0;
  /** Whether the method controls change every curve. */
  everyCurve = false;
  /** What the last edit changed besides what was asked. */
  notices: string[] = [];
  /** Why the last input was refused. */
  error?: string;
  /** A heavy scenario from a link waits for `proceed`. */
  waiting = false;
  dragging = false;
  /** Whether the lesson editor is open. */
  writing = false;
  dark = false;
  /** Whether any of the element is on screen. */
  visible = true;
  /** The built-in lesson that the scenario is, until it is edited. */
  lessonName?: string;
  /** The scenario as it was opened. */
  declare base: Scenario;
  /** The last scenario that the workers could build. */
  private lastGood?: Prepared;
  /** The bases of the experiments that were left while they waited. */
  private readonly unstarted = new WeakSet<Scenario>();
  private readonly listeners = new Set<() => void>();
  /** Changes are applied one after another, though some wait for a download. */
  private queue: Promise<unknown> = Promise.resolve();
  private queued = 0;
  private animation?: number;
  private disposed = false;

  constructor(
    /** The user's files, by name. */
    readonly files: Map<string, Uint8Array>,
    private readonly owner: Owner,
  ) {}

  /** Whether every change that was asked for has been applied or refused. */
  get settled(): boolean {
    return this.queued === 0;
  }

  private get loaded(): { prepared: Prepared; run: Run } {
    if (!this.current) throw new Error("no scenario has been loaded");
    return this.current;
  }

  get run(): Run {
    return this.loaded.run;
  }

  get scenario(): Scenario {
    return this.run.scenario;
  }

  get engine(): Engine {
    return this.run.engine;
  }

  /** The tables of the scenario's kind of problem. */
  get kind(): Kind {
    return this.engine.tables.kinds.find((kind) => kind.name === this.scenario.problem.kind) as Kind;
  }

  get state(): State {
    if (this.queued > 0) return this.current ? "running" : "loading";
    if (this.error !== undefined) return "error";
    if (!this.current) return "loading";
    if (this.run.finished && this.playback.atEnd) return "done";
    return this.waiting || this.playback.paused ? "paused" : "running";
  }

  /** Whether a drag has begun a run of which nothing has arrived. That takes a frame or two, and is not worth showing. */
  get isBetweenRuns(): boolean {
    const run = this.current?.run;
    return this.dragging && !this.waiting && run?.started === false && run.working === undefined;
  }

  /** Whether the author shows this panel. */
  shows(panel: string): boolean {
    const { panels } = this.scenario.view;
    return panels === "all" || panels.includes(panel);
  }

  /** Whether the author offers the control at this path, such as `problem.rows` or `methods.*.c`. */
  offers(path: string): boolean {
    const { controls } = this.scenario.view;
    return controls === "all" || controls.includes(path);
  }

  /** Calls `listener` after any change, at most once a frame. Returns the way to stop. */
  subscribe(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  /** Says that something has changed. */
  notify(): void {
    if (this.disposed) return;
    // Nobody is watching, and a hidden page gets no animation frames.
    if (this.playback.moving && (!this.visible || document.hidden)) this.playback.restart(true);
    this.owner.stateChanged(this.state);
    this.animation ??= requestAnimationFrame((now) => {
      this.animation = undefined;
      if (this.current && this.playback.moving && this.run.started) {
        this.playback.tick(now, this.run.traces.extent, this.run.finished);
        this.notify();
      }
      if (this.visible) for (const listener of this.listeners) listener();
    });
  }

  /** Opens another scenario. If it is refused, says why and keeps the present one. */
  async open(source: Source, { commit = false, error, base, afresh, gated }: OpenOptions = {}): Promise<void> {
    const refusal = await this.enqueue(
      async (engine) => {
        const text = await textOf(source, engine);
        const presents = commit && this.current && this.scenario.view.presenter;
        return presents ? engine.wasm.edit(text, '{"view.presenter":true}') : engine.wasm.resolve(text);
      },
      (prepared) => {
        this.lessonName = lessonName(source);
        this.base = base ?? prepared.scenario;
        const isForeign = (gated || "link" in source) && this.lessonName === undefined;
        this.show(prepared, { wait: prepared.heavy && isForeign, fresh: true });
        if (afresh) this.navigation.clear();
        this.commit(commit);
      },
    );
    this.error = refusal ?? error;
    this.settle();
  }

  /** Goes back to an experiment that the user has left. */
  async returnTo({ scenario, base, lessonName }: Place, options: ShowOptions, byUser = true): Promise<void> {
    this.error = await this.enqueue(
      (engine) => engine.wasm.resolve(JSON.stringify(scenario)),
      (prepared) => {
        Object.assign(this, { base, lessonName });
        // What has waited for a click once must not start by an undo or a change of tab.
        this.show(prepared, { ...options, wait: this.unstarted.has(base) && prepared.heavy });
        this.commit(byUser);
      },
    );
    this.settle();
  }

  /** Changes settings and runs again. Resolves to the reason if the change is refused, which is then shown. */
  async edit(changes: Changes, options: EditOptions = {}): Promise<string | undefined> {
    const refusal = await this.enqueue(
      ({ wasm }) =>
        (options.exact ? wasm.edit : wasm.control)(
          JSON.stringify(options.base ?? this.scenario),
          JSON.stringify(changes),
        ),
      (prepared) => {
        this.lessonName = undefined;
        this.show(prepared, { ...options, wait: this.waiting && prepared.heavy });
        if (!options.dragging) this.commit();
      },
    );
    if (!options.quiet) this.error = refusal;
    this.settle();
    return refusal;
  }

  /** Resolves once the changes asked for so far have been applied or refused. */
  async whenSettled(): Promise<void> {
    await this.queue;
  }

  /** Ends a drag. */
  release(): void {
    void this.queue.then(() => {
      if (!this.dragging || this.disposed) return;
      this.dragging = false;
      this.commit();
      this.notify();
    });
  }

  /** Keeps a file of the user's, and returns its name, made unique so that no earlier file is lost. */
  addFile(name: string, bytes: Uint8Array): string {
    let unique = name;
    for (let copy = 2; this.files.has(unique); copy++) unique = name.replace(/(\.[^.]*)?$/, ` (${copy})$1`);
    this.files.set(unique, bytes);
    return unique;
  }

  /** Moves to the full engine, for what is shown by the code that comes with it. */
  async loadEverything(): Promise<void> {
    if (this.engine.source.views) return;
    const refusal = await loadEngine(true).then(() => undefined, messageOf);
    if (refusal) this.complain(refusal);
    else
      await this.returnTo(
        { scenario: this.scenario, base: this.base, lessonName: this.lessonName },
        { instant: true },
        false,
      );
  }

  /** Shows a message about refused input; with none, takes it away. */
  complain(message?: string): void {
    this.error = message;
    this.notify();
  }

  /** Starts a scenario that was waiting. */
  proceed(): void {
    this.show(this.loaded.prepared, { fresh: true });
    this.notify();
  }

  select(method: number): void {
    this.selected = method;
    this.notify();
  }

  /** The step of a method at the playhead. */
  stepOf(method: number): number {
    const { traces } = this.run;
    return Math.min(Math.floor(this.playback.position / traces.stepLength(method) + 1e-6), traces.end(method));
  }

  /** A method's state in the first trial, as near the playhead as has arrived. */
  frame<Parts>(method = this.selected): Frame<Parts> | undefined {
    const step = this.stepOf(method);
    return this.run.frame(method, step > 0 && step >= this.run.traces.end(method) ? LAST_STEP : step) as Frame<Parts>;
  }

  /** The first trial's problem. `Parts` are the generated types that its chapter sends. */
  scene<Parts>(): Scene<Parts> | undefined {
    return this.run.scene;
  }

  dispose(): void {
    this.disposed = true;
    if (this.animation !== undefined) cancelAnimationFrame(this.animation);
    this.listeners.clear();
    this.current?.run.dispose();
    this.current = undefined;
  }

  /** Must be followed by `settle`. */
  private enqueue(check: Check, use: (prepared: Prepared) => void): Promise<string | undefined> {
    this.queued++;
    this.notify();
    const done = this.queue
      .then(() => prepare(check, this.files))
      .then((prepared) => void (this.disposed || use(prepared)))
      .catch(messageOf);
    this.queue = done;
    return done;
  }

  /** Makes the present state a step that can be undone and, if the user has taken it, tells the owner. */
  private commit(byUser = true): void {
    const { scenario, base, lessonName } = this;
    this.navigation.record({ scenario, base, lessonName }, this.kind.view);
    if (byUser) this.owner.committed();
  }

  private settle(): void {
    this.queued--;
    this.notify();
  }

  private show(prepared: Prepared, options: ShowOptions): void {
    const earlier = this.current;
    if (!(options.dragging && this.dragging) || prepared.notes.length > 0) this.notices = prepared.notes;
    this.error = undefined;
    const { methods } = prepared.scenario;
    if (options.fresh && !options.instant)
      this.selected = Math.max(
        methods.findLastIndex(({ hidden }) => !hidden),
        0,
      );
    this.selected = Math.min(this.selected, methods.length - 1);
    if (earlier?.run.engine === prepared.engine && !options.fresh && !this.waiting) {
      const sameAxis = earlier.run.scenario.view.x_axis === prepared.scenario.view.x_axis;
      if (earlier.run.adopt(prepared.scenario)) {
        earlier.prepared = prepared;
        this.dragging = options.dragging ?? false;
        if (!sameAxis) this.playback.seek(Infinity, 1);
        return;
      }
    }
    const run: Run = new Run(prepared.engine, prepared.scenario, {
      changed: () => {
        if (run.started) this.lastGood = this.current?.prepared;
        this.notify();
      },
      refused: (message) => this.fallBack(message),
      crashed: (message) => {
        this.notices = [message];
        this.notify();
      },
    });
    if (options.fresh) earlier?.run.dispose();
    else if (earlier) run.succeed(earlier.run, this.dragging);
    this.current = { prepared, run };
    this.dragging = options.dragging ?? false;
    this.waiting = options.wait ?? false;
    this.unstarted[this.waiting ? "add" : "delete"](this.base);
    this.playback.restart(isCalm() || this.dragging || this.waiting || (options.instant ?? false));
    if (!this.waiting) run.start(prepared.contents, this.lane);
  }

  /** The workers could not run the scenario, as with a file that does not parse. */
  private fallBack(message: string): void {
    const good = this.lastGood;
    this.lastGood = undefined;
    if (good && good !== this.current?.prepared) {
      this.show({ ...good, notes: [] }, { instant: true, fresh: true });
      this.navigation.history.retract();
      this.commit();
    }
    this.complain(message);
  }
}
