/** What stands above and below a lesson's text: its place in the course, its tasks, and the way on. */

import { html, nothing, type TemplateResult } from "lit";
import { keyed } from "lit/directives/keyed.js";
import { heldAsset } from "../engine/assets.ts";
import { asWritten } from "../state/lessons.ts";
import type { Lesson } from "../types.ts";
import { Component, inputValue } from "../ui/component.ts";
import { download, fileName } from "../ui/download.ts";
import { builtInCourse, type Course, courseOf, type Entry, entryOf, exportedCourse, openLesson } from "./course.ts";
import { isOnTrial } from "./editor/draft.ts";
import { connect, type Gradebook } from "./gradebook.ts";
import { GRADED } from "./package.ts";
import { answersCsv, revision, standing, visit } from "./progress.ts";
import { isNavigable } from "./word.ts";
import "./task.ts";

/** Null when a package has found no course system. */
let gradebook: Gradebook | null | undefined;

abstract class LessonPart extends Component {
  protected override get ready(): boolean {
    return super.ready && this.lab.scenario.lesson !== undefined;
  }

  protected get lesson(): Lesson {
    return this.lab.scenario.lesson as Lesson;
  }

  protected override dependencies(): unknown[] {
    return [this.lesson.title, this.lab.base, revision];
  }

  /** The course, where the reader may move about in it. */
  protected get course(): Course | undefined {
    return isNavigable(this) || exportedCourse() ? courseOf(this.lab) : undefined;
  }

  protected link(entry: Entry, caption: string, name = ""): TemplateResult {
    return html`<button class="link ${name}" @click=${() => openLesson(this.lab, entry)}>${caption}</button>`;
  }
}

class Place extends LessonPart {
  private visited?: string;

  protected override willUpdate(): void {
    const [{ lab }, { title }, exported] = [this, this.lesson, exportedCourse()];
    if (title === this.visited) return;
    const isFirst = this.visited === undefined;
    this.visited = title;
    if (exported && heldAsset(GRADED) && gradebook === undefined) {
      gradebook = connect(exported) ?? null;
      const resumed = exported.entries[gradebook?.place ?? 0];
      if (resumed && resumed !== entryOf(lab, exported)) void openLesson(lab, resumed);
    } else if (exported) gradebook?.moveTo(Math.max(exported.entries.indexOf(entryOf(lab, exported) as Entry), 0));
    // The Share dialog's preview is not being read.
    if (!(this.getRootNode() as ShadowRoot).host.closest("[inert]")) visit(title);
    if (isNavigable(this))
      void builtInCourse().then(
        () => [
          lab.notify(),
          this.requestUpdate(),
          this.parentElement?.querySelector<End>("bl-lesson-end")?.requestUpdate(),
        ],
        () => undefined,
      );
    if (!isFirst) this.beginReading();
  }

  /** The way on is at the end of a lesson, and the next one starts at its top. */
  private beginReading(): void {
    const heading = this.parentElement?.querySelector("h2");
    if (!this.parentElement?.matches(":focus-within") && !isNavigable(this)) return;
    heading?.focus({ preventScroll: true });
    for (const scroller of [this.closest("bl-lesson"), this.closest(".side")]) scroller?.scrollTo(0, 0);
    if (this.getBoundingClientRect().top < 0) this.scrollIntoView();
  }

  private list(course: Course, here: Entry): TemplateResult {
    const go = (event: Event) => openLesson(this.lab, course.entries[Number(inputValue(event))] as Entry);
    const option = (entry: Entry, place: number) =>
      html`<option value=${place} .selected=${entry === here}>${entry.number}. ${entry.lesson.title}${standing([entry]).isComplete ? " ✓" : ""}</option>`;
    return html`<select class="bare" aria-label="Lesson" @change=${go}>${course.entries.map(option)}</select>`;
  }

