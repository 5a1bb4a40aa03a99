/** Writing lessons beside the live experiment, which prompts and tasks are recorded from. */

import { html, type LitElement, nothing, type PropertyDeclarations, type TemplateResult } from "lit";
import { keyed } from "lit/directives/keyed.js";
import { messageOf } from "../../engine/engine.ts";
import { controlChoices, panelChoices, type Selection } from "../../share/choices.ts";
import { asWritten } from "../../state/lessons.ts";
import type { Lesson, Task } from "../../types.ts";
import { Component, inputValue } from "../../ui/component.ts";
import { iconButton } from "../../ui/icons.ts";
import { fileButton, textOfFile } from "../../ui/open-file.ts";
import { checkedCourse, MOST_LESSONS } from "../course.ts";
import { type CourseFormat, saveCourse } from "../package.ts";
import { lineBox, paragraphsBox, textBox } from "./boxes.ts";
import { CurveNames, renumbered } from "./curves.ts";
import { changesSince, type Draft, type DraftLesson, drafts, fileOf, show, startingHere, tryDraft } from "./draft.ts";
import { moved, movers } from "./order.ts";
import { Pointing } from "./pointing.ts";
import { inWords, recorded } from "./recorded.ts";
import { reviewAll } from "./review.ts";
import { newTask } from "./task-form.ts";

const KINDS: Record<Task["kind"], string> = {
  predict: "Predict",
  sketch: "Sketch",
  goal: "Reach a goal",
  compute: "Compute",
};

/** The most prompts in a lesson, and the most tasks. */
const MOST = 10;

class Editor extends Component {
  static override properties: PropertyDeclarations = {
    ...Component.properties,
    draft: { state: true },
    removed: { state: true },
    pointing: { state: true },
    said: { state: true },
    announced: { state: true },
  };
  declare draft: Draft;
  /** The draft as it was before the last change that threw something away. */
  declare removed?: Draft;
  declare pointing?: Pointing;
  declare said?: string;
  /** Where the last thing that was moved now stands, for a screen reader. */
  declare announced?: string;
  private isSaved = true;
  private names?: CurveNames;
  /** The lesson that was on show when the editor opened. */
  private model?: DraftLesson;

  /** Another tab has written to the draft. */
  private readonly catchUp = () => {
    const stored = drafts.get();
    if (stored?.lessons?.[stored.place] && JSON.stringify(stored) !== JSON.stringify(this.draft)) this.draft = stored;
  };

  protected override dependencies(): unknown[] {
    return [this.lab.scenario, this.lab.selected];
  }

  override connectedCallback(): void {
    super.connectedCallback();
    addEventListener("storage", this.catchUp);
    const [{ lab }, stored] = [this, drafts.get()];
    const { lesson, view } = lab.scenario;
    this.draft = stored?.lessons?.[stored.place]?.lesson
      ? stored
      : { title: "", lessons: [startingHere(lab)], place: 0 };
    void asWritten(lab).then((written) => {
      const isOwn = this.draft.lessons.some((own) => own.lesson.title === lesson?.title);
      if (lesson && !isOwn) this.model = this.lessonsIn(written)[0];
      if (lesson || view.controls !== "all") void show(lab, lab.scenario);
    });
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    removeEventListener("storage", this.catchUp);
    this.pointing?.stop();
  }

  protected override willUpdate(): void {
    this.curves.watch(this.lab.scenario.methods, this.lab.selected);
  }

  protected override updated(): void {
    const { controls } = this.start.view;
    // The controls are redrawn in the same frame, and perhaps later in it.
    requestAnimationFrame(() => this.isConnected && this.pointing?.mark(controls === "all" ? [] : controls));
  }

  private get start(): DraftLesson {
    return this.draft.lessons[this.draft.place] as DraftLesson;
  }

  /** Which curve is which, since the lesson's start. */
  private get curves(): CurveNames {
    const { methods } = this.start;
    if (this.names?.start !== methods) this.names = new CurveNames(methods);
    return this.names;
  }

