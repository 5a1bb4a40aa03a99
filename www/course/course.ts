/** The course that a lab is in: the built-in one, one from a file, or the one that its page was exported with. */

import { heldAsset, loadAsset } from "../engine/assets.ts";
import { messageOf } from "../engine/engine.ts";
import type { Lab } from "../state/lab.ts";
import { COURSE, LESSONS } from "../state/lessons.ts";
import type { ScenarioInput } from "../types.ts";
import { kept } from "./storage.ts";
import units from "./units.json";

/** SCORM's room for a student's progress sets this. */
export const MOST_LESSONS = 60;

/** What a course file holds under `course`. */
export type CourseFile = { title: string; lessons: ScenarioInput[] };

export type WrittenLesson = NonNullable<ScenarioInput["lesson"]>;

export type Entry = {
  /** Such as 2.3. */
  number: string;
  /** Only a built-in lesson has one. */
  name?: string;
  /** The names of the lessons that it builds on. */
  needs: string[];
  scenario: ScenarioInput;
  lesson: WrittenLesson;
};

export type Unit = { title: string; summary: string; entries: Entry[] };

export type Course = { title: string; units: Unit[]; entries: Entry[]; isBuiltIn: boolean };

/** The course that was last opened from a file, which outlasts a reload. */
const lastOpened = kept<CourseFile>("course");

const opened = new WeakMap<Lab, Course>();
let builtIn: Course | undefined;
let exported: Course | undefined;

function entry(number: string, scenario: ScenarioInput, name?: string, needs: string[] = []): Entry {
  return { number, name, needs, scenario, lesson: scenario.lesson ?? {} };
}

function ofFile({ title, lessons }: CourseFile): Course {
  const entries = lessons.map((scenario, index) => entry(`${index + 1}`, scenario));
  return { title, units: [{ title, summary: "", entries }], entries, isBuiltIn: false };
}

export async function builtInCourse(): Promise<Course> {
  const scenarios = await loadAsset<Record<string, ScenarioInput>>(LESSONS);
  const all = units.map(({ title, summary, lessons }, unit) => ({
    title,
    summary,
    entries: Object.entries(lessons).map(([name, needs], index) =>
      entry(`${unit + 1}.${index + 1}`, scenarios[name] as ScenarioInput, name, needs),
    ),
  }));
  const title = "Projection and Bregman methods";
  builtIn ??= { title, units: all, entries: all.flatMap(({ entries }) => entries), isBuiltIn: true };
  return builtIn;
}

export function exportedCourse(): Course | undefined {
  const file = heldAsset(COURSE) as CourseFile | undefined;
  exported ??= file && ofFile(file);
  return exported;
}

/** The lesson on show, among a course's. */
export function entryOf(lab: Lab, course: Course | undefined): Entry | undefined {
  const { title, text } = lab.scenario.lesson ?? {};
  const named = course?.entries.filter(({ lesson }) => title !== undefined && (lesson.title ?? "") === title) ?? [];
  return named.find(({ lesson }) => String(lesson.text ?? "") === String(text)) ?? named[0];
}

/** The course from a file that the lab has open, if any. */
export function ownCourse(lab: Lab): Course | undefined {
  const last = opened.has(lab) ? undefined : lastOpened.get();
  const course = last && Array.isArray(last.lessons) ? ofFile(last) : undefined;
  if (course && entryOf(lab, course)) opened.set(lab, course);
  return opened.get(lab) ?? exportedCourse();
}

/** The course that the lesson on show belongs to. The built-in one counts only once it has been loaded. */
export function courseOf(lab: Lab): Course | undefined {
  return [ownCourse(lab), builtIn].find((course) => entryOf(lab, course));
}

export function openLesson(lab: Lab, { name, scenario }: Entry): Promise<void> {
  lab.writing = false;
  return lab.open(name === undefined ? { scenario } : { lesson: name }, { commit: true, gated: true });
}

/** `given` as a course, with every default filled in. Throws if it is none. */
export function checkedCourse(lab: Lab, given: unknown): CourseFile {
  const { title = "", lessons } = (given ?? {}) as Partial<CourseFile>;
  if (typeof title !== "string" || title.length > 120)
    throw new Error("course.title: must be plain text of up to 120 characters");
  if (!Array.isArray(lessons) || lessons.length === 0 || lessons.length > MOST_LESSONS)
    throw new Error(`course.lessons: must be a list of 1 to ${MOST_LESSONS} scenarios`);
  const titles = new Set<string>();
  const check = (written: ScenarioInput, index: number): ScenarioInput => {
    try {
      const { scenario } = JSON.parse(lab.engine.wasm.resolve(JSON.stringify(written))) as { scenario: ScenarioInput };
      const own = scenario.lesson?.title;
      if (!own || titles.has(own)) throw new Error("lesson.title: each lesson needs a title of its own");
      titles.add(own);
      return scenario;
    } catch (error) {
      throw new Error(`Lesson ${index + 1} of the course: ${messageOf(error)}`);
    }
  };
  return { title, lessons: lessons.map(check) };
}

/** Opens a course at the lesson with this place. Throws if it is no course. */
export function openCourse(lab: Lab, given: unknown, place = 0): Promise<void> {
  const file = checkedCourse(lab, given);
  const course = ofFile(file);
  opened.set(lab, course);
  lastOpened.set(file);
  return openLesson(lab, course.entries[place] as Entry);
}
