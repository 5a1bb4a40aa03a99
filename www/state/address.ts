/** Ties a lab to the page's address. */

import type { Scenario } from "../types.ts";
import { framed } from "./frame.ts";
import type { Lab } from "./lab.ts";
import { OPENING, ownFile, type Source } from "./source.ts";

/** What the address asks for. */
export function addressedSource(fallback: Source = { scenario: OPENING }): Source {
  return location.hash.length > 1 ? { link: location.hash } : fallback;
}

/** The scenario that the one in the address was edited from. It outlasts a reload. */
export function addressedBase(): Scenario | undefined {
  return (history.state as { base?: Scenario } | null)?.base;
}

/** The fragment that opens the lab's scenario. Throws if no link can hold it. */
export function fragmentOf(lab: Lab, scenario = lab.scenario): string {
  const own = lab.current && ownFile(lab.current.prepared);
  if (own !== undefined) throw new Error(`this experiment reads the file "${own}", which is too big for a link`);
  return `#${lab.engine.wasm.encodeLink(JSON.stringify(scenario))}`;
}

/** Makes the lab's scenario the newest entry in the history. */
export function recordAddress(lab: Lab): void {
  let fragment = "";
  try {
    fragment = lab.lessonName === undefined ? fragmentOf(lab) : `#lesson=${lab.lessonName}`;
  } catch {
    // An address that opened some other experiment would be worse than none.
  }
  if (fragment === location.hash) return;
  try {
    // A frame's entries would pile up in its host's Back button.
    history[framed ? "replaceState" : "pushState"]({ base: lab.base }, "", location.href.replace(/#.*|$/, fragment));
  } catch {
    // Some sandboxes forbid it, and browsers limit how often it may be done.
  }
}
