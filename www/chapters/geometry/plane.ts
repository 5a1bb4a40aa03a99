/** The plane: the drawing, its tools, and a line on what it shows. */

import { html, nothing, type TemplateResult } from "lit";
import { between, type Camera, type Point, plus } from "../../figure/camera.ts";
import type { Mark } from "../../figure/marks.ts";
import { formatPoint } from "../../figure/pane.ts";
import { same } from "../../ui/component.ts";
import { formatCount, formatValue } from "../../ui/format.ts";
import { prose } from "../../ui/math.ts";
import { ARROWS } from "../../ui/plot.ts";
import { Handles } from "./handles.ts";
import { GeometryPane } from "./part.ts";
import { type Backdrop, backdropOf, planeMarks } from "./scene.ts";
import { describeSet, fresh, SHAPES, type Shape } from "./sets.ts";
import { type Staged, stageBar, staged } from "./stages.ts";
import { Viewport } from "./viewport.ts";

function toolButton(label: string, glyph: string, click: () => void, disabled = false): TemplateResult {
  return html`<button class="plain" title=${label} aria-label=${label} ?disabled=${disabled} @click=${click}>
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d=${glyph}></path></svg>
  </button>`;
}

class Plane extends GeometryPane {
  private readonly viewport = new Viewport();
  /** The engine's figures for the picture on show. */
  private figures!: { inputs: unknown[]; backdrop: Backdrop; step?: Staged };

  protected override get caption(): string {
    return "Plane";
  }

  protected override get methods(): number[] {
    return this.figures.step ? [this.lab.selected] : this.state.shown;
  }

  override get camera(): Camera {
    return this.viewport.camera(this.state, this.size);
  }

  protected override marks(camera: Camera, dark: boolean): Mark[] {
    return planeMarks(this.state, camera, this.figures.backdrop, this.figures.step, dark);
  }

  protected override describe(): string {
    const { state, lab } = this;
    const paths = state.shown.map((method) => {
      const [points, selected] = [state.played(method, "x"), state.paths[method]?.selected];
      const target = selected ? `selects ${formatPoint(selected)}` : "selects no point";
      return `${lab.run.descriptions[method]?.label} goes from ${formatPoint(points[0])} to ${formatPoint(points.at(-1))}, and its kernel ${target}`;
    });
    return `${["The plane", ...state.summary.sets.map(describeSet), ...paths].join(". ")}.`;
  }

  private pan(event: PointerEvent): void {
    const [x, y, ...half] = this.camera.bounds();
    this.state.choose();
    this.drag.grab(event, (point, held) =>
      this.viewport.show(this.state, [...plus([x, y], plus(held, point, -1)), ...half]),
    );
  }

  private zoom(factor: number, about?: Point): void {
    const [x, y, halfWidth, halfHeight] = this.camera.bounds();
    this.viewport.show(this.state, [
      ...between(about ?? [x, y], [x, y], factor),
      factor * halfWidth,
      factor * halfHeight,
    ]);
  }

  /** A plain wheel scrolls the page. With Ctrl, as a trackpad's pinch is reported, it zooms. */
  private readonly wheel = {
    passive: false,
    handleEvent: (event: WheelEvent) => {
      if (!event.ctrlKey) return;
      event.preventDefault();
      this.zoom(Math.exp(Math.min(Math.max(event.deltaY, -25), 25) / 100), this.camera.place(this.drag.pixelOf(event)));
    },
  };

  private press(event: KeyboardEvent): void {
    const arrow = ARROWS[event.key];
    if (event.key === "Escape") this.state.choose();
    if (!arrow || event.target !== this.surface) return;
    event.preventDefault();
    const [x, y, ...half] = this.camera.bounds();
    this.viewport.show(this.state, [...plus([x, y], arrow, half[1] / 5), ...half]);
  }

  private async add(shape: Shape): Promise<void> {
    const index = this.state.summary.sets.length;
    if (await this.state.put(index, fresh(shape, index, this.camera))) return;
    this.state.choose(index);
    this.requestUpdate();
    await this.updateComplete;
    this.querySelector<SVGElement>(`[data-handle="set-${index + 1}"]`)?.focus({ preventScroll: true });
  }

