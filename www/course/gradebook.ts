/** Keeps a student's progress in the course system that has opened a SCORM 1.2 package. */

import type { Course } from "./course.ts";
import { keepProgressIn, type Progress, standing, taskKey, type Work, workOn } from "./progress.ts";

type Api = Record<"LMSInitialize" | "LMSCommit" | "LMSFinish" | "LMSGetValue", (argument: string) => string> & {
  LMSSetValue(name: string, value: string): string;
};

export type Gradebook = {
  /** The place of the lesson that the student was last in. */
  place: number;
  moveTo(place: number): void;
};

const OUTCOMES = "-or";

/** The standard has it in one of the windows around this one, or around the one that opened it. */
function findApi(): Api | undefined {
  for (let frame of [window, window.top?.opener] as (Window | null | undefined)[]) {
    for (; frame; frame = frame.parent === frame ? null : frame.parent) {
      try {
        const { API } = frame as { API?: Api };
        if (API) return API;
      } catch {
        // A window of another origin.
      }
    }
  }
  return undefined;
}

/** The seed, and then for each lesson that has been opened a `+` and three letters a task. */
function encode(course: Course, progress: Progress): string {
  const ofTask = ({ right, over, attempts, hints }: Work) =>
    `${OUTCOMES[Number(over) + Number(right)]}${Math.min(attempts, 35).toString(36)}${hints}`;
  const works = course.entries.map(({ lesson }) => workOn(lesson, progress));
  return [progress.seed, ...works.map((own) => (own ? `+${own.map(ofTask).join("")}` : ""))].join(";");
}

function decode(course: Course, text: string): Progress | undefined {
  const [seed, ...parts] = text.split(";");
  const lessons = course.entries.flatMap(({ lesson: { title = "", tasks = [] } }, place): Progress["lessons"] => {
    const codes = [...(parts[place] ?? "").matchAll(/([-or])([\da-z])(\d)/g)].slice(0, tasks.length);
    const works = codes.map(([, outcome, attempts = "", hints], index): [string, Work] => [
      taskKey(tasks[index] ?? {}, index),
      { over: outcome !== "-", right: outcome === "r", attempts: Number.parseInt(attempts, 36), hints: Number(hints) },
    ]);
    return parts[place] ? [[title, works]] : [];
  });
  return Number(seed) > 0 ? { seed: Number(seed), lessons } : undefined;
}

function timeSpan(milliseconds: number): string {
  const seconds = Math.round(milliseconds / 1000);
  const parts = [Math.min(seconds / 3600, 9999), (seconds / 60) % 60, seconds % 60];
  return parts.map((part) => String(Math.floor(part)).padStart(2, "0")).join(":");
}

/** Undefined if no course system answers. */
export function connect(course: Course): Gradebook | undefined {
  const api = findApi();
  if (!api || String(api.LMSInitialize("")) !== "true") return undefined;
  const began = performance.now();
  const report = (values: Record<string, string | number>) => {
    const all = { ...values, "cmi.core.session_time": timeSpan(performance.now() - began), "cmi.core.exit": "suspend" };
    for (const [name, value] of Object.entries(all)) api.LMSSetValue(name, String(value));
    api.LMSCommit("");
  };
  let progress = decode(course, String(api.LMSGetValue("cmi.suspend_data")));
  keepProgressIn({
    get: () => progress,
    set(changed) {
      progress = changed;
      if (!progress) return;
      const { tasks, right, isComplete } = standing(course.entries, progress);
      const raw = Math.round((100 * right) / tasks);
      report({
        "cmi.suspend_data": encode(course, progress),
        "cmi.core.lesson_status": isComplete ? "completed" : "incomplete",
        ...(tasks > 0 && { "cmi.core.score.min": 0, "cmi.core.score.max": 100, "cmi.core.score.raw": raw }),
      });
    },
  });
  const finish = () => {
    report({});
    api.LMSFinish("");
  };
  addEventListener("pagehide", finish, { once: true });
  return {
    place: Number(api.LMSGetValue("cmi.core.lesson_location")) || 0,
    moveTo: (place) => report({ "cmi.core.lesson_location": place }),
  };
}
