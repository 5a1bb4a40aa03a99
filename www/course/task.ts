/** One task: its question, the student's answer, and the solver's verdict. */

import { html, nothing, type PropertyDeclarations, type PropertyValues, type TemplateResult } from "lit";
import { messageOf } from "../engine/engine.ts";
import type { TaskMark } from "../engine/tables.ts";
import type { Lab } from "../state/lab.ts";
import { tryOut } from "../state/lessons.ts";
import type { Answer, Lesson } from "../types.ts";
import { Component, inputValue } from "../ui/component.ts";
import { formatCount, formatValue } from "../ui/format.ts";
import { wording } from "../ui/lesson.ts";
import { typedNumber } from "../ui/typed-number.ts";
import { curveIn, goalControls } from "./goal.ts";
import { type Posed, pose, type Question, withRuns, withTask } from "./posed.ts";
import { progress, record, revision, taskKey, type Work, workAt } from "./progress.ts";
import { type Line, runOn, sketchInWords, undrawn } from "./sketch.ts";

/** The goal that each lab's student is working on. */
const pursued = new WeakMap<Lab, TaskCard>();

let ids = 0;

/** An answer has no mark for thousands, so 1,414 is a decimal. */
const numberIn = (text: string): number => typedNumber(text.replaceAll(",", "."));

function readingOf(label: string, value: number | null): string {
  if (value === Infinity && /to converge/.test(label)) return "it does not";
  return Number.isInteger(value) && Math.abs(value ?? 0) < 1e9 ? formatCount(value ?? 0) : formatValue(value);
}

class TaskCard extends Component {
  static override properties: PropertyDeclarations = {
    ...Component.properties,
    written: {},
    index: {},
    answer: { state: true },
    mark: { state: true },
    said: { state: true },
    busy: { state: true },
  };
  /** The lesson's scenario, as its author wrote it. */
  declare written: object;
  declare index: number;
  declare answer: number[];
  declare mark?: TaskMark;
  /** What keeps it from being marked. */
  declare said?: string;
  declare busy: boolean;
  private readonly key = `task-${ids++}`;
  private posed?: Posed;
  private run?: Line;
  /** The scenario that a goal was last judged on. */
  private judged?: object;

  protected override dependencies(): unknown[] {
    const { lab, isPursued } = this;
    return [revision, isPursued, ...(isPursued ? [lab.scenario, lab.run.finished, lab.dragging, lab.selected] : [])];
  }

  private get lesson(): Lesson {
    return (this.written as { lesson: Lesson }).lesson;
  }

  private get question(): Question {
    return { lesson: this.written, index: this.index, seed: progress().seed };
  }

  private get work(): Work {
    return workAt(this.lesson, this.index);
  }

  private get isPursued(): boolean {
    return pursued.get(this.lab) === this;
  }

  protected override willUpdate(changed: PropertyValues<this>): void {
    try {
      if (changed.has("written")) {
        this.posed = pose(this.lab, this.question);
        this.answer = this.work.answer ?? (this.posed.paper ? undrawn(this.posed.paper) : []);
      }
    } catch (error) {
      this.said = messageOf(error);
    }
    const { lab } = this;
    if (!this.isPursued || this.busy || !lab.settled || !lab.run.finished || this.judged === lab.scenario) return;
    if (!lab.dragging) void this.whileBusy(() => this.judgeGoal());
  }

  /** The student's first outcome stands, however often they go through the task again. */
  private note(changes: Partial<Work>, isAnswer = false): void {
    const { work, lesson, index } = this;
    const counted = isAnswer && { attempts: work.attempts + 1, time: new Date().toISOString() };
    const now = { ...work, ...changes, ...counted };
    if (work.over) return;
    record(lesson.title ?? "", taskKey(lesson.tasks[index] ?? {}, index), now);
    this.lab.notify();
    if (!isAnswer && !now.over) return;
    const { words: answer = "", right, over, attempts, hints } = now;
    const kind = this.posed?.fields.kind ?? "predict";
    const detail: Answer = { lesson: lesson.title, task: index + 1, kind, answer, right, over, attempts, hints };
    this.dispatchEvent(new CustomEvent("answer", { detail, bubbles: true, composed: true }));
  }

  private async whileBusy(work: () => Promise<unknown>): Promise<void> {
    if (this.busy) return;
    [this.busy, this.said] = [true, undefined];
    await work().catch((error) => {
      this.said = messageOf(error);
    });
    this.busy = false;
  }

