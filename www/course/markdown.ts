/** A lesson's Markdown. It may come from a link, so it never passes through HTML, and links only to http and https. */

import { html } from "lit";
import { guard } from "lit/directives/guard.js";
import { Lexer, type MarkedToken, type Token } from "marked";
import type { Lab } from "../state/lab.ts";
import { prose } from "../ui/math.ts";
import "./word.ts";

/** Formulas are lifted out first, or their stars and underscores would be read as emphasis. */
const FORMULA = /\$\$[^$]+\$\$|(?<!\\)\$[^$]+\$[.,;:]?/g;
const LIFTED = /\ue000(\d+)\ue001/;

/** `isInert` is for text inside a button or a label, where nothing else can be clicked. */
function render(lab: Lab, source: string, isInline: boolean, isInert: boolean): unknown[] {
  const formulas: string[] = [];
  const text = source.replace(/[\ue000\ue001]/g, "").replace(FORMULA, (own) => `\ue000${formulas.push(own) - 1}\ue001`);
  const words = (raw: string) =>
    raw.split(LIFTED).map((part, index) => (index % 2 ? prose(formulas[Number(part)] ?? "") : part));
  const all = (tokens: Token[] = []): unknown[] => (tokens as MarkedToken[]).map(one);
  const link = (target: string, content: unknown[], raw: string) => {
    const isOurs = /^(term|curve|control|lesson):/.test(target);
    if (!isOurs && !/^https?:\/\/[^\s\ue000]+$/i.test(target)) return words(raw);
    if (isInert) return content;
    return isOurs
      ? html`<bl-word .lab=${lab} .target=${target} .content=${content}></bl-word>`
      : html`<a href=${target} target="_blank" rel="noopener noreferrer">${content}</a>`;
  };
  function one(token: MarkedToken): unknown {
    switch (token.type) {
      case "paragraph":
        return html`<p>${all(token.tokens)}</p>`;
      case "list": {
        const items = token.items.map((item) => html`<li>${all(item.tokens)}</li>`);
        return token.ordered ? html`<ol start=${token.start}>${items}</ol>` : html`<ul>${items}</ul>`;
      }
      case "strong":
        return html`<strong>${all(token.tokens)}</strong>`;
      case "em":
        return html`<em>${all(token.tokens)}</em>`;
      case "codespan":
        return html`<code>${words(token.text)}</code>`;
      case "link":
        return link(token.href, all(token.tokens), token.raw);
      case "text":
        return token.tokens ? all(token.tokens) : words(token.raw);
      case "escape":
        return token.text;
      case "br":
        return html`<br />`;
      case "space":
        return "";
      default:
        return !isInline && /\n|^[#>]/.test(token.raw) ? html`<p>${words(token.raw)}</p>` : words(token.raw);
    }
  }
  return all(isInline ? Lexer.lexInline(text) : Lexer.lex(text));
}

/** Paragraphs and lists. */
export function blocks(lab: Lab, text: string): unknown {
  return guard([text], () => render(lab, text, false, false));
}

export function inline(lab: Lab, text: string, isInert = false): unknown {
  return guard([text], () => render(lab, text, true, isInert));
}
