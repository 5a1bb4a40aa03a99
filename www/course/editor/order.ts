/** Moving a lesson, a prompt or a task within its list. */

import { html, type TemplateResult } from "lit";

export function moved<T>(list: T[], from: number, to: number): T[] {
  return list.toSpliced(from, 1).toSpliced(to, 0, list[from] as T);
}

/** The two arrows of the `what` at `place`, among `count`. */
export function movers(what: string, place: number, count: number, move: (to: number) => void): TemplateResult {
  const name = `${what} ${place + 1}`;
  const arrow = (way: string, to: number, path: string) =>
    html`<button class="plain" title="Move ${name} ${way}" aria-label="Move ${name} ${way}" ?disabled=${to < 0 || to >= count} @click=${() => move(to)}>
      <svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d=${path}></path></svg></button>`;
  return html`<span class="movers" data-moves=${name}>
    ${arrow("earlier", place - 1, "M12 19V5M6 11l6-6 6 6")}${arrow("later", place + 1, "M12 5v14M6 13l6 6 6-6")}</span>`;
}