  private save(draft: Draft, isRemoval = false): void {
    [this.removed, this.draft, this.said] = [isRemoval ? this.draft : undefined, draft, undefined];
    this.isSaved = drafts.set(draft);
  }

  private putStart(start: DraftLesson, isRemoval = false): void {
    this.save({ ...this.draft, lessons: this.draft.lessons.with(this.draft.place, start) }, isRemoval);
  }

  private put(changes: Partial<Lesson>, isRemoval = false): void {
    this.putStart({ ...this.start, lesson: { ...this.start.lesson, ...changes } }, isRemoval);
  }

  private async attempt(work: () => unknown): Promise<void> {
    try {
      await work();
    } catch (error) {
      this.said = messageOf(error);
    }
  }

  /** The lessons in a course file or a scenario. */
  private lessonsIn(given: object): DraftLesson[] {
    const { lessons } = checkedCourse(this.lab, "course" in given ? given.course : { lessons: [given] });
    return (lessons as DraftLesson[]).map((own) => ({ ...own, lesson: { ...own.lesson, markup: "markdown" } }));
  }

  private go(lessons: DraftLesson[], place: number, isRemoval = false): void {
    if (lessons.length > MOST_LESSONS) throw new Error(`A course has at most ${MOST_LESSONS} lessons.`);
    this.save({ ...this.draft, lessons, place }, isRemoval);
    void show(this.lab, this.start);
  }

  /** The new lessons take the place of one in which nothing has been written. */
  private add(added: DraftLesson[]): void {
    const kept = this.draft.lessons.filter(
      ({ lesson }) => JSON.stringify(lesson) !== JSON.stringify(startingHere(this.lab).lesson),
    );
    this.go([...kept, ...added], kept.length);
  }

  /** Keeps the focus on the arrow of what has moved, or at an end of the list on its other arrow. */
  private async followMove(what: string, from: number, to: number, count: number): Promise<void> {
    this.announced = `It is now ${what} ${to + 1} of ${count}.`;
    await this.updateComplete;
    const arrows = [...this.querySelectorAll<HTMLElement>(`[data-moves="${what} ${to + 1}"] button:enabled`)];
    arrows.at(to < from ? 0 : -1)?.focus();
  }

  private course(): TemplateResult {
    const { lab, draft, model } = this;
    const { lessons, place } = draft;
    const move = (to: number) => {
      this.go(moved(lessons, place, to), to);
      void this.followMove("lesson", place, to, lessons.length);
    };
    const others = lessons.length > 1 ? lessons.toSpliced(place, 1) : [startingHere(lab)];
    const read = ([file]: File[]) =>
      this.attempt(async () => {
        const given = JSON.parse(file ? (await textOfFile(file)).text : "{}") as { course?: { title?: string } };
        this.add(this.lessonsIn(given));
        this.save({ ...this.draft, title: this.draft.title || (given.course?.title ?? "") });
      });
    const copy = (own: DraftLesson) => () => this.attempt(() => this.add([own]));
    return html`<div class="line">
        <select aria-label="Lesson being written" @change=${(event: Event) => this.go(lessons, Number(inputValue(event)))}>
          ${lessons.map(({ lesson }, own) => html`<option value=${own} .selected=${own === place}>${own + 1}. ${lesson.title || "Untitled"}</option>`)}</select>
        ${movers("lesson", place, lessons.length, move)}
        ${iconButton("remove", "Remove this lesson", () => this.go(others, Math.max(place - 1, 0), true))}
      </div>
      <div class="line">
        <button data-action="add-lesson" @click=${() => this.attempt(() => this.go([...lessons, startingHere(lab)], lessons.length))}>+ Lesson</button>
        ${fileButton("Add from a file…", ".json,application/json", read)}
        ${model && !lessons.some(({ lesson }) => lesson.title === model.lesson.title) ? html`<button data-action="copy-lesson" @click=${copy(model)}>Copy “${model.lesson.title}”</button>` : nothing}
      </div>
      ${lessons.length > 1 ? lineBox("The course’s title", draft.title, 120, (title) => this.save({ ...draft, title })) : nothing}`;
  }

