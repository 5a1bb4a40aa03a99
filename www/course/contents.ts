/** The Lessons dialog: the units with their lessons and the student's progress, a search, the papers' figures, and the glossary. */

import { html, nothing, type PropertyDeclarations, type TemplateResult } from "lit";
import { loadAsset } from "../engine/assets.ts";
import { messageOf } from "../engine/engine.ts";
import { Component, inputValue } from "../ui/component.ts";
import { download } from "../ui/download.ts";
import { type Option, segments } from "../ui/field.ts";
import { fileButton, openScenarioFile } from "../ui/open-file.ts";
import { builtInCourse, type Course, type Entry, entryOf, openLesson, ownCourse, type Unit } from "./course.ts";
import { inline } from "./markdown.ts";
import { saveCourse } from "./package.ts";
import { presetsBeside } from "./presets.ts";
import { answersCsv, forget, progress, revision, standing } from "./progress.ts";
import { TERMS, type Term } from "./word.ts";

/** The asset with a small picture of each built-in lesson, by its name. */
const PICTURES = "pictures";

const PARTS: Option<Part>[] = [
  ["lessons", "Lessons"],
  ["papers", "The papers"],
  ["glossary", "Glossary"],
];

type Part = "lessons" | "papers" | "glossary";

const plain = (text: string) => text.normalize("NFKD").replace(/\p{M}/gu, "").replaceAll("’", "'").toLowerCase();

class Contents extends Component {
  static override properties: PropertyDeclarations = {
    ...Component.properties,
    course: { state: true },
    presets: { state: true },
    pictures: { state: true },
    query: { state: true },
    shown: { state: true },
    said: { state: true },
    isForgetting: { state: true },
  };
  declare course?: Course;
  declare presets?: Map<string, Entry[]>;
  declare pictures?: Record<string, string>;
  declare query?: string;
  declare shown?: Part;
  declare said?: string;
  declare isForgetting?: boolean;

  protected override dependencies(): unknown[] {
    return [revision];
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.attempt(async () => {
      const course = await builtInCourse();
      Object.assign(this, { course, presets: await presetsBeside(course) });
    });
    // A saved copy has no pictures, and does without.
    loadAsset(PICTURES).then(
      (pictures) => Object.assign(this, { pictures }),
      () => undefined,
    );
  }

  private attempt(work: () => Promise<unknown>): void {
    work().catch((error) => Object.assign(this, { said: messageOf(error) }));
  }

  private leave(then: () => unknown): void {
    this.closest("dialog")?.close();
    then();
  }

  private isFound(...texts: (string | undefined)[]): boolean {
    const all = plain(texts.join(" "));
    return plain(this.query ?? "")
      .split(/\s+/)
      .every((word) => all.includes(word));
  }

  private card(entry: Entry, course: Course): TemplateResult {
    const [{ name, number, lesson }, { right, tasks, isBegun, isComplete }] = [entry, standing([entry])];
    const picture = this.pictures?.[name ?? ""];
    const score = tasks > 0 ? `${right} of ${tasks} right` : "read";
    return html`<button data-lesson=${name ?? number} aria-current=${entry === entryOf(this.lab, course) ? "page" : nothing}
      @click=${() => this.leave(() => openLesson(this.lab, entry))}>
      ${course.isBuiltIn ? html`<span class="picture">${picture ? html`<img alt="" src=${picture} />` : nothing}</span>` : nothing}
      <span class="words"><b>${number} ${lesson.title}</b><span>${lesson.summary}</span>
        ${isBegun ? html`<span class="badge" data-right=${isComplete}>${isComplete ? `✓ ${score}` : "begun"}</span>` : nothing}</span>
    </button>`;
  }

  private unit({ title, summary, entries }: Unit, place: number, course: Course): unknown {
    const found = entries.filter(({ lesson }) =>
      this.isFound(title, lesson.title, lesson.summary, ...(lesson.text ?? [])),
    );
    const lessons = entries.map(({ scenario }) => scenario);
    const save = () => this.attempt(() => saveCourse(this.lab, { title, lessons }, "scorm"));
    if (found.length === 0) return undefined;
    return html`<section class="unit">
      <div class="heading"><h3>${course.isBuiltIn ? `Unit ${place + 1} · ${title}` : title || "Your course"}</h3>
        <button class="link" aria-label="SCORM package of ${title}" data-hint="For a course system's gradebook." @click=${save}>SCORM</button></div>
      <p class="muted">${summary}</p>
      <div class="cards">${found.map((entry) => this.card(entry, course))}</div>
    </section>`;
  }

