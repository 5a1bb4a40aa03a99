/** A course as files to hand out: its JSON, one HTML page, or a SCORM 1.2 package of that page. */

import { strToU8, zipSync } from "fflate";
import { pack } from "../engine/assets.ts";
import { singleFile } from "../share/single-file.ts";
import { escapeHtml } from "../share/snippets.ts";
import type { Lab } from "../state/lab.ts";
import { COURSE } from "../state/lessons.ts";
import { assetName, prepare } from "../state/source.ts";
import type { Scenario } from "../types.ts";
import { download, fileName } from "../ui/download.ts";
import { type CourseFile, checkedCourse } from "./course.ts";

/** The asset that tells a page to look for a course system. */
export const GRADED = "graded";

export type CourseFormat = "json" | "html" | "scorm";

function manifest(title: string): string {
  // XML has no way to write most control characters.
  const text = escapeHtml(title.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " "));
  return `<?xml version="1.0" encoding="UTF-8"?>
<manifest identifier="bregman-lab-${Date.now().toString(36)}" version="1"
    xmlns="http://www.imsproject.org/xsd/imscp_rootv1p1p2" xmlns:adlcp="http://www.adlnet.org/xsd/adlcp_rootv1p2">
  <metadata>
    <schema>ADL SCORM</schema>
    <schemaversion>1.2</schemaversion>
  </metadata>
  <organizations default="course">
    <organization identifier="course">
      <title>${text}</title>
      <item identifier="lessons" identifierref="page" isvisible="true">
        <title>${text}</title>
      </item>
    </organization>
  </organizations>
  <resources>
    <resource identifier="page" type="webcontent" adlcp:scormtype="sco" href="index.html">
      <file href="index.html"/>
    </resource>
  </resources>
</manifest>
`;
}

/** The page shows each lesson's text, and no way out of the course. */
async function page(lab: Lab, { title, lessons }: CourseFile, isGraded: boolean): Promise<string> {
  const [framed, assets] = [[] as Scenario[], { ...(isGraded && { [GRADED]: true }) } as Record<string, unknown>];
  for (const written of lessons) {
    const { scenario, contents } = await prepare(({ wasm }) => wasm.resolve(JSON.stringify(written)), lab.files);
    const all = lab.engine.tables.kinds.find(({ name }) => name === scenario.problem.kind)?.panels ?? [];
    const shown = ({ name }: { name: string }) => scenario.view.panels === "all" || scenario.view.panels.includes(name);
    const panels = all.filter((panel) => panel.name === "lesson" || (panel.name !== "header" && shown(panel)));
    framed.push({ ...scenario, view: { ...scenario.view, panels: panels.map(({ name }) => name) } });
    for (const [name, bytes] of contents) assets[assetName(name)] ??= await pack(bytes);
  }
  return singleFile(lab, framed[0] as Scenario, { ...assets, [COURSE]: { title, lessons: framed } });
}

/** Throws if a lesson is not sound. */
export async function saveCourse(lab: Lab, given: CourseFile, format: CourseFormat): Promise<void> {
  const course = checkedCourse(lab, given);
  course.title ||= course.lessons[0]?.lesson?.title ?? "";
  const { title } = course;
  if (format === "json")
    return download(
      fileName(title, "json"),
      `${JSON.stringify({ version: 1, course }, null, 2)}\n`,
      "application/json",
    );
  const html = await page(lab, course, format === "scorm");
  if (format === "html") return download(fileName(title, "html"), html, "text/html");
  const files = { "imsmanifest.xml": strToU8(manifest(title)), "index.html": strToU8(html) };
  download(fileName(title, "zip"), zipSync(files) as Uint8Array<ArrayBuffer>, "application/zip");
}