  private startHere(): void {
    const { lab, start } = this;
    const isSameKind = start.problem.kind === lab.kind.name;
    const lesson = renumbered(start.lesson, lab.kind, this.curves.between(start.methods, lab.scenario.methods));
    this.putStart(startingHere(lab, lesson, isSameKind ? start.view : undefined), true);
  }

  private opening(): TemplateResult {
    const { lab, start } = this;
    const changes = inWords(lab, start, changesSince(lab, start));
    const offers = html`<p>Changed since the lesson’s start: <span class="muted">${changes}</span></p>
      <div class="line"><button class="link" data-action="to-start" @click=${() => show(lab, start)}>Go back to its start</button>
        <button class="link" data-action="start-here" @click=${this.startHere}>Start the lesson from here</button></div>`;
    return html`<div class="opening">${changes ? offers : html`<p>The lesson starts from the settings on show. Change them to record a prompt or a task.</p>`}</div>`;
  }

  /** The frame of a prompt or a task, with the buttons that move and remove it. */
  private card(list: "tries" | "tasks", place: number, title: string, content: unknown): TemplateResult {
    const [all, what] = [this.start.lesson[list] as unknown[], list === "tries" ? "prompt" : "task"];
    const move = (to: number) => {
      this.put({ [list]: moved(all, place, to) });
      void this.followMove(what, place, to, all.length);
    };
    const remove = () => this.put({ [list]: all.toSpliced(place, 1) }, true);
    return html`<section class="part" data-list=${list} aria-label=${title}>
      <div class="heading"><h3>${title}</h3>${all.length > 1 ? movers(what, place, all.length, move) : nothing}${iconButton("remove", `Remove ${title}`, remove)}</div>
      ${content}</section>`;
  }

  /** Adds a prompt or a task, and goes to its words. */
  private async addPart(list: "tries" | "tasks", part: object): Promise<void> {
    this.put({ [list]: [...this.start.lesson[list], part] });
    await this.updateComplete;
    const card = [...this.querySelectorAll(`[data-list="${list}"]`)].at(-1);
    await card?.querySelector<LitElement>("bl-task-form")?.updateComplete;
    card?.querySelector("textarea")?.focus();
  }

  private parts(): TemplateResult {
    const { lab, start, curves } = this;
    const { tries, tasks } = start.lesson;
    const prompt = ({ text = "", set = {} }: Lesson["tries"][number], place: number) => {
      const put = (changes: object) => this.put({ tries: tries.with(place, { text, set, ...changes }) });
      const content = [
        textBox(lab, "Prompt", text, (text) => put({ text })),
        recorded(lab, "It sets", start, set, (set) => put({ set })),
      ];
      return this.card("tries", place, `Prompt ${place + 1}`, content);
    };
    const task = (own: Task, place: number) => {
      const put = (changed: Task) => this.put({ tasks: tasks.with(place, changed) });
      const form = html`<bl-task-form .lab=${lab} .start=${start} .curves=${curves} .task=${own} .put=${put}></bl-task-form>`;
      return this.card("tasks", place, `Task ${place + 1} · ${KINDS[own.kind]}`, form);
    };
    const adder = ([kind, label]: [string, string]) =>
      html`<button data-add=${kind} ?disabled=${tasks.length >= MOST} @click=${() => this.addPart("tasks", newTask(lab, start, curves, kind as Task["kind"]))}>+ ${label}</button>`;
    const addPrompt = () => this.addPart("tries", { text: "", set: changesSince(lab, start) });
    return html`${tasks.map(task)}${tries.map(prompt)}${this.opening()}
      <div class="line" role="group" aria-label="Record from the present settings">
        ${Object.entries(KINDS).map(adder)}<button data-add="prompt" ?disabled=${tries.length >= MOST} @click=${addPrompt}>+ Prompt</button></div>`;
  }