  private papers(): unknown[] {
    const card = (
      entry: Entry,
    ) => html`<button data-lesson=${entry.name} aria-current=${entry.name === this.lab.lessonName ? "page" : nothing}
      @click=${() => this.leave(() => openLesson(this.lab, entry))}>
      <span class="words"><b>${entry.lesson.title}</b><span>${entry.lesson.summary}</span></span>
    </button>`;
    return [...(this.presets ?? [])].flatMap(([paper, entries]) => {
      const found = entries.filter(({ lesson }) => this.isFound(paper, lesson.title, lesson.summary));
      return found.length === 0
        ? []
        : html`<section class="unit"><div class="heading"><h3>${paper}</h3></div>
        <div class="cards">${found.map(card)}</div></section>`;
    });
  }

  private glossary(course: Course): unknown[] {
    const terms = [...TERMS.values()].filter(({ term, text }) => this.isFound(term, text));
    const row = ({ term, text, lesson }: Term) => {
      const entry = course.entries.find(({ name }) => name === lesson) as Entry;
      return html`<p class="term-row"><b>${term}</b><span>${inline(this.lab, text, true)}
        <button class="link" @click=${() => this.leave(() => openLesson(this.lab, entry))}>Lesson ${entry.number}</button></span></p>`;
    };
    const key = ({ term }: Term) => term.replace(/^the /, "");
    return terms.sort((a, b) => key(a).localeCompare(key(b), "en")).map(row);
  }

  private footer(entries: Entry[]): TemplateResult {
    const { lab } = this;
    const { isBegun, right, tasks } = standing(entries);
    const clear = () => {
      if (this.isForgetting) for (const [title] of progress().lessons) forget(title);
      this.isForgetting = !this.isForgetting;
      lab.notify();
    };
    const own = html`<span class="muted">${right} of ${tasks} tasks right</span>
      <button class="link" data-action="answers" @click=${() => download("answers.csv", answersCsv(entries), "text/csv")}>Save my answers</button>
      <button class="link" data-action="forget" @click=${clear}>${this.isForgetting ? "Really forget it all?" : "Forget my progress"}</button>`;
    return html`<div class="line files">
      <button data-action="write" @click=${() => this.leave(() => Object.assign(lab, { writing: true }).notify())}>Write a lesson</button>
      ${fileButton("Open a course…", ".json,application/json", ([file]) => this.leave(() => file && openScenarioFile(lab, file)))}
      ${isBegun ? own : nothing}
    </div>`;
  }

  protected override render(): unknown {
    const { course, shown = "lessons" } = this;
    const refusal = html`<div role="alert">${this.said ? html`<p class="refusal">${this.said}</p>` : nothing}</div>`;
    if (!course) return refusal;
    const courses = [ownCourse(this.lab) ?? [], course].flat();
    const units = () => courses.flatMap((own) => own.units.flatMap((unit, place) => this.unit(unit, place, own) ?? []));
    const found = { lessons: units, papers: () => this.papers(), glossary: () => this.glossary(course) }[shown]();
    const show = (shown: string) => Object.assign(this, { shown });
    return html`<div class="line search">
        ${segments("contents", "Show", PARTS, shown, show)}
        <input type="text" aria-label="Search" placeholder="Search, such as: sparse" @input=${(event: Event) => Object.assign(this, { query: inputValue(event) })} />
      </div>
      ${shown === "papers" ? html`<p class="muted">Each of these recomputes a figure or a table of a paper, and says how it compares.</p>` : this.footer(courses.flatMap(({ entries }) => entries))}${refusal}
      <p role="status" class="muted">${found.length === 0 ? "Nothing has those words." : ""}</p>${found}`;
  }
}

customElements.define("bl-contents", Contents);
