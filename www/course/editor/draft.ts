/** The course that is being written. It is saved after every change. */

import type { Lab } from "../../state/lab.ts";
import type { Changes, Lesson, Scenario } from "../../types.ts";
import { type CourseFile, openCourse, ownCourse } from "../course.ts";
import { forget } from "../progress.ts";
import { kept } from "../storage.ts";

export type DraftLesson = Scenario & { lesson: Lesson };

export type Draft = { title: string; lessons: DraftLesson[]; place: number };

export const drafts = kept<Draft>("draft");

/** The course as which each lab is playing the draft. */
const trials = new WeakMap<Lab, unknown>();

const EMPTY: Lesson = {
  title: "",
  summary: "",
  text: [],
  tries: [],
  table: null,
  reference: "",
  markup: "markdown",
  derivation: [],
  tasks: [],
  note: "",
};

/** `lesson`, starting from the settings on show. */
export function startingHere(lab: Lab, lesson: Lesson = EMPTY, frame?: Scenario["view"]): DraftLesson {
  const { panels, controls } = frame ?? lab.scenario.view;
  const view = { ...lab.scenario.view, panels, controls, presenter: false, remembered: [] };
  return structuredClone({ ...lab.scenario, view, lesson });
}

/** The scenario without its lesson, which may be unfinished. */
export function bare({ lesson: _lesson, ...scenario }: Scenario): Scenario {
  return scenario;
}

/** `start` after these `changes`. Throws if they do not fit it. */
export function after(lab: Lab, start: Scenario, changes: Changes): Scenario {
  return JSON.parse(lab.engine.wasm.edit(JSON.stringify(bare(start)), JSON.stringify(changes))).scenario;
}

/** The changes that lead from `start`, after the `earlier` ones, to the settings on show. */
export function changesSince(lab: Lab, start: Scenario, earlier: Changes = {}): Changes {
  const [from, to] = [after(lab, start, earlier), bare(lab.scenario)];
  return JSON.parse(lab.engine.wasm.changesBetween(JSON.stringify(from), JSON.stringify(to))) as Changes;
}

/** Puts `start` on show after these `changes`, with every control and panel. */
export function show(lab: Lab, start: Scenario, changes: Changes = {}): Promise<unknown> {
  return lab.edit({ ...changes, "view.controls": "all", "view.panels": "all" }, { exact: true, base: bare(start) });
}

export const fileOf = ({ title, lessons }: Draft): CourseFile => ({ title, lessons });

/** Plays the draft as a student would meet it, with no task answered. Throws if a lesson is not sound. */
export async function tryDraft(lab: Lab, draft: Draft): Promise<void> {
  const opening = openCourse(lab, fileOf(draft), draft.place);
  for (const { lesson } of draft.lessons) forget(lesson.title);
  trials.set(lab, ownCourse(lab));
  await opening;
}

export function isOnTrial(lab: Lab): boolean {
  return trials.has(lab) && trials.get(lab) === ownCourse(lab);
}
