/** The presets that recompute the papers' figures and tables. They open as lessons do, but are no part of the course. */

import { loadAsset } from "../engine/assets.ts";
import { LESSONS } from "../state/lessons.ts";
import type { ScenarioInput } from "../types.ts";
import type { Course, Entry } from "./course.ts";

/** By paper. A preset's title is the paper's short name, a comma, and the rest. */
export async function presetsBeside(course: Course): Promise<Map<string, Entry[]>> {
  const papers = new Map<string, Entry[]>();
  for (const [name, scenario] of Object.entries(await loadAsset<Record<string, ScenarioInput>>(LESSONS))) {
    if (course.entries.some((entry) => entry.name === name)) continue;
    const [paper = "", ...rest] = (scenario.lesson?.title ?? name).split(", ");
    const lesson = { ...scenario.lesson, title: rest.join(", ").replace(/^./, (letter) => letter.toUpperCase()) };
    papers.set(paper, [...(papers.get(paper) ?? []), { number: "", name, needs: [], scenario, lesson }]);
  }
  return papers;
}
