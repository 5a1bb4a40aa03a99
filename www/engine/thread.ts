/** Somewhere to run a `Solver`: a worker or, where the page's policy forbids workers, the page itself. */

import workerSource from "built:worker";
import { type Engine, messageOf } from "./engine.ts";
import type { Report, Request } from "./protocol.ts";
import { Solver } from "./solver.ts";
import { trusted } from "./trusted.ts";

let workersAllowed = true;

export class Thread {
  /** The numbers of the files that it has been sent. */
  readonly files = new Set<number>();
  private worker?: Worker;
  private local?: Solver;
  private closed = false;
  /** What has been asked before it is known where to send it. */
  private waiting: Request[] | undefined = [];

  constructor(
    private readonly engine: Engine,
    private readonly report: (report: Report) => void,
    private readonly crash: (message: string) => void,
  ) {
    try {
      if (workersAllowed) this.startWorker();
      else this.runHere();
    } catch {
      this.runHere();
    }
  }

  get isWorker(): boolean {
    return this.worker !== undefined;
  }

  send(request: Request): void {
    this.worker?.postMessage(request);
    this.waiting?.push(request);
    // A reply must not arrive before this call has returned, just as from a worker.
    if (this.local) queueMicrotask(() => this.closed || this.local?.receive(request));
  }

  close(): void {
    this.closed = true;
    this.worker?.terminate();
    try {
      this.local?.close();
    } catch {
      // After a crash its objects are still borrowed, and cannot be freed.
    }
  }

  /** A classic worker from a Blob is the one kind that starts from `file://`, in a sandbox and across origins. */
  private startWorker(): void {
    const script = new Blob([`const glue = ${this.engine.source.glue};\n`, workerSource], { type: "text/javascript" });
    const url = URL.createObjectURL(script);
    this.worker = new Worker(trusted(url), { name: "bregman-lab" });
    this.worker.onmessage = ({ data }: MessageEvent<Report | "ready">) => {
      if (this.closed) return;
      if (data !== "ready") return this.report(data);
      this.waiting = undefined;
      URL.revokeObjectURL(url);
    };
    this.worker.onerror = (event) => {
      event.preventDefault();
      if (this.closed) return;
      if (!this.waiting) return this.crash(event.message ?? "no cause given");
      URL.revokeObjectURL(url);
      this.runHere();
    };
    this.worker.postMessage(this.engine.module);
  }

  private runHere(): void {
    workersAllowed = false;
    this.worker?.terminate();
    this.worker = undefined;
    this.local = new Solver(this.engine.wasm, this.report, (error) => this.crash(messageOf(error)));
    const waiting = this.waiting ?? [];
    this.waiting = undefined;
    for (const request of waiting) this.send(request);
  }
}
