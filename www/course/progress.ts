/** What a student has read and answered. */

import type { Task } from "../types.ts";
import type { Entry, WrittenLesson } from "./course.ts";
import { kept } from "./storage.ts";

/** How a student stands with one task. */
export type Work = {
  attempts: number;
  hints: number;
  right: boolean;
  over: boolean;
  /** The last answer, as the engine takes it and in words. A course system keeps neither. */
  answer?: number[];
  words?: string;
  time?: string;
};

export type Progress = {
  /** Draws the student's own numbers. */
  seed: number;
  /** By the lesson's title: by each task's `taskKey`, the work on it. A lesson that has not been opened is absent. */
  lessons: [title: string, tasks: [key: string, work: Work][]][];
};

export type Store = { get(): Progress | undefined; set(progress: Progress | undefined): unknown };

const UNTOUCHED: Work = { attempts: 0, hints: 0, right: false, over: false };

let store: Store = kept<Progress>("progress");

/** Counts the changes, so that what shows progress knows when to redraw. */
export let revision = 0;

export function keepProgressIn(other: Store): void {
  store = other;
}

/** A task that has been rewritten is another task. */
export const taskKey = ({ kind, text }: Partial<Task>, index: number): string =>
  `${index} ${kind ?? "predict"} ${text}`;

export function progress(): Progress {
  const stored = store.get();
  if (Number.isInteger(stored?.seed) && Array.isArray(stored?.lessons)) return stored;
  const fresh = { seed: 1 + Math.floor(999_999 * Math.random()), lessons: [] };
  store.set(fresh);
  return fresh;
}

/** Another tab may have changed the rest, so each change starts from what is stored. */
function change(title: string, edit: (tasks: Map<string, Work>) => Map<string, Work> | undefined): void {
  const { seed, lessons } = progress();
  const all = new Map(lessons);
  const tasks = edit(new Map(all.get(title)));
  if (tasks) all.set(title, [...tasks]);
  else all.delete(title);
  store.set({ seed, lessons: [...all] });
  revision++;
}

export const visit = (title: string): void => change(title, (tasks) => tasks);
export const forget = (title: string): void => change(title, () => undefined);

export function record(title: string, key: string, work: Work): void {
  change(title, (tasks) => tasks.set(key, work));
}

/** The work on each of a lesson's tasks; undefined if it has not been opened. */
export function workOn({ title = "", tasks = [] }: WrittenLesson, all = progress()): Work[] | undefined {
  const own = all.lessons.find(([own]) => own === title);
  return own && tasks.map((task, index) => new Map(own[1]).get(taskKey(task, index)) ?? UNTOUCHED);
}

export function workAt(lesson: WrittenLesson, index: number): Work {
  return workOn(lesson)?.[index] ?? UNTOUCHED;
}

export type Standing = { tasks: number; right: number; isBegun: boolean; isComplete: boolean };

export function standing(entries: Pick<Entry, "lesson">[], all = progress()): Standing {
  const works = entries.map(({ lesson }) => workOn(lesson, all));
  return {
    tasks: entries.reduce((sum, { lesson }) => sum + (lesson.tasks?.length ?? 0), 0),
    right: works.flat().filter((work) => work?.right).length,
    isBegun: works.some((own) => own !== undefined),
    isComplete: works.every((own) => own?.every(({ over }) => over)),
  };
}

/** A spreadsheet would run a cell that begins as a formula does. */
function cell(value: string | number | boolean): string {
  const isSafe = typeof value !== "string" || !/^[=+\-@\t\r]/.test(value) || Number.isFinite(Number(value));
  return `"${isSafe ? "" : "'"}${String(value).replaceAll('"', '""')}"`;
}

export function answersCsv(entries: Pick<Entry, "lesson">[]): string {
  const all = progress();
  const rows = entries.flatMap(({ lesson }) =>
    (workOn(lesson, all) ?? []).map(({ words = "", right, over, attempts, hints, time = "" }, index) => {
      const { kind = "predict", text = "" } = lesson.tasks?.[index] ?? {};
      return [lesson.title ?? "", index + 1, kind, text, words, right, over, attempts, hints, all.seed, time];
    }),
  );
  const heading = "lesson,task,kind,question,answer,right,over,attempts,hints,seed,time";
  return `\ufeff${[heading, ...rows.map((row) => row.map(cell).join())].join("\r\n")}\r\n`;
}
