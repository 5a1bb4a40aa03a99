/** Runs jobs in turn, a slice at a time, so that a new message is never far from being read. */

import type { Store, Task } from "../generated/full/engine.js";
import type { Wasm } from "./engine.ts";
import { isRefusal, type Report, type Request } from "./protocol.ts";

/** Also short enough for V8, which optimises wasm only between calls. */
const SLICE_MS = 6;

/** A slow instance says what it is doing after this long, and then as often. */
const WORKING_MS = 150;

type Job = Extract<Request, { type: "start" }> & {
  slices: number;
  current?: { task: Task; trial: number };
  /** The first trial, kept after its end for scrubbing. */
  first?: Task;
  /** That of the job before, until this one's begins. */
  inherited?: Task;
};

export class Solver {
  /** In the order of their turns. */
  private readonly jobs = new Map<number, Job>();
  private readonly files = new Map<number, Uint8Array>();
  /** The number of the file that the store holds under each name. */
  private readonly stored = new Map<string, number>();
  private readonly store: Store;
  /** A message to oneself yields like a timer, without a timer's least delay of 4 ms. */
  private readonly alarm = new MessageChannel();
  private awake = false;
  private bequest?: Task;

  constructor(
    private readonly wasm: Wasm,
    private readonly report: (report: Report) => void,
    private readonly crash: (error: unknown) => void,
  ) {
    this.store = wasm.Store.empty();
    this.alarm.port1.onmessage = () => this.guarded(() => this.takeTurn());
  }

  receive(request: Request): void {
    this.guarded(() => this.obey(request));
    this.wake();
  }

  close(): void {
    this.alarm.port1.close();
    for (const job of this.jobs.values()) this.drop(job);
    this.bequest?.free();
    this.store.free();
  }

  private guarded(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.crash(error);
    }
  }

  private obey(request: Request): void {
    if (request.type === "start") {
      this.jobs.set(request.job, {
        ...request,
        trials: [...request.trials],
        slices: Infinity,
        inherited: this.bequest,
      });
      this.bequest = undefined;
    } else if (request.type === "file") this.setFile(request.file, request.bytes);
    else {
      const job = this.jobs.get(request.job);
      if (!job) return;
      if (request.type === "cancel") this.drop(job, request.bequeath);
      else if (request.type === "more") job.trials.push(request.trial);
      else if (request.type === "suspend") job.slices = request.slices;
      else if (request.type === "resume") job.slices = Infinity;
      else if (job.first) {
        const frame = job.first.frame(request.method, request.step, SLICE_MS);
        this.report({ type: "frame", job: job.job, method: request.method, frame });
      }
    }
  }

  private setFile(file: number, bytes: Uint8Array | undefined): void {
    if (bytes) return void this.files.set(file, bytes);
    this.files.delete(file);
    for (const [name, stored] of this.stored) {
      if (stored === file && this.stored.delete(name)) this.store.setFile(name);
    }
  }

  private drop(job: Job, bequeath = false): void {
    const tasks = new Set([job.first, job.inherited, job.current?.task, this.bequest]);
    this.bequest = bequeath ? (job.first ?? job.inherited) : undefined;
    for (const task of tasks) if (task !== this.bequest) task?.free();
    this.jobs.delete(job.job);
  }

  private next(): Job | undefined {
    for (const job of this.jobs.values()) if (job.slices > 0 && (job.current || job.trials.length > 0)) return job;
    return undefined;
  }

  private wake(): void {
    if (this.awake || !this.next()) return;
    this.awake = true;
    this.alarm.port2.postMessage(null);
  }

  private takeTurn(): void {
    this.awake = false;
    const job = this.next();
    if (!job) return;
    this.jobs.delete(job.job);
    this.jobs.set(job.job, job);
    job.slices--;
    try {
      this.advance(job);
    } catch (error) {
      if (!isRefusal(error)) throw error;
      this.drop(job);
      this.report({ type: "refused", job: job.job, message: error.message });
    }
    this.wake();
  }

  private advance(job: Job): void {
    job.current ??= this.begin(job, job.trials.shift() ?? 0);
    const { task, trial } = job.current;
    const packet = task.advance(SLICE_MS);
    this.report({ type: "progress", job: job.job, trial, packet, finished: task.finished });
    if (!task.finished) return;
    if (task !== job.first) task.free();
    job.current = undefined;
  }

  private begin(job: Job, trial: number): { task: Task; trial: number } {
    for (const [name, file] of job.files) {
      if (this.stored.get(name) !== file) this.store.setFile(name, this.files.get(file));
      this.stored.set(name, file);
    }
    const replayable = job.replayable && trial === 0;
    const earlier = replayable ? job.inherited : undefined;
    if (earlier) job.inherited = undefined;
    let told = performance.now();
    // The small engine builds nothing that takes long.
    this.wasm.onProgress?.((words) => {
      if (performance.now() - told < WORKING_MS) return;
      told = performance.now();
      this.report({ type: "working", job: job.job, words });
    });
    const task = new this.wasm.Task(
      this.store,
      job.scenario,
      trial,
      replayable,
      Uint32Array.from(job.known ?? []),
      earlier,
    );
    if (replayable) job.first = task;
    const scene = task.takeScene();
    if (scene) this.report({ type: "scene", job: job.job, scene });
    return { task, trial };
  }
}
