/** The shapes of what the wasm module returns. Most are generated from the Rust types, in `rust.ts`. */

import type { Scenario } from "../types.ts";
import type { Domain, Kind, Param, Statement } from "./rust.ts";

export type * from "./rust.ts";

export type NumberDomain = Extract<Domain, { type: "number" }>;

export type Tables = {
  kinds: Kind[];
  view: Param[];
  palettes: [number[], number[]];
  dashes: number[][];
};

export type Checked = {
  scenario: Scenario;
  /** What the change has done besides what was asked. */
  notes: string[];
  /** The conflicts in which a setting has given way. */
  concessions: string[];
  statement: Statement | null;
  files: string[];
  heavy: boolean;
};

/** A problem's arrays and facts. Any may be missing while those of the run before are still on show. */
export type Scene<Parts = object> = Partial<Parts>;

/** A method's arrays and facts at one step of the first trial. */
export type Frame<Parts = object> = Partial<Parts> & { step: number; behind: boolean };
