/** The text that the Share dialog hands over. */

import type { Scenario } from "../types.ts";

/** `text`, fit to stand between double quotes in HTML, or between tags. */
export function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (letter) => `&#${letter.charCodeAt(0)};`);
}

export function titleOf(scenario: Scenario): string {
  return scenario.lesson?.title || "Bregman Lab";
}

/** The script is optional: Canvas strips it and resizes the frame itself, and elsewhere the frame keeps `height`. */
export function iframeSnippet(url: string, scenario: Scenario, height: number): string {
  const resize =
    'addEventListener("message", (e) => { if (e.data?.type === "bregman-lab:height") for (const f of document.querySelectorAll("iframe")) ' +
    "if (f.contentWindow === e.source) f.height = e.data.height; });";
  const frame = `<iframe src="${escapeHtml(url)}" title="${escapeHtml(titleOf(scenario))}" width="100%" height="${height}" loading="lazy" style="border: 0"></iframe>`;
  return `${frame}\n<script>${resize}</script>`;
}

/** The tag holds the whole scenario, which stays readable and can be edited in place. */
export function elementTag(scenario: Scenario, attributes = ""): string {
  // JSON's own escapes keep it inert in HTML, and intact in Markdown and in a page of any encoding.
  const json = JSON.stringify(scenario).replace(
    /['&<>$\u007f-\uffff]/g,
    (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  return `<bregman-lab ${attributes}scenario='${json}'><noscript>Bregman Lab needs JavaScript.</noscript></bregman-lab>`;
}

export function elementSnippet(scriptUrl: string, scenario: Scenario, hasTopBar: boolean): string {
  return `<script src="${escapeHtml(scriptUrl)}"></script>\n${elementTag(scenario, hasTopBar ? "top-bar " : "")}`;
}
