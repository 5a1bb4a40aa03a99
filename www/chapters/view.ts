import type { Param } from "../engine/tables.ts";
import type { Lab } from "../state/lab.ts";
import type { ScenarioInput } from "../types.ts";
import type { Symbols } from "../ui/symbols.ts";

/** What a chapter adds to the page. The controls, playback, legend, rule and lessons come with the frame. */
export type View = {
  /** As its families name it in Rust. */
  name: string;
  /** What its tab opens. */
  opening: ScenarioInput;
  /** Its own style rules. */
  css?: string;
  /** Whether nothing runs in it, so that it has no playback, legend, stop rule or sweep. */
  isStill?: boolean;
  /** What the symbols of its methods' rules mean. */
  symbols(lab: Lab): Symbols;
  /** Its panels, in the rows above and below the playback bar, after any `lead`. Called again when the scenario changes. */
  panels(lab: Lab): { lead?: unknown; above: unknown[]; below: unknown[] };
  /** A control of its own for one of the problem's settings; undefined for the usual one. */
  control?(lab: Lab, param: Param): unknown;
  /** Takes files that are dropped on the page. */
  drop?(lab: Lab, files: File[]): void;
};
