/** All of a lesson beyond plain text and prompts. It loads on demand, with the full engine. */

import contentsCss from "./contents.css";
import editorCss from "./editor/editor.css";
import lessonCss from "./lesson.css";
import printCss from "./print.css";
import taskCss from "./task.css";
import "./contents.ts";
import "./editor/editor.ts";
import "./place.ts";

export { openCourse } from "./course.ts";
export { blocks, inline } from "./markdown.ts";
export { saveCourse } from "./package.ts";

export const css = [lessonCss, taskCss, contentsCss, editorCss, printCss];
