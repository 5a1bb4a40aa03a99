/** What the solver makes of the tasks that are being written. */

import { messageOf } from "../../engine/engine.ts";
import type { Lab } from "../../state/lab.ts";
import type { Task } from "../../types.ts";
import { pose, withRuns, withTask } from "../posed.ts";
import { REMOVED } from "./curves.ts";
import { after, bare, type Draft, type DraftLesson } from "./draft.ts";

export type Finding = { text: string; isSound: boolean };

const IN_WORDS: [RegExp, (found: string, place: string) => string][] = [
  [/^lesson\.tasks\[0\]\./, () => ""],
  [
    new RegExp(`.*no curve ${REMOVED + 1}\\b.*|^curve: must be at most.*`, "s"),
    () => "it is about a curve that has been removed; choose another",
  ],
  [/^change: .*/, () => "change the controls until the goal is reached, and record that as its solution"],
  [
    /^(?:set|solution)\..* is not the path .*/,
    () => "it changes a curve or a setting that the lesson no longer has; record it again",
  ],
  [/^options\[(\d)\]\.if/, (_, place) => `the formula of option ${Number(place) + 1}`],
  [/^(?:goal|answer):/, () => "its formula:"],
  [/^options: none of them/, () => "none of the options"],
];

/** A lesson with just this task. Its words play no part in the review, and may not be there yet. */
export function wordless(start: DraftLesson, task: Task): object {
  const options = task.options?.map((option) => ({ ...option, text: "" }));
  return { ...bare(start), lesson: { tasks: [{ ...task, options, text: "?", why: "", hints: [] }] } };
}

export async function review(lab: Lab, lesson: object): Promise<Finding> {
  const question = { lesson, index: 0, seed: 1 };
  try {
    const { fields, start, solved, needs_old } = pose(lab, question);
    const text = await withRuns(lab, [start, needs_old && lesson, fields.kind === "goal" && solved], (...runs) =>
      withTask(lab, question, (task) => task.review(...runs)),
    );
    return { text, isSound: true };
  } catch (error) {
    return { text: IN_WORDS.reduce((text, [from, to]) => text.replace(from, to), messageOf(error)), isSound: false };
  }
}

/** Throws at the first thing that a student must not meet. */
export async function reviewAll(lab: Lab, { lessons }: Draft): Promise<void> {
  for (const [place, start] of lessons.entries()) {
    const refuse = (part: string, fault: string) => new Error(`Lesson ${place + 1}${part} is not ready: ${fault}`);
    if (!start.lesson.title.trim()) throw refuse("", "it needs a title");
    for (const [index, task] of start.lesson.tasks.entries()) {
      const part = `, task ${index + 1},`;
      if (!task.text.trim()) throw refuse(part, "it needs a question");
      if (task.options?.some(({ text }) => !text.trim())) throw refuse(part, "each option needs its words");
      const { text, isSound } = await review(lab, wordless(start, task));
      if (!isSound) throw refuse(part, text);
    }
    for (const [index, { set = {} }] of start.lesson.tries.entries()) {
      try {
        after(lab, start, set);
      } catch {
        throw refuse(`, prompt ${index + 1},`, "it no longer fits the lesson’s start; record it again");
      }
    }
  }
}
