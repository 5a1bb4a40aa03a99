import { html, type TemplateResult } from "lit";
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

/** Opens a saved scenario: UTF-8, UTF-16 with a byte-order mark, or else Windows-1252. */
export async function openScenarioFile(lab: Lab, file: File): Promise<void> {
  if (file.size > MAX_SCENARIO_BYTES)
    return lab.complain(`${file.name} is larger than the limit of 200 MiB for a scenario.`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
  let scenario: string;
  let isGuessed = false;
  try {
    scenario = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    scenario = new TextDecoder("windows-1252").decode(bytes);
    isGuessed = true;
  }
  await lab.open({ scenario }, { commit: true });
  if (!isGuessed || lab.error !== undefined) return;
  const note = `${file.name} is not UTF-8, and was read as Windows-1252. If its text looks wrong, save it as UTF-8.`;
  lab.notices = [...lab.notices, note];
  lab.notify();
}
