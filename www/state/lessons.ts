/** The built-in lessons, and trying out changes to the lesson on show. */

import { heldAsset, loadAsset } from "../engine/assets.ts";
import type { Changes, ScenarioInput } from "../types.ts";
import type { Lab } from "./lab.ts";
import { controlAt } from "./paths.ts";

/** The asset with each built-in lesson's scenario, by its name. */
export const LESSONS = "lessons";

/** The asset in which an exported page carries its course. */
export const COURSE = "course";

type Lessons = Record<string, ScenarioInput>;

/** The built-in lesson called `name`. */
export async function loadLesson(name: string): Promise<ScenarioInput> {
  const all = await loadAsset<Lessons>(LESSONS);
  if (Object.hasOwn(all, name)) return all[name] as ScenarioInput;
  throw new Error(
    `lesson: there is none called "${name.slice(0, 40)}"; the lessons are ${Object.keys(all).join(", ")}`,
  );
}

/** The scenario that prompts and tasks start from. A link made halfway through a built-in lesson must not change that. */
export async function asWritten({ base, scenario: { lesson } }: Lab): Promise<object> {
  const mayBeBuiltIn = lesson?.markup === "markdown" && heldAsset(COURSE) === undefined;
  const all = mayBeBuiltIn ? await loadAsset<Lessons>(LESSONS).catch(() => ({})) : {};
  const isSame = ({ lesson: own }: ScenarioInput) =>
    own?.title === lesson?.title && String(own?.text) === String(lesson?.text);
  return Object.values<ScenarioInput>(all).find(isSame) ?? base;
}

/** Shows the lesson as written with these `changes`, within the frame that its author chose, and with the controls at `paths` on offer. */
export async function tryOut(lab: Lab, changes: Changes = {}, paths: string[] = []): Promise<string | undefined> {
  const { view, lesson = null } = lab.scenario;
  const framed = (list: "panels" | "controls") => (view[list] === "all" ? "all" : lab.base.view[list]);

  const kept = {
    "view.panels": framed("panels"),
    "view.controls": framed("controls"),
    "view.presenter": view.presenter,
    lesson,
  };
  // The frame comes first, so that a change to another kind of problem drops the parts that it lacks.
  const refusal = await lab.edit({ ...kept, ...changes, ...kept }, { exact: true, base: await asWritten(lab) });
  const missing = paths.map(controlAt).filter((path) => !lab.offers(path));
  if (refusal || missing.length === 0) return refusal;
  return lab.edit({ "view.controls": [...lab.scenario.view.controls, ...new Set(missing)] }, { exact: true });
}
