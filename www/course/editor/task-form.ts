/** The form for one task, with what the solver makes of it. */

import { html, nothing, type PropertyDeclarations, type TemplateResult } from "lit";
import type { Lab } from "../../state/lab.ts";
import type { Changes, Task } from "../../types.ts";
import { inputValue, Unshadowed } from "../../ui/component.ts";
import { iconButton } from "../../ui/icons.ts";
import { lineBox, numberBox, paragraphsBox, textBox } from "./boxes.ts";
import { formulaBox } from "./condition.ts";
import { type CurveNames, followed, REMOVED, unmoved } from "./curves.ts";
import { after, changesSince, type DraftLesson } from "./draft.ts";
import { curveInWords, labelOf, recorded } from "./recorded.ts";
import { type Finding, review, wordless } from "./review.ts";

const PAUSE_MS = 400;

const twoDigits = (value: number) => Number(value.toPrecision(2));

/** A round number of steps, which does not give away where the run ends. */
function roomFor(steps: number, most: number): number {
  const decade = 10 ** Math.floor(Math.log10(Math.max(1.25 * steps, 5)));
  const round = [2, 5, 10].map((factor) => factor * decade).find((own) => own >= 1.25 * steps) ?? steps;
  return Math.max(Math.min(round, most), 5);
}

/** The selected curve's axes, as they are on show. */
function axes({ run, scenario, selected, kind }: Lab): Partial<Task> {
  const [plot = "", steps] = [scenario.view.plots[0], roomFor(run.traces.end(selected), scenario.max_iterations)];
  const read = (place: number) =>
    run.traces.readings(plot, (place / 20) * steps * run.traces.stepLength(selected))[selected]?.[1];
  const isLog = kind.metrics.find(({ name }) => name === plot)?.log;
  const values = Array.from({ length: 21 }, (_, place) => read(place) ?? Number.NaN).filter(
    (own) => (isLog ? own > 0 : true) && Number.isFinite(own),
  );
  const [least, most] = values.length > 0 ? [Math.min(...values), Math.max(...values)] : [1, 1];
  const range: [number, number] = isLog
    ? [Number(`1e${Math.floor(Math.log10(least)) - 1}`), Number(`1e${Math.ceil(Math.log10(most))}`)]
    : [Math.floor(least), Math.floor(most) + 1];
  return { curve: selected + 1, plot, steps, range };
}

const changeable = (changes: Changes) => Object.keys(changes).filter((path) => !/^view\.|\.(label|hidden)$/.test(path));

/** A goal that the settings on show reach with a little to spare. */
function reached(lab: Lab, solution: Changes): Partial<Task> {
  const [curve, [plot = ""]] = [lab.selected + 1, lab.scenario.view.plots];
  const { status, median_iterations = 0, metrics = {} } = lab.run.standings.methods[lab.selected] ?? {};
  const value = metrics[plot] ?? 1;
  const isGain = lab.kind.metrics.find(({ name }) => name === plot)?.log === false;
  const ofMetric = isGain ? `>= ${Number((0.97 * value).toPrecision(3))}` : `<= ${twoDigits(2 * value)}`;
  const goal =
    status === "converged"
      ? `steps_${curve} <= ${twoDigits(1.2 * median_iterations + 1)}`
      : `${plot}_${curve} ${ofMetric}`;
  return { goal, solution, change: changeable(solution) };
}

/** A task about the settings on show. For a goal they are its solution. */
export function newTask(lab: Lab, start: DraftLesson, curves: CurveNames, kind: Task["kind"]): Task {
  const [set, curve] = [changesSince(lab, start), lab.selected + 1];
  const place = curves.between(lab.scenario.methods, start.methods)(lab.selected);
  // A curve that the lesson does not start with is held against the lesson's first.
  const before = `old_steps_${place === REMOVED ? 1 : place + 1}`;
  const options = [
    { text: "Fewer steps", if: `steps_${curve} < ${before}` },
    { text: "As many, or more", if: `steps_${curve} >= ${before}` },
  ];
  const own = {
    predict: () => ({ options }),
    sketch: () => axes(lab),
    goal: () => ({ ...reached(lab, set), set: {} }),
    compute: () => ({ answer: `x1_${curve}`, draw: {}, tolerance: 0.01 }),
  }[kind]();
  return { kind, text: "", set, why: "", hints: [], ...own };
}

