import { html, type TemplateResult } from "lit";
import { onDemand } from "../chapters/index.ts";
import { messageOf } from "../engine/engine.ts";
import type { Lab } from "../state/lab.ts";

const MAX_SCENARIO_BYTES = 200 * 2 ** 20;

/** A button that asks for files. */
export function fileButton(
  caption: string,
  accept: string,
  chosen: (files: File[]) => void,
  multiple = false,
): TemplateResult {
  const change = (event: Event) => {
    const input = event.target as HTMLInputElement;
    const files = [...(input.files ?? [])];
    // The same file may be chosen again, after it has been mended.
    input.value = "";
    if (files.length > 0) chosen(files);
  };
  return html`<label class="button">${caption}<input class="unseen" type="file" accept=${accept} ?multiple=${multiple} @change=${change} /></label>`;
}

/** Reads UTF-8, UTF-16 with a byte-order mark, or else guesses Windows-1252. */
export async function textOfFile(file: File): Promise<{ text: string; isGuessed: boolean }> {
  if (file.size > MAX_SCENARIO_BYTES)
    throw new Error(`${file.name} is larger than the limit of 200 MiB for a scenario.`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
  try {
    return { text: new TextDecoder(encoding, { fatal: true }).decode(bytes), isGuessed: false };
  } catch {
    return { text: new TextDecoder("windows-1252").decode(bytes), isGuessed: true };
  }
}

function courseIn(text: string): unknown {
  try {
    return text.includes('"course"') ? JSON.parse(text).course : undefined;
  } catch {
    // The engine says where the JSON is wrong.
    return undefined;
  }
}

/** Opens a saved scenario or course. */
export async function openScenarioFile(lab: Lab, file: File): Promise<void> {
  try {
    const { text, isGuessed } = await textOfFile(file);
    const course = courseIn(text);
    if (course !== undefined) await lab.loadEverything();
    await (course === undefined
      ? lab.open({ scenario: text }, { commit: true })
      : onDemand(lab.engine)?.course.openCourse(lab, course));
    if (!isGuessed || lab.error !== undefined) return;
    const note = `${file.name} is not UTF-8, and was read as Windows-1252. If its text looks wrong, save it as UTF-8.`;
    lab.notices = [...lab.notices, note];
    lab.notify();
  } catch (error) {
    lab.complain(messageOf(error));
  }
}
