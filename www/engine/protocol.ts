/** The messages between the page and a solver, which is a worker or, failing that, the page itself; and how both know a refusal. */

import type { Frame, Scene } from "./tables.ts";

export type Wanted = {
  /** Whether frames of the first trial will be asked for. */
  replayable: boolean;
  /** The methods whose traces the page has already. */
  known?: number[];
};

export type Request =
  /** Runs these trials of a scenario, in order. `files` gives each file's name and its number. */
  | ({ type: "start"; job: number; scenario: string; trials: number[]; files: [string, number][] } & Wanted)
  /** Adds a trial to those of a job. */
  | { type: "more"; job: number; trial: number }
  /** With `bequeath`, the next job to start may take over the first trial's runs. */
  | { type: "cancel"; job: number; bequeath: boolean }
  /** A suspended job still gets `slices` more slices. */
  | { type: "suspend"; job: number; slices: number }
  | { type: "resume"; job: number }
  | { type: "frame"; job: number; method: number; step: number }
  /** Supplies a file or, with no bytes, drops it. */
  | { type: "file"; file: number; bytes?: Uint8Array };

export type Report =
  /** Building the instance takes long. Until the job's next report, the solver hears nothing. */
  | { type: "working"; job: number; words: string }
  | { type: "scene"; job: number; scene: Scene }
  | { type: "progress"; job: number; trial: number; packet: Float64Array; finished: boolean }
  | { type: "frame"; job: number; method: number; frame: Frame }
  | { type: "refused"; job: number; message: string };

/** Whether the engine threw `error` to refuse some input, and not because it crashed. */
export function isRefusal(error: unknown): error is Error & { field: string } {
  return error instanceof Error && "field" in error;
}