class TaskForm extends Unshadowed {
  static override properties: PropertyDeclarations = { start: {}, task: {}, finding: { state: true } };
  declare lab: Lab;
  declare start: DraftLesson;
  declare curves: CurveNames;
  declare task: Task;
  declare put: (task: Task) => void;
  declare finding?: Finding;
  private reviewed = "";
  private timer?: ReturnType<typeof setTimeout>;

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    clearTimeout(this.timer);
  }

  protected override willUpdate(): void {
    const lesson = wordless(this.start, this.task);
    if (JSON.stringify(lesson) === this.reviewed) return;
    [this.reviewed, this.finding] = [JSON.stringify(lesson), undefined];
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.tryOut(lesson), PAUSE_MS);
  }

  private async tryOut(lesson: object): Promise<void> {
    const finding = await review(this.lab, lesson);
    if (JSON.stringify(lesson) === this.reviewed) this.finding = finding;
  }

  private change(changes: Partial<Task>): void {
    this.put({ ...this.task, ...changes });
  }

  /** Makes the settings on show the task's experiment, in which its curves may stand at other places. */
  private record(set: Changes): void {
    const { lab, start, task, curves } = this;
    const listed = task.set.methods === undefined ? start : after(lab, start, { methods: task.set.methods });
    const kept = followed(task, lab.kind, curves.between(listed.methods, lab.scenario.methods), unmoved);
    this.put({ ...kept, set, ...(task.kind === "sketch" && axes(lab)), ...(task.draw && { draw: {} }) });
  }

  private options(options: NonNullable<Task["options"]>): TemplateResult {
    const row = (option: (typeof options)[number], place: number) => {
      const put = (changes: object) => this.change({ options: options.with(place, { ...option, ...changes }) });
      const remove = () => this.change({ options: options.toSpliced(place, 1) });
      return html`<div class="option-form"><div class="line">${lineBox(`Option ${place + 1}`, option.text, 1000, (text) => put({ text }))}
          ${iconButton("remove", `Remove option ${place + 1}`, remove, options.length <= 2)}</div>
        ${formulaBox(this.lab, "It is right if", option.if, (own) => put({ if: own }))}</div>`;
    };
    const add = () => this.change({ options: [...options, { text: "", if: options.at(-1)?.if ?? "" }] });
    return html`${options.map(row)}${options.length < 6 ? html`<button class="link" @click=${add}>+ Another option</button>` : nothing}`;
  }

  /** Lets a recorded number differ from student to student. */
  private draws(draw: NonNullable<Task["draw"]>): TemplateResult {
    const { lab, start, task } = this;
    const numeric = Object.keys(task.set).filter((path) => typeof task.set[path] === "number");
    const add = (event: Event) => {
      const [path, name = "a"] = [inputValue(event), [..."abcdfghjklmn"].find((letter) => !(letter in draw))];
      const value = Number(task.set[path]);
      const step = Number.isInteger(value) ? 1 : twoDigits(Math.abs(value) / 10);
      (event.target as HTMLSelectElement).selectedIndex = 0;
      this.change({
        set: { ...task.set, [path]: `@${name}` },
        draw: { ...draw, [name]: [value, Number((value + 9 * step).toPrecision(10)), step] },
      });
    };
    const row = ([name, range]: [string, [number, number, number]]) => {
      const put = (place: number) => (own: number) =>
        this.change({ draw: { ...draw, [name]: range.with(place, own) as typeof range } });
      return html`<p class="muted">Write @${name} in the question, and each student sees their own number.</p>
        <div class="line">${["From", "To", "In steps of"].map((label, place) => numberBox(label, range[place] ?? 0, put(place)))}</div>`;
    };
    const picker = html`<select class="bare more" aria-label="Vary a number from student to student" @change=${add}>
      <option selected disabled>Vary from student to student…</option>${numeric.map((path) => html`<option value=${path}>${labelOf(lab, start, path)}</option>`)}</select>`;
    return html`${Object.entries(draw).map(row)}${numeric.length > 0 ? picker : nothing}`;
  }

  private ownFields(): unknown {
    const { lab, start, task } = this;
    const {
      options,
      goal = "",
      solution = {},
      answer = "",
      draw = {},
      tolerance = 0.01,
      range = [0, 1],
      steps = 0,
    } = task;
    if (options) return this.options(options);
    if (task.kind === "goal")
      return html`${recorded(lab, "One solution", start, solution, (own) => this.change(reached(lab, own)), task.set)}
        <p class="muted">Students may change just the settings that the solution does.</p>
        ${formulaBox(lab, "The goal is reached when", goal, (goal) => this.change({ goal }))}`;
    if (task.kind === "compute")
      return html`${formulaBox(lab, "The answer is", answer, (answer) => this.change({ answer }))}
        ${numberBox("Tolerance, in %", twoDigits(100 * tolerance), (own) => this.change({ tolerance: own / 100 }))}${this.draws(draw)}`;
    const end = (place: number) => (own: number) => this.change({ range: range.with(place, own) as typeof range });
    return html`<p class="muted">Students sketch the ${task.plot} of ${curveInWords((task.curve ?? 1) - 1)}. Recording takes the selected curve, and the first plot.</p>
      <div class="line">${numberBox("Steps", steps, (steps) => this.change({ steps }))}${numberBox("Bottom", range[0], end(0))}${numberBox("Top", range[1], end(1))}</div>`;
  }

  protected override render(): TemplateResult {
    const { lab, start, task, finding } = this;
    return html`${textBox(lab, "Question", task.text, (text) => this.change({ text }))}
      ${recorded(lab, task.kind === "goal" ? "It starts from" : "Its experiment", start, task.set, (set) => this.record(set))}
      ${this.ownFields()}
      ${paragraphsBox(lab, "Hints, with a blank line between", task.hints, (hints) => this.change({ hints }), 1)}
      ${textBox(lab, "Explanation, shown afterwards", task.why, (why) => this.change({ why }))}
      <p class="finding" role="status" data-sound=${finding?.isSound ?? nothing}>${finding ? `${finding.isSound ? "" : "Not ready: "}${finding.text}` : "The solver is trying it…"}</p>`;
  }
}

customElements.define("bl-task-form", TaskForm);
