/** Without `field-sizing`, a list is as wide as its longest option, and squeezes its neighbours. */

import { textWidth } from "./text-width.ts";

const IS_NEEDED = !CSS.supports("field-sizing:content");

/** Room for the arrow, in em. */
const ARROW = 1.5;

/** Makes each bare list in `part` as wide as the option that it shows. */
export function fitLists(part: Element): void {
  if (!IS_NEEDED) return;
  for (const list of part.querySelectorAll<HTMLSelectElement>("select.bare")) {
    const text = list.selectedOptions[0]?.text ?? "";
    if (list.dataset.fitted === text) continue;
    list.dataset.fitted = text;
    list.style.width = `${textWidth(text, "600 100px system-ui,sans-serif") / 100 + ARROW}em`;
  }
}
