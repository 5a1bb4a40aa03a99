/** A lesson's text, with prompts that set the controls. The rest of a lesson comes from `course/`, once that has loaded. */

import { html, nothing } from "lit";
import { onDemand, openingOf } from "../chapters/index.ts";
import type { Lab } from "../state/lab.ts";
import { tryOut } from "../state/lessons.ts";
import type { Changes } from "../types.ts";
import { Component } from "./component.ts";
import { iconButton } from "./icons.ts";
import { prose } from "./math.ts";

type Wording = { blocks(text: string): unknown; inline(text: string, isInert?: boolean): unknown };

/** How the texts of the lesson on show are rendered. */
export function wording(lab: Lab): Wording {
  const course = lab.scenario.lesson?.markup === "markdown" && onDemand(lab.engine)?.course;
  return course
    ? { blocks: (text) => course.blocks(lab, text), inline: (text, isInert) => course.inline(lab, text, isInert) }
    : { blocks: (text) => html`<p>${prose(text)}</p>`, inline: prose };
}

class LessonText extends Component {
  static override properties = { ...Component.properties, navigable: {} };
  /** Whether it can be closed. */
  declare navigable: boolean;
  private tried?: { index: number; scenario: string };

  protected override dependencies(): unknown[] {
    return [this.lab.scenario, this.lab.writing];
  }

  private async attempt(index: number, changes?: Changes): Promise<void> {
    await tryOut(this.lab, changes);
    this.tried = { index, scenario: JSON.stringify(this.lab.scenario) };
    this.requestUpdate();
  }

  protected override render(): unknown {
    const { lab } = this;
    const { lesson } = lab.scenario;
    if (lab.writing) return html`<bl-editor .lab=${lab}></bl-editor>`;
    if (!lesson) return nothing;
    const [{ blocks, inline }, isWhole] = [wording(lab), lab.engine.source.views !== undefined];
    const tried = this.tried?.scenario === JSON.stringify(lab.scenario) ? this.tried.index : -1;
    const prompts = lesson.tries.map(
      ({ text, set }, index) =>
        html`<button class="try" aria-pressed=${index === tried} @click=${() => this.attempt(index, set)}><span>${inline(text ?? "", true)}</span></button>`,
    );
    const folded = (name: string, title: string, texts: string[]) =>
      texts.join("")
        ? html`<details class=${name}><summary>${title}</summary><div class="prose">${texts.map(blocks)}</div></details>`
        : nothing;
    return html`<article class="lesson">
      ${this.navigable ? html`<span class="close">${iconButton("close", "Close the lesson", () => lab.navigation.leaveLesson(() => openingOf(lab.kind.view)))}</span>` : nothing}
      ${isWhole ? html`<bl-lesson-place .lab=${lab}></bl-lesson-place>` : nothing}
      <h2 tabindex="-1">${lesson.title}</h2>
      <div class="prose">${lesson.text.map(blocks)}</div>
      ${folded("derivation", "Why this is so", lesson.derivation)}
      ${isWhole ? html`<bl-tasks .lab=${lab}></bl-tasks>` : nothing}
      ${prompts.length > 0 ? html`<div class="heading"><h3>Try this</h3><button class="link" @click=${() => this.attempt(-1)}>Reset</button></div>${prompts}` : nothing}
      ${lesson.note ? html`<div class="reference">${blocks(lesson.note)}</div>` : nothing}
      ${lesson.reference ? html`<p class="reference">${inline(lesson.reference)}</p>` : nothing}
      ${isWhole ? html`<bl-lesson-end .lab=${lab}></bl-lesson-end>` : nothing}
    </article>`;
  }
}

customElements.define("bl-lesson", LessonText);
