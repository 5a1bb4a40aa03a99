/** The few workers that all the elements of a page share. */

import type { Engine } from "./engine.ts";
import type { Report, Request, Wanted } from "./protocol.ts";
import { Thread } from "./thread.ts";

export const POOL_SIZE = Math.min(navigator.hardwareConcurrency || 2, 4);

export type Order = Wanted & {
  engine: Engine;
  /** The scenario, as JSON. */
  scenario: string;
  trials: number;
  files: Map<string, Uint8Array>;
  /** Trial t goes to worker `lane + t` unless another is idle, so an owner that keeps its lane finds its instances cached. */
  lane: number;
  /** Only the first trial runs until `widen` is called. */
  firstAlone?: boolean;
  /** A job whose worker has crashed starts again, once, and is then refused. */
  listen: (report: Report | { type: "crashed"; message: string }) => void;
};

const threads: (Thread | undefined)[] = [];
const jobs = new Map<number, Job>();
const fileNumbers = new WeakMap<Uint8Array, number>();
let engine: Engine | undefined;
let counter = 0;

function numberOf(file: Uint8Array): number {
  if (!fileNumbers.has(file)) fileNumbers.set(file, ++counter);
  return fileNumbers.get(file) ?? 0;
}

/** A scenario being run. It holds memory in the workers until it is cancelled, even after it has finished. */
export class Job {
  private readonly id = ++counter;
  private crashes = 0;
  private suspended = false;
  private isWide = false;
  /** The trials that no worker has yet, and those that each has been given. */
  private readonly waiting: number[];
  private readonly given = new Map<number, number[]>();

  constructor(readonly order: Order) {
    if (!engine || (order.engine.source.views && !engine.source.views)) {
      engine = order.engine;
      for (const slot of threads.keys()) Job.replace(slot);
    }
    jobs.set(this.id, this);
    this.waiting = [...Array(order.trials).keys()];
    if (order.firstAlone) this.handOut(1);
    else this.widen();
  }

  /** Lets all the trials run. A worker holds one in reserve, so that it never waits for the page. */
  widen(): void {
    if (this.isWide) return;
    this.isWide = true;
    this.handOut(2 * POOL_SIZE);
  }

  /** Stops solving, after `slices` more slices. */
  suspend(slices = 0): void {
    this.suspended = true;
    this.tell({ type: "suspend", job: this.id, slices });
  }

  resume(): void {
    this.suspended = false;
    this.tell({ type: "resume", job: this.id });
  }

  requestFrame(method: number, step: number): void {
    threads[this.home(0)]?.send({ type: "frame", job: this.id, method, step });
  }

  /** With `bequeath`, the job that follows at once may take over its runs. */
  cancel(bequeath = false): void {
    this.tell({ type: "cancel", job: this.id, bequeath });
    jobs.delete(this.id);
    // A job is usually followed at once by another that needs the same workers and files.
    setTimeout(tidy);
  }

  private home(trial: number): number {
    return (this.order.lane + trial) % POOL_SIZE;
  }

  /** Gives the next `count` trials to their own workers. */
  private handOut(count: number): void {
    const begun = new Set(this.given.keys());
    for (const trial of this.waiting.splice(0, count)) {
      const slot = this.home(trial);
      this.given.set(slot, [...(this.given.get(slot) ?? []), trial]);
      if (begun.has(slot)) threads[slot]?.send({ type: "more", job: this.id, trial });
    }
    for (const slot of this.given.keys()) if (!begun.has(slot)) this.startOn(slot);
  }

  private receive(report: Report, slot: number): void {
    if (report.type === "progress" && report.finished && this.isWide) {
      // Should the worker be replaced, only the first trial is worth running again, for its frames.
      if (report.trial > 0) this.given.set(slot, this.given.get(slot)?.filter((trial) => trial !== report.trial) ?? []);
      // With none of its own left, a worker takes the last of another's.
      const [trial] = this.waiting.splice(
        this.waiting.findIndex((trial) => this.home(trial) === slot),
        1,
      );
      if (trial !== undefined) {
        this.given.get(slot)?.push(trial);
        threads[slot]?.send({ type: "more", job: this.id, trial });
      }
    }
    this.order.listen(report);
  }

  private tell(request: Request): void {
    for (const slot of this.given.keys()) threads[slot]?.send(request);
  }

  private startOn(slot: number): void {
    const { scenario, files, replayable, known } = this.order;
    const listen = (report: Report) => {
      const job = jobs.get(report.job);
      // A worker in the middle of a long call reads no message, so the only way to stop it is to replace it.
      if (!job && report.type === "working" && threads[slot]?.isWorker) Job.replace(slot);
      job?.receive(report, slot);
    };
    threads[slot] ??= new Thread(engine ?? this.order.engine, listen, (message) => Job.replace(slot, message));
    const thread = threads[slot];
    for (const bytes of files.values()) {
      if (!thread.files.has(numberOf(bytes))) thread.send({ type: "file", file: numberOf(bytes), bytes });
      thread.files.add(numberOf(bytes));
    }
    const trials = [...(this.given.get(slot) ?? [])];
    const numbered = [...files].map(([name, bytes]): [string, number] => [name, numberOf(bytes)]);
    thread.send({ type: "start", job: this.id, scenario, trials, files: numbered, replayable, known });
    if (this.suspended) thread.send({ type: "suspend", job: this.id, slices: 1 });
  }

  /** Replaces a worker and starts its jobs again. Runs are repeatable, so they come out the same. */
  private static replace(slot: number, crash?: string): void {
    threads[slot]?.close();
    threads[slot] = undefined;
    for (const job of [...jobs.values()].filter((job) => job.given.has(slot))) {
      if (crash !== undefined && ++job.crashes > 1) {
        job.cancel();
        job.order.listen({
          type: "refused",
          job: job.id,
          message: `The solver crashed twice on this experiment (${crash}).`,
        });
        continue;
      }
      job.startOn(slot);
      if (crash !== undefined)
        job.order.listen({ type: "crashed", message: `A worker crashed (${crash}) and was replaced.` });
    }
  }
}

/** Drops the files that no job needs and, with no job left, the workers. */
function tidy(): void {
  const needed = new Set([...jobs.values()].flatMap((job) => [...job.order.files.values()].map(numberOf)));
  for (const thread of threads) {
    for (const file of thread?.files ?? []) {
      if (!needed.has(file) && thread?.files.delete(file)) thread.send({ type: "file", file });
    }
  }
  if (jobs.size === 0) for (const thread of threads.splice(0)) thread?.close();
}