  private async judgeGoal(): Promise<void> {
    const { lab, question, posed } = this;
    const { scenario, run } = lab;
    this.judged = scenario;
    const judge = (old = run.traces) =>
      lab.current?.run === run && withTask(lab, question, (task) => task.judge(new Float64Array(), run.traces, old));
    const mark = posed?.needs_old ? await withRuns(lab, [this.written], judge) : judge();
    if (!mark || !posed) return;
    this.mark = mark;
    const words = lab.engine.wasm.changesBetween(JSON.stringify(posed.start), JSON.stringify(scenario));
    if (mark.is_right) this.note({ right: true, over: true, words }, true);
  }

  private async pursue({ fields }: Posed, isSolved = false): Promise<void> {
    const { lab } = this;
    const paths = fields.change ?? [];
    if (isSolved) this.note({ over: true });
    this.said = await tryOut(lab, { ...fields.set, ...(isSolved && fields.solution) }, paths);
    lab.select(paths.map(curveIn).find((curve) => curve !== undefined) ?? lab.selected);
    pursued.set(lab, this);
    this.mark = this.judged = undefined;
    lab.notify();
  }

  /** Marks the answer. Once the task is over, its run goes on show. */
  private async check({ fields, start, paper, needs_old }: Posed, givesUp = false): Promise<void> {
    const { lab, answer, question } = this;
    const words = paper ? sketchInWords(paper, answer) : (fields.options?.[answer[0] ?? -1]?.text ?? answer.join());
    const mark = await withRuns(lab, [start, needs_old && this.written], (results, old) => {
      this.run = paper ? runOn(paper, fields, results) : undefined;
      return withTask(lab, question, (task) => task.judge(Float64Array.from(answer), results, old));
    });
    this.mark = mark;
    if (givesUp) this.note({ over: true });
    else this.note({ answer, words, right: mark.is_right, over: mark.is_right || fields.kind !== "compute" }, true);
    if (!this.work.over || !this.isConnected) return;
    pursued.delete(lab);
    this.said = await tryOut(lab, fields.set);
  }

  private submit(posed: Posed): void {
    const { kind } = posed.fields;
    if (kind === "goal") void this.whileBusy(() => this.pursue(posed));
    else if (this.work.over || (this.answer.length > 0 && this.answer.every(Number.isFinite)))
      void this.whileBusy(() => this.check(posed));
    else this.said = kind === "compute" ? "Type a number, such as 0.75, −3/4 or 2e-3." : "Choose an answer first.";
  }

  private options({ fields: { options = [] } }: Posed): TemplateResult {
    const right = this.work.over ? this.mark?.truth[0] : undefined;
    const option = ({ text }: { text: string }, place: number) =>
      html`<label class="option" ?data-right=${place === right}>
        <input type="radio" name=${this.key} .checked=${this.answer[0] === place} aria-disabled=${this.work.over}
          @click=${(event: Event) => this.work.over && event.preventDefault()} @change=${() => Object.assign(this, { answer: [place], said: undefined })} />
        <span>${wording(this.lab).inline(text, true)}</span></label>`;
    return html`<div role="radiogroup" aria-labelledby="${this.key}-text">${options.map(option)}</div>`;
  }

  private form(posed: Posed): unknown {
    const [{ fields, paper }, { over, words = "" }] = [posed, this.work];
    if (fields.kind === "predict") return this.options(posed);
    if (fields.kind === "goal") return this.isPursued ? goalControls(this.lab, fields.change ?? []) : nothing;
    const take = (answer: number[]) => Object.assign(this, { answer, said: undefined, mark: undefined });
    if (paper)
      return html`<bl-sketch .paper=${paper} .heights=${this.answer} .run=${this.run} .locked=${over} .changed=${take}></bl-sketch>`;
    const precision = fields.tolerance
      ? `Within ${formatValue(100 * fields.tolerance)}% is right.`
      : "It must be exact.";
    return html`<label class="line">Your answer
      <input type="text" autocomplete="off" aria-describedby="${this.key}-text" value=${words} ?readonly=${over} @input=${(event: Event) => take([numberIn(inputValue(event))])} />
      <span class="muted">${precision}</span></label>`;
  }