  private adders(): unknown {
    const { summary, editable } = this.state;
    if (!editable) return nothing;
    const full = summary.sets.length >= summary.most_sets;
    const buttons = Object.entries(SHAPES).map(([shape, [name, glyph]]) =>
      toolButton(`Add a ${name}`, glyph, () => this.add(shape as Shape), full),
    );
    return html`<span class="geo-add"><span class="muted">${full ? `${summary.most_sets} sets is the most` : "Add"}</span>${buttons}</span>`;
  }

  private status(camera: Camera): string {
    const { consistent, unique, least, solution, sets } = this.state.summary;
    const away = this.figures.backdrop.solutions === "" || (unique && !camera.sees(solution));
    const hatching = this.figures.backdrop.domain === undefined ? "" : " This method cannot go where it is hatched.";
    const where = (away ? ` The nearest solution, ${formatPoint(solution)}, is outside the picture.` : "") + hatching;
    const lowest =
      this.figures.backdrop.contours.length > 1
        ? "The contours are those of $F$, whose least value is"
        : "The least value of $F$ that was found is";
    if (!consistent)
      return `The problem is now inconsistent: no point lies in every set. ${lowest} ${formatValue(least)}.${where}`;
    if (sets.length === 0) return "Add a set with the buttons above the picture.";
    if (unique) return `The sets have exactly one point in common.${where}`;
    return `Every shaded point lies in all the sets. A diamond marks the one that a kernel $\\psi$ selects.${where}`;
  }

  private words(camera: Camera): TemplateResult {
    const { state, figures } = this;
    const { step } = figures;
    const paths = state.shown.flatMap((method) => state.paths[method] ?? []);
    const long = paths
      .filter(({ complete }) => !complete)
      .map(({ x }) => `Paths show the first ${formatCount(x.length - 1)} steps.`);
    const notes = new Set([...state.summary.notes, ...paths.flatMap(({ notes }) => notes), ...long]);
    const lead = step ? html`<b>${step.name}, <i>k</i> = ${formatCount(step.k)}.</b> ` : nothing;
    return html`<div class="geo-words" role="status" aria-busy=${this.lab.dragging}>
      <p>${lead}${prose(step ? step.text : this.status(camera))}</p>
      ${[...notes].map((note) => html`<p class="caveat">${note}</p>`)}
      ${state.removed ? html`<p>Set ${state.removed.index + 1} was removed. <button class="link geo-undo" @click=${() => state.restore()}>Put it back</button></p>` : nothing}
    </div>`;
  }

  protected override render(): TemplateResult {
    const { state, lab, camera } = this;
    // Playback redraws the paths in every frame, and the contours are too dear to find again each time.
    const inputs = [state.sketch, lab.selected, camera.scale, ...camera.bounds()];
    const backdrop = same(inputs, this.figures?.inputs ?? []) ? this.figures.backdrop : backdropOf(state, camera);
    this.figures = { inputs, backdrop, step: staged(state, camera) };
    if (this.figures.step?.growing) lab.notify();
    const { consistent } = state.summary;
    const handles = new Handles(state, camera, this.drag);
    return html`<section class="panel">
      <div class="heading">
        <h3>${this.caption}</h3>
        <span class="badge geo-verdict ${consistent ? "" : "geo-apart"}">${consistent ? "consistent" : "inconsistent"}</span>
        ${this.exports()}${this.adders()}
      </div>
      <div class="geo-frame">
        <div class="drawing-figure" tabindex="0" role="group" aria-label="Drawing. The arrow keys move the view."
          @pointerdown=${this.pan} @wheel=${this.wheel} @keydown=${this.press}>
          ${this.picture(camera, handles.render(this.figures.backdrop.sets))}
        </div>
        <span class="geo-zoom">
          ${toolButton("Zoom in", "M12 6v12M6 12h12", () => this.zoom(1 / 1.5))}
          ${toolButton("Zoom out", "M6 12h12", () => this.zoom(1.5))}
          ${toolButton("Fit the drawing", "M5 9V5h4M15 5h4v4M19 15v4h-4M9 19H5v-4", () => this.viewport.fit(state))}
        </span>
      </div>
      ${lab.shows("stages") ? stageBar(state) : nothing}${this.words(camera)}
    </section>`;
  }
}

customElements.define("bl-plane", Plane);
