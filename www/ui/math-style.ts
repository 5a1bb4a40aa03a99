/** Formulas need a maths font, and some need Temml's style sheet. Each loads only where it is missed. */

import { fromBase64, loadAsset } from "../engine/assets.ts";
import { addStyles } from "../styles/sheet.ts";
import { textWidth } from "./text-width.ts";

/** An asset with a font, in base64, and the rules that go with it. */
export type MathAsset = { family: string; font: string; css: string };

/** The fonts that `base.css` prefers. */
const INSTALLED = '"Latin Modern Math","STIX Two Math","Cambria Math"';

/** Temml's classes, but for those that only nudge a letter. WebKit needs the sheet to place any accent. */
const STYLED = `.mathscr,menclose,[class*=tml-]:not([class$=-pad])${CSS.supports("-webkit-backdrop-filter:none") ? ",mover" : ""}`;

const asked = new Set<string>();
let hasFont: boolean | undefined;

function isFontInstalled(): boolean {
  return textWidth("ill", `40px ${INSTALLED},monospace`) !== textWidth("ill", "40px monospace");
}

async function install(name: string): Promise<void> {
  if (asked.has(name)) return;
  asked.add(name);
  const { family, font, css } = await loadAsset<MathAsset>(name);
  // A shadow root cannot declare a font, and bytes need nothing from a content security policy.
  document.fonts.add(new FontFace(family, fromBase64(font)));
  addStyles([css]);
}

/** Loads what `formula` needs. Until then, or if that fails, it is legible but plainer. */
export function styleMath(formula: Element): void {
  hasFont ??= isFontInstalled();
  if (!hasFont) install("math-font").catch(console.warn);
  if (formula.querySelector(STYLED)) install("math-style").catch(console.warn);
}
