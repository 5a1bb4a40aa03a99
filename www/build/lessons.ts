import { readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";

import type { ScenarioInput } from "../types.ts";
import { check, kinds } from "./engine.ts";

const PICTURES = "www/course/pictures";

type Entry = { name: string; view?: string; title?: string; scenario: ScenarioInput };

/** Reads and checks what is in the chapters' folders of this name. A file is `NUMBER-NAME.json`, and its number orders the list. */
export function readLessons(folder: "lessons" | "presets"): Entry[] {
  const found = readdirSync("www/chapters", { recursive: true, encoding: "utf8" });
  const paths = found
    .filter((path) => basename(dirname(path)) === folder && path.endsWith(".json"))
    .map((path) => join("www/chapters", path));
  paths.sort((a, b) => (basename(a) < basename(b) ? -1 : 1));
  return paths.map((path) => {
    const [file, text] = [basename(path), readFileSync(path, "utf8").replace(/^\ufeff/, "")];
    try {
      const name = /^\d+-([a-z0-9-]+)\.json$/.exec(file)?.[1];
      if (!name) throw new Error("its name must be like 150-my-lesson.json");
      const { problem, lesson } = check(text).scenario;
      const view = kinds.find((kind) => kind.name === problem.kind)?.view;
      return { name, view, title: lesson?.title, scenario: JSON.parse(text) };
    } catch (error) {
      console.error(`${path}: ${(error as Error).message}`);
      return process.exit(1);
    }
  });
}

export function firstLessons(lessons: Entry[]): Omit<Entry, "scenario">[] {
  const isFirst = (lesson: Entry) => lesson === lessons.find(({ view }) => view === lesson.view);
  return lessons.filter(isFirst).map(({ name, view, title }) => ({ name, view, title }));
}

/** Each lesson's picture as a data URL, by the lesson's name. `scripts/lesson_pictures.ts` takes them. */
export function readPictures(): Record<string, string> {
  const url = (file: string) => `data:image/webp;base64,${readFileSync(join(PICTURES, file), "base64")}`;
  return Object.fromEntries(readdirSync(PICTURES).map((file) => [basename(file, ".webp"), url(file)]));
}
