/** Runs the cells of a sweep or a table in the workers, a few at a time. */

import type { Engine, Traces } from "../engine/engine.ts";
import { Job, POOL_SIZE } from "../engine/pool.ts";
import { isRefusal } from "../engine/protocol.ts";
import type { StudySummary } from "../engine/tables.ts";
import type { Study } from "../generated/full/engine.js";
import type { Lab } from "../state/lab.ts";
import { factsOf } from "../state/run.ts";
import type { Scenario } from "../types.ts";

export class Runner {
  paused = false;
  private held?: { study: Study; engine: Engine; scenario: Scenario; count: number };
  private cached?: StudySummary;
  private next = 0;
  /** The cells in flight, by their slot. */
  private readonly flying = new Map<number, { job: Job; traces: Traces }>();

  constructor(private readonly isTable: boolean) {}

  get study(): Study | undefined {
    return this.held?.study;
  }

  /** A new object after every change. */
  get summary(): StudySummary | undefined {
    this.cached ??= this.held && (JSON.parse(this.held.study.summary()) as StudySummary);
    return this.cached;
  }

  /** Turns to the study of the lab's scenario, keeping whatever still holds, and runs what is left of it. */
  follow(lab: Lab): void {
    const { engine, scenario } = lab;
    const earlier = this.held;
    if (earlier?.scenario !== scenario || earlier.engine !== engine) {
      const study = new engine.wasm.Study(JSON.stringify(scenario), this.isTable);
      if (earlier?.engine === engine && study.succeed(earlier.study)) earlier.study.free();
      else this.stop();
      this.cached = undefined;
      this.held = { study, engine, scenario, count: 0 };
      this.held.count = this.summary?.cells.length ?? 0;
    }
    this.launch(lab);
  }

  pause(lab: Lab, paused: boolean): void {
    this.paused = paused;
    for (const { job } of this.flying.values()) job[paused ? "suspend" : "resume"]();
    lab.notify();
  }

  stop(): void {
    for (const { job, traces } of this.flying.values()) {
      job.cancel();
      traces.free();
    }
    this.flying.clear();
    this.held?.study.free();
    this.held = this.cached = undefined;
    this.next = 0;
    this.paused = false;
  }

  private launch(lab: Lab): void {
    if (!this.held || !lab.current || lab.waiting || lab.dragging || this.paused) return;
    const { scenario, count } = this.held;
    // A cell's trials spread over the workers; a second cell fills the gaps between them.
    for (let slot = 0; slot < Math.max(2, POOL_SIZE / scenario.trials); slot++) {
      while (!this.flying.has(slot) && this.next < count) this.start(lab, slot, this.next++);
    }
  }

  private start(lab: Lab, slot: number, cell: number): void {
    if (!this.held || !lab.current) return;
    const { engine, study } = this.held;
    const settle = (record: (study: Study) => void) => {
      this.flying.get(slot)?.job.cancel();
      this.flying.delete(slot);
      if (this.held) record(this.held.study);
      this.cached = undefined;
      lab.notify();
    };
    let scenario: string;
    try {
      scenario = study.scenario(cell);
    } catch (error) {
      if (!isRefusal(error)) throw error;
      settle((study) => study.refuse(cell, error.message));
      return;
    }
    const { trials } = JSON.parse(scenario) as { trials: number };
    const traces = new engine.wasm.Traces(scenario);
    const job = new Job({
      engine,
      scenario,
      trials,
      files: lab.current.prepared.contents,
      // Where it can, a trial stays with the worker that holds its instance.
      lane: lab.lane + (trials < POOL_SIZE ? slot * trials : 0),
      replayable: false,
      listen: (report) => {
        if (report.type === "scene") traces.setFacts(factsOf(report.scene));
        if (report.type === "progress") traces.absorb(report.trial, report.packet);
        if (report.type === "refused") {
          traces.free();
          settle((study) => study.refuse(cell, report.message));
        } else if (traces.finished) settle((study) => study.record(cell, traces));
        else return;
        this.launch(lab);
      },
    });
    this.flying.set(slot, { job, traces });
  }
}