  protected override render(): unknown {
    const { lab, course } = this;
    const here = entryOf(lab, course);
    if (!course || !here) return nothing;
    const unit = course.units.find(({ entries }) => entries.includes(here));
    const needed = course.entries.filter(({ name }) => here.needs.includes(name ?? ""));
    const { right, tasks } = standing(course.entries);
    const write = () => Object.assign(lab, { writing: true }).notify();
    const own = [
      course.entries.length > 1 ? this.list(course, here) : nothing,
      tasks > 0 ? html`<span data-score>${right} of ${tasks} right</span>` : nothing,
      isOnTrial(lab)
        ? html`<button class="link" data-action="edit" @click=${write}>Back to the editor</button>`
        : nothing,
    ];
    return html`<p class="place">${course.isBuiltIn ? `${here.number} · ${unit?.title}` : own}</p>
      ${needed.length > 0 ? html`<p class="needs">Builds on ${needed.map((entry, place) => [place ? " and " : "", this.link(entry, `${entry.number} ${entry.lesson.title}`)])}</p>` : nothing}
      ${gradebook === null ? html`<p class="caveat">No course system answers, so your score is kept only in this browser.</p>` : nothing}`;
  }
}

class Tasks extends LessonPart {
  private written?: { key: string; scenario?: object };

  protected override dependencies(): unknown[] {
    return [JSON.stringify(this.lesson), this.lab.base];
  }

  protected override willUpdate(): void {
    const [{ lab, lesson }, key] = [this, JSON.stringify(this.lesson)];
    if (this.written?.key === key || lesson.tasks.length === 0) return;
    const written: Tasks["written"] = { key };
    this.written = written;
    void asWritten(lab).then((scenario) => {
      written.scenario = { ...scenario, lesson };
      this.requestUpdate();
    });
  }

  protected override render(): unknown {
    const [{ lab }, { key, scenario } = {}] = [this, this.written];
    const card = (_: unknown, index: number) =>
      html`<bl-task-card .lab=${lab} .written=${scenario} .index=${index}></bl-task-card>`;
    return scenario ? keyed(key, this.lesson.tasks.map(card)) : nothing;
  }
}

class End extends LessonPart {
  /** A handout has what is folded away too. */
  private readonly unfold = () => {
    for (const part of this.parentElement?.querySelectorAll<HTMLDetailsElement>(".derivation") ?? []) part.open = true;
  };

  protected override dependencies(): unknown[] {
    return [...super.dependencies(), String(this.lab.scenario.view.controls)];
  }

  override connectedCallback(): void {
    super.connectedCallback();
    addEventListener("beforeprint", this.unfold);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    removeEventListener("beforeprint", this.unfold);
  }

  protected override render(): unknown {
    const { lab, course, lesson } = this;
    const entries = course?.entries ?? [{ lesson }];
    const place = course?.entries.indexOf(entryOf(lab, course) as Entry) ?? Number.NaN;
    const [previous, next] = [-1, 1].map((by) => course?.entries[place + by]);
    const save = () =>
      download(fileName(`${course?.title ?? lesson.title} answers`, "csv"), answersCsv(entries), "text/csv");
    const answers = html`<button class="link" data-action="answers" @click=${save}>Save my answers</button>`;
    const handout = html`<button class="link" data-action="print" @click=${() => print()}>Print as a handout</button>`;
    // The built-in lessons hold back what they have not taught. Another author's choice is binding.
    const showAll = async () => {
      await lab.edit({ "view.controls": "all", "view.panels": "all" });
      this.closest(".side")?.querySelector<HTMLElement>(".knobs :is(input, select)")?.focus();
    };
    const everything = html`<button class="link" data-action="everything" @click=${showAll}>Show every control and panel</button>`;
    const [held, { controls }] = [
      course?.isBuiltIn && entryOf(lab, course)?.scenario.view?.controls,
      lab.scenario.view,
    ];
    const holdsBack = Array.isArray(held) && Array.isArray(controls) && held.every((path) => controls.includes(path));
    const isPage = this.closest('[role="main"]') !== null;
    return html`<div class="line onward">
        ${previous ? this.link(previous, `← ${previous.lesson.title}`, "previous") : nothing}
        ${next ? this.link(next, `Next: ${next.lesson.title} →`, "next") : nothing}
      </div>
      <div class="line extras">${lesson.tasks.length > 0 ? answers : nothing}${isPage ? handout : nothing}${holdsBack ? everything : nothing}</div>`;
  }
}

customElements.define("bl-lesson-place", Place);
customElements.define("bl-tasks", Tasks);
customElements.define("bl-lesson-end", End);
