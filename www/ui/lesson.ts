/** A lesson's text, with prompts that set the controls. */

import { html, nothing } from "lit";
import { openingOf } from "../chapters/index.ts";
import { lessons, loadLesson } from "../state/lessons.ts";
import type { Lesson } from "../types.ts";
import { Component } from "./component.ts";
import { iconButton } from "./icons.ts";
import { prose } from "./math.ts";

class LessonText extends Component {
  static override properties = { ...Component.properties, navigable: {} };
  /** Whether it leads on to the next lesson. */
  declare navigable: boolean;
  private tried?: { index: number; scenario: string };

  protected override dependencies(): unknown[] {
    return [this.lab.scenario];
  }

  private async attempt(index: number, changes: Lesson["tries"][number]["set"] = {}): Promise<void> {
    const { lab } = this;
    const { panels, controls, presenter } = lab.scenario.view;
    // The prompt starts from the lesson as written, but within the frame that the author chose.
    const kept = {
      "view.panels": panels,
      "view.controls": controls,
      "view.presenter": presenter,
      lesson: lab.scenario.lesson ?? null,
    };
    await lab.edit({ ...changes, ...kept }, { exact: true, base: await this.asWritten() });
    this.tried = { index, scenario: JSON.stringify(lab.scenario) };
    this.requestUpdate();
  }

  /** A reload after some edits opens the edited scenario, but a built-in lesson's prompts need its own. */
  private async asWritten(): Promise<object | undefined> {
    const { base, scenario } = this.lab;
    const name = lessons.find(({ title }) => title === scenario.lesson?.title)?.name;
    const original = name === undefined ? undefined : await loadLesson(name).catch(() => undefined);
    return original && String(original.lesson?.text) === String(scenario.lesson?.text) ? original : base;
  }

  protected override render(): unknown {
    const { lab } = this;
    const { lesson } = lab.scenario;
    if (!lesson) return nothing;
    const tried = this.tried?.scenario === JSON.stringify(lab.scenario) ? this.tried.index : -1;
    const place = lessons.findIndex(({ title }) => title === lesson.title);
    const next = this.navigable && place >= 0 ? lessons[place + 1] : undefined;
    const prompts = lesson.tries.map(
      ({ text, set }, index) =>
        html`<button class="try" aria-pressed=${index === tried} @click=${() => this.attempt(index, set)}><span>${prose(text ?? "")}</span></button>`,
    );
    return html`<article class="lesson">
      ${this.navigable ? html`<span class="close">${iconButton("close", "Close the lesson", () => lab.navigation.leaveLesson(() => openingOf(lab.kind.view)))}</span>` : nothing}
      <h2>${lesson.title}</h2>
      ${lesson.text.map((paragraph) => html`<p>${prose(paragraph)}</p>`)}
      ${prompts.length > 0 ? html`<div class="heading"><h3>Try this</h3><button class="link" @click=${() => this.attempt(-1)}>Reset</button></div>${prompts}` : nothing}
      ${lesson.reference ? html`<p class="reference">${prose(lesson.reference)}</p>` : nothing}
      ${next ? html`<button class="link next" @click=${() => lab.open({ lesson: next.name }, { commit: true })}>Next: ${next.title} →</button>` : nothing}
    </article>`;
  }
}

customElements.define("bl-lesson", LessonText);