  private frame(): TemplateResult {
    const { lab, start, pointing } = this;
    const kind = lab.engine.tables.kinds.find(({ name }) => name === start.problem.kind) ?? lab.kind;
    const put = (changes: Partial<Record<"controls" | "panels", Selection>>) =>
      this.putStart({ ...this.start, view: { ...this.start.view, ...changes } });
    const toggle = (path: string) => {
      const chosen = [this.start.view.controls].flat().filter((own) => own !== "all");
      put({ controls: chosen.includes(path) ? chosen.filter((own) => own !== path) : [...chosen, path] });
    };
    const point = () => {
      pointing?.stop();
      if (!pointing && kind !== lab.kind) void show(lab, start);
      this.pointing = pointing ? undefined : new Pointing(this.getRootNode() as ShadowRoot, lab, toggle);
    };
    return html`<details class="frame"><summary>What students see and change</summary>
      <button data-action="point" aria-pressed=${pointing !== undefined} @click=${point}>${pointing ? "Click the controls to offer; then here" : "Point at the controls to offer"}</button>
      ${controlChoices(kind, start, (controls) => put({ controls }))}${panelChoices(kind, start, (panels) => put({ panels }))}
    </details>`;
  }

  private handOut(): TemplateResult {
    const { lab, draft, removed, said } = this;
    const ifReady = (work: () => unknown) => () => this.attempt(() => reviewAll(lab, draft).then(work));
    const save = (format: CourseFormat, caption: string) => {
      const work = () => saveCourse(lab, fileOf(draft), format);
      // The file is also how unfinished work is kept.
      return html`<button data-export=${format} @click=${format === "json" ? () => this.attempt(work) : ifReady(work)}>${caption}</button>`;
    };
    const undo = html`<p class="banner"><span>That can be taken back.</span><button class="link" @click=${() => removed && this.save(removed)}>Undo it</button></p>`;
    return html`<div class="hand-out">
      <div role="status">${removed ? undo : nothing}${said ? html`<p class="refusal">${said}</p>` : nothing}
        ${this.isSaved ? nothing : html`<p class="caveat">This browser will not keep the draft. Save it as a course file before you leave.</p>`}</div>
      <div class="line"><button class="primary" data-action="try" @click=${ifReady(() => tryDraft(lab, draft))}>Try it as a student</button>
        ${save("json", "Course file")}${save("html", "HTML file")}${save("scorm", "SCORM")}</div>
    </div>`;
  }

  protected override render(): TemplateResult {
    const [{ lab }, { lesson }] = [this, this.start];
    const close = () => Object.assign(lab, { writing: false }).notify();
    const fields = html`${lineBox("Title", lesson.title, 120, (title) => this.put({ title }))}
      ${lineBox("Summary", lesson.summary, 200, (summary) => this.put({ summary }))}
      ${paragraphsBox(lab, "Text", lesson.text, (text) => this.put({ text }), 7)}
      <details><summary>Derivation, closing note and reference</summary>
        ${paragraphsBox(lab, "Derivation", lesson.derivation, (derivation) => this.put({ derivation }), 3)}
        ${textBox(lab, "Closing note", lesson.note, (note) => this.put({ note }))}
        ${lineBox("Reference", lesson.reference, 600, (reference) => this.put({ reference }))}
      </details>
      ${this.parts()}${this.frame()}`;
    return html`<section class="lesson editor" aria-label="Lesson editor">
      <span class="close">${iconButton("close", "Close the editor; the draft is kept", close)}</span>
      <h2>Write a lesson</h2>
      ${this.course()}${keyed(this.draft.place, fields)}
      <p class="muted">Tasks are checked in the student’s browser. That suits practice, not exams.</p>
      <p class="unseen" role="status" data-moved>${this.announced}</p>
      ${this.handOut()}
    </section>`;
  }
}

customElements.define("bl-editor", Editor);