  private buttons(posed: Posed): TemplateResult {
    const [{ kind, hints }, work, { isPursued }] = [posed.fields, this.work, this];
    const first = { predict: "Run it", sketch: "Run it", compute: "Check", goal: "Start" }[kind];
    const caption = isPursued ? "Start again" : work.over ? (kind === "goal" ? "Try it again" : "Show the run") : first;
    const giveUp = () => this.whileBusy(() => (kind === "goal" ? this.pursue(posed, true) : this.check(posed, true)));
    const mayGiveUp = kind === "goal" ? isPursued : kind === "compute" && !work.over && work.attempts > 0;
    const hint = () => {
      // The last hint takes its button away.
      if (work.hints + 1 === hints.length) this.querySelector<HTMLElement>('[data-action="answer"]')?.focus();
      this.note({ hints: work.hints + 1 });
    };
    return html`<div class="line moves">
      <button data-action="answer" @click=${() => this.submit(posed)} class=${work.over || isPursued ? "" : "primary"} aria-busy=${this.busy === true}>${caption}</button>
      ${work.hints < hints.length && !work.over ? html`<button class="link" data-action="hint" @click=${hint}>${work.hints ? "Another hint" : "A hint"}</button>` : nothing}
      ${mayGiveUp ? html`<button class="link" data-action="give-up" @click=${giveUp}>Show ${kind === "goal" ? "a solution" : "the answer"}</button>` : nothing}
    </div>`;
  }

  private verdict({ fields, paper }: Posed, { is_right, truth, readings, strayed }: TaskMark): unknown {
    const [{ over }, [first = 0]] = [this.work, truth];
    if (strayed.length > 0)
      return html`<p class="caveat">This task keeps ${strayed.join(", ")} fixed. Undo that change, or start again.</p>`;
    const right = html`It is “${wording(this.lab).inline(fields.options?.[first]?.text ?? "", true)}”.`;
    const isUnanswered = over && this.answer.length === 0;
    const [heading, rest] = {
      predict: is_right ? ["Right."] : [isUnanswered ? "" : "Not this time.", right],
      sketch: [
        is_right ? "Close enough." : "The run goes another way.",
        html`<span class="unseen">It has ${paper && sketchInWords(paper, truth)}.</span>`,
      ],
      goal: [is_right ? "The goal is reached." : "Not yet."],
      compute: [
        is_right ? "Right." : over ? "" : "Not that. Try again.",
        over ? `The solver gets ${Number(first.toPrecision(5))}.` : "",
      ],
    }[fields.kind];
    const shown = fields.kind === "compute" ? [] : readings;
    return html`<p class="verdict" data-right=${is_right}><b>${heading}</b> ${rest}</p>
      ${shown.map(({ label, value }) => html`<p class="reading"><span>${label}</span> <b>${readingOf(label, value)}</b></p>`)}`;
  }

  protected override render(): TemplateResult {
    const { posed, work, mark, lab } = this;
    const refusal = this.said ? html`<p class="refusal">${this.said}</p>` : nothing;
    if (!posed) return html`<div class="task">${refusal}</div>`;
    const [{ text, why, hints, kind }, { blocks }] = [posed.fields, wording(lab)];
    const outcome = work.over
      ? html`<span class="badge" data-right=${work.right}>${work.right ? "✓ right" : "done"}</span>`
      : nothing;
    const waits = this.busy && kind !== "goal" ? html`<p class="muted">Running…</p>` : nothing;
    // A sandbox may forbid forms, and a goal's controls have their own use for Enter.
    const press = ({ key, target }: KeyboardEvent) =>
      key === "Enter" && kind !== "goal" && target instanceof HTMLInputElement && this.submit(posed);
    return html`<div class="task" role="group" data-kind=${kind} aria-labelledby="${this.key}-title" @keydown=${press}>
      <div class="heading"><h3 id="${this.key}-title">Task ${this.index + 1} · ${posed.label}</h3>${outcome}</div>
      <div class="prose" id="${this.key}-text">${blocks(text)}</div>
      ${this.form(posed)}${this.buttons(posed)}
      <div class="feedback" role="status">
        ${work.over ? nothing : hints.slice(0, work.hints).map((own) => html`<div class="prose hint-text">${blocks(own)}</div>`)}
        ${refusal}${waits}${mark && (kind !== "goal" || this.isPursued) ? this.verdict(posed, mark) : nothing}
        ${work.over && why ? html`<div class="prose explanation">${blocks(why)}</div>` : nothing}
      </div>
    </div>`;
  }
}

customElements.define("bl-task-card", TaskCard);
