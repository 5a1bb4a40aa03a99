/** One step in stages. The method says what each adds to the picture; here they are drawn, and walked through. */

import { html, nothing, type TemplateResult } from "lit";
import type { Stage, StageMark } from "../../engine/tables.ts";
import { apart, type Camera, type Point } from "../../figure/camera.ts";
import { arrow, dots, label, type Mark, polygon } from "../../figure/marks.ts";
import { isCalm } from "../../state/playback.ts";
import { seek } from "../../state/playing.ts";
import { segments } from "../../ui/field.ts";
import { iconButton } from "../../ui/icons.ts";
import type { PlaneState } from "./state.ts";

const GROWTH_MS = 1100;

/** The step from x_k, as far as the stage on show. */
export type Staged = Stage & {
  k: number;
  from: Point;
  to: Point;
  isLast: boolean;
  /** Whether a ball has yet to reach its full size. */
  growing: boolean;
  /** The marks so far, each with how many stages ago it was added. */
  drawn: (StageMark & { age: number })[];
  /** The places that any of its stages points to. */
  places: Point[];
};

/** The step on show, if there is one. */
export function staged(state: PlaneState, camera: Camera): Staged | undefined {
  if (!state.stepping) return undefined;
  const { k, stage, since } = state.stepping;
  const [from, to] = state.path.x.slice(k, k + 2);
  const time = isCalm() ? 1 : Math.min((performance.now() - since) / GROWTH_MS, 1);
  const stages = state.sketch.stages(state.lab.selected, k, camera.window, stage, time * (2 - time));
  const current = stages[stage];
  if (!from || !to || !current) return undefined;
  const marks = stages.flatMap(({ marks }, index) => marks.map((mark) => ({ ...mark, age: stage - index })));
  const places = marks.flatMap((mark) => (mark.type === "arrow" ? [mark.to] : mark.type === "ring" ? [mark.at] : []));
  const growing = time < 1 && current.marks.some((mark) => "name" in mark && mark.name === "ball");
  const drawn = marks.filter(({ age }) => age >= 0);
  return { ...current, k, from, to, isLast: stage === stages.length - 1, growing, drawn, places };
}

/** The sets that the step looks at. */
export function litSets({ drawn }: Staged): number[] | undefined {
  return drawn.find((mark) => mark.type === "sets")?.sets;
}

const subscript = (count: number) => [...String(count)].map((digit) => "₀₁₂₃₄₅₆₇₈₉"[Number(digit)]).join("");

export function stageMarks(step: Staged, camera: Camera, color: string): Mark[] {
  const { k, from, to, isLast } = step;
  const draw = (mark: Staged["drawn"][number]): Mark[] => {
    const faded = mark.age > 1;
    if (mark.type === "outline") {
      const d = polygon(mark.points.map((point) => camera.pixel(point)));
      const look = mark.dashed
        ? { stroke: "text", dash: "7 5", fill: "text", tint: 0.07 }
        : { stroke: color, fill: color, tint: 0.13 };
      return [{ name: mark.name, d, width: 1.5, ...look }];
    }
    if (mark.type === "arrow") {
      const drawn = arrow(camera, mark.from, mark.to, mark.faint ? "muted" : "text", mark.faint ? 1.4 : 2, mark.name);
      return [{ ...drawn, opacity: faded ? 0.35 : 1 }];
    }
    if (mark.type === "ring" && !step.growing)
      return [{ name: mark.name, d: dots(camera, [mark.at], 4.5), stroke: color, fill: "paper", width: 1.8 }];
    return mark.type === "label" && !faded ? label(camera, mark.text, mark.at, from) : [];
  };
  // Areas lie under the rest, and words over it.
  const layer = ({ type }: StageMark) => (type === "outline" ? 0 : type === "label" ? 2 : 1);
  const marks = step.drawn.toSorted((a, b) => layer(a) - layer(b)).flatMap(draw);
  const stays = apart(from, to) * camera.scale < 1;
  if (isLast) {
    marks.push(arrow(camera, from, to, color, 2.2, "step"));
    marks.push({ name: "new-point", d: dots(camera, [to], 4.5), fill: color, stroke: "paper" });
    if (!stays) marks.push(...label(camera, `x${subscript(k + 1)}`, to, from));
  }
  const name = `x${subscript(k)}${isLast && stays ? ` = x${subscript(k + 1)}` : ""}`;
  return [...marks, ...label(camera, name, from, step.places.at(-1) ?? to)];
}

export function stageBar(state: PlaneState): TemplateResult {
  const { lab, stepping, path } = state;
  const [steps, count] = [path.x.length - 1, path.stages.length];
  const playhead = Math.floor(state.progress(lab.selected, lab.playback.position) + 1e-6);
  const k = stepping?.k ?? (playhead < steps ? playhead : 0);
  // Every stage of every step has a place in one long row.
  const place = k * count + (stepping?.stage ?? -1);
  const go = (place: number) => state.stepTo(Math.floor(place / count), place % count);
  const leave = (event: Event) => {
    // The button that was pressed may be about to go.
    (event.target as Element).closest("fieldset")?.querySelector("button")?.focus();
    state.stepping = undefined;
    seek(lab, Infinity);
  };
  const last = place === steps * count - 1;
  const next = !stepping ? "Step through" : last ? "Finish" : stepping.stage === count - 1 ? "Next step" : "Next";
  return html`<fieldset class="geo-stages" aria-label="One step in stages" ?disabled=${steps === 0}>
    <button class="geo-next" @click=${(event: Event) => (last ? leave(event) : go(place + 1))}>${next}</button>
    ${iconButton("previous", "Previous stage", () => go(Math.max(place - 1, 0)), !stepping)}
    ${segments("stage", "Stage", [...path.stages.entries()], stepping?.stage, (stage) => go(k * count + stage))}
    ${stepping ? iconButton("close", "Show the whole run", leave) : nothing}
  </fieldset>`;
}
