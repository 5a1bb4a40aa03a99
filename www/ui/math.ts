/** Formulas and lesson prose. Both may come from a link, so neither ever passes through HTML. */

import { html } from "lit";
import { guard } from "lit/directives/guard.js";
import temml from "temml";
import { loadAsset } from "../engine/assets.ts";
import { styleMath } from "./math-style.ts";

/** What TeX allows only in a displayed formula. */
const DISPLAYED = /\\(tag|begin\s*\{(align|alignat|gather|equation|multline|split|CD))\b/;

/** The commands that come with the asset `chemistry`. */
const CHEMICAL = /\\(ce|pu)\b/;

function typeset(tex: string, large: boolean, holder: HTMLElement): void {
  try {
    const displayMode = DISPLAYED.test(tex);
    // `temml.render` refuses to work on a page with no doctype.
    const tree = temml.__renderToMathMLTree(large && !displayMode ? `\\displaystyle ${tex}` : tex, {
      displayMode,
      throwOnError: true,
      trust: false,
      maxSize: [10, 100],
      maxExpand: 200,
    });
    holder.replaceChildren(tree.toNode());
    // \ref is the one command that makes a link without being trusted.
    if (holder.querySelector("a, [href]")) holder.textContent = tex;
    styleMath(holder);
  } catch (error) {
    holder.textContent = tex;
    holder.title = (error as Error).message;
  }
}

/** `tex` as MathML. */
export function math(tex: string, large = false): unknown {
  return guard([tex], () => {
    const holder = Object.assign(document.createElement("span"), { className: "math", textContent: tex });
    const finish = () => typeset(tex, large, holder);
    if (!CHEMICAL.test(tex)) finish();
    else
      loadAsset<(library: typeof temml) => void>("chemistry")
        .then((teach) => teach(temml))
        .then(finish, finish);
    return holder;
  });
}

/** Text with `$TeX$`, `$$TeX$$` on a line of its own, and `*emphasis*`. `\$` is a dollar sign. */
export function prose(text: string): unknown[] {
  return text
    .split(/(\$\$[^$]+\$\$|(?<!\\)\$[^$]+\$[.,;:]?|(?<![\p{L}\p{N}])\*[^*$\s][^*$]*\*)/u)
    .map((part, index) => {
      if (index % 2 === 0) return part.replaceAll("\\$", "$");
      if (part.startsWith("$$")) return html`<span class="display">${math(part.slice(2, -2), true)}</span>`;
      if (part.startsWith("*")) return html`<em>${part.slice(1, -1)}</em>`;
      // Punctuation stays on the line of the formula before it.
      const end = part.lastIndexOf("$");
      return html`<span class="unbroken">${math(part.slice(1, end))}${part.slice(end + 1)}</span>`;
    });
}
