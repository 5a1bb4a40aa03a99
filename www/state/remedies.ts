/** Tries each curve's possible remedies in the background, so that only one that helps is offered. */

import type { Traces } from "../engine/engine.ts";
import { Job } from "../engine/pool.ts";
import type { Remedy } from "../engine/tables.ts";
import type { Scenario } from "../types.ts";
import type { Lab } from "./lab.ts";
import { controlAt } from "./paths.ts";

/** The user's next change comes first, and often within this time. */
const DELAY_MS = 250;

/** A curve that took longer is not run again unasked. */
const MOST_SECONDS = 3;

type Candidate = { method: number; remedy: Remedy; trial: Scenario };

export class RemedySearch {
  /** By method. */
  readonly found = new Map<number, Remedy>();
  searching = true;
  private candidates: Candidate[] = [];
  private attempt?: { job: Job; traces: Traces };
  private readonly timer = setTimeout(() => this.begin(), DELAY_MS);
  private readonly run;
  private readonly scenario;

  /** For the lab's run, which must have finished. */
  constructor(private readonly lab: Lab) {
    this.run = lab.run;
    this.scenario = lab.scenario;
  }

  /** Whether the lab still shows the run that it is about. */
  get isCurrent(): boolean {
    return this.lab.current?.run === this.run && this.run.scenario === this.scenario;
  }

  stop(): void {
    clearTimeout(this.timer);
    this.attempt?.job.cancel();
    this.attempt?.traces.free();
    this.attempt = undefined;
  }

  private begin(): void {
    if (!this.isCurrent) return;
    const isOffered = ({ remedy }: Candidate) =>
      Object.keys(remedy.changes).every((path) => this.lab.offers(controlAt(path)));
    this.candidates = this.run.standings.methods.flatMap(({ cause, solve_seconds }, method) => {
      if (!cause || solve_seconds > MOST_SECONDS || this.scenario.methods[method]?.hidden) return [];
      const candidates = JSON.parse(this.run.traces.remedies(method)) as Candidate[];
      return candidates.map((candidate) => ({ ...candidate, method })).filter(isOffered);
    });
    this.tryNext();
  }

  private tryNext(): void {
    this.stop();
    this.candidates = this.candidates.filter(({ method }) => !this.found.has(method));
    const { lab } = this;
    const candidate = this.candidates.shift();
    this.searching = candidate !== undefined;
    lab.notify();
    if (!candidate || !lab.current) return;
    const scenario = JSON.stringify(candidate.trial);
    const traces = new lab.engine.wasm.Traces(scenario);
    const job = new Job({
      engine: lab.engine,
      scenario,
      trials: candidate.trial.trials,
      files: lab.current.prepared.contents,
      lane: lab.lane,
      replayable: false,
      listen: (report) => {
        if (!this.isCurrent) return this.stop();
        if (report.type === "refused") return this.tryNext();
        if (report.type !== "progress") return;
        traces.absorb(report.trial, report.packet);
        if (!traces.finished) return;
        if (this.run.traces.isImprovedBy(candidate.method, traces)) this.found.set(candidate.method, candidate.remedy);
        this.tryNext();
      },
    });
    this.attempt = { job, traces };
  }
}
