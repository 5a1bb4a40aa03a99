/** A panel that shows a drawing in the plane: sizing, marks, dragging and export. */

import { html, nothing, type PropertyDeclarations, type TemplateResult } from "lit";
import type { Lab } from "../state/lab.ts";
import { Component } from "../ui/component.ts";
import { formatValue } from "../ui/format.ts";
import { holdWithoutSelecting } from "../ui/hold.ts";
import { exportButtons, PRESENTER_ZOOM } from "../ui/plot.ts";
import { curveColor, curveDash } from "../ui/swatch.ts";
import type { Camera, Point, Size } from "./camera.ts";
import { saveMarks } from "./export.ts";
import { caption, type Mark, renderMark } from "./marks.ts";
import { Drag } from "./movable.ts";
import { shownMethods } from "./path.ts";

export const formatPoint = (point: Point = [0, 0]): string => `(${point.map(formatValue).join(", ")})`;

/** A `plane`, if the author shows it, with the first two of the `small` panels beside it and the rest below. */
export function besidePlane(lab: Lab, plane: unknown, small: unknown[]): { above: unknown[]; below: unknown[] } {
  const [beside, below] = [small.slice(0, 2), small.slice(2)];
  if (!lab.shows("plane")) return { above: beside, below };
  return { above: [plane, ...(beside.length > 0 ? [html`<div class="drawing-beside">${beside}</div>`] : [])], below };
}

export abstract class Pane extends Component {
  static override properties: PropertyDeclarations = { ...Component.properties, room: { state: true } };
  declare room?: Size;
  protected readonly drag = new Drag(this);
  private readonly observer = new ResizeObserver(([entry]) => {
    const { width = 0, height = 0 } = entry?.contentRect ?? {};
    if (width >= 1 && height >= 1) this.room = { width, height };
  });

  /** The pane's title. */
  protected abstract get caption(): string;
  abstract get camera(): Camera;
  protected abstract marks(camera: Camera, dark: boolean): Mark[];
  /** What the figure shows, for those who cannot see it. */
  protected abstract describe(): string;

  /** The methods whose paths it shows. */
  protected get methods(): number[] {
    return shownMethods(this.lab);
  }

  /** The element that takes the pointer. */
  get surface(): HTMLElement {
    return this.querySelector(".drawing-figure") as HTMLElement;
  }

  /** In the figure's own pixels, which presenter mode enlarges. */
  protected get size(): Size {
    const { width = 480, height = 360 } = this.room ?? {};
    const zoom = this.lab.scenario.view.presenter ? PRESENTER_ZOOM : 1;
    return { width: width / zoom, height: height / zoom };
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.observer.disconnect();
  }

  protected override firstUpdated(): void {
    const { surface, drag } = this;
    this.observer.observe(surface);
    surface.addEventListener("mousedown", holdWithoutSelecting);
    surface.addEventListener("pointermove", drag.move);
    surface.addEventListener("pointerup", drag.drop);
    surface.addEventListener("lostpointercapture", drag.drop);
    surface.addEventListener("touchstart", drag.touch, drag.touch);
  }

  /** An exported figure carries its own legend. */
  private save(format: "svg" | "png"): void {
    const { lab, camera } = this;
    const { width, height } = camera.size;
    const methods = this.methods.toSorted((a, b) => a - b);
    const legend = methods.flatMap((method, row): Mark[] => {
      const y = height + 18 * row + 16;
      return [
        { d: `M10 ${y}h28`, stroke: curveColor(lab, method, false), width: 2, dash: curveDash(lab, method, 2) },
        caption(lab.run.descriptions[method]?.label || " ", [46, y + 4], { anchor: "start" }),
      ];
    });
    const below = 18 * methods.length + 14;
    const marks = [
      ...this.marks(camera, false),
      { box: { x: 0, y: height, width, height: below }, fill: "paper" },
      ...legend,
    ];
    saveMarks(this, marks, { width, height: height + below }, this.caption, format);
  }

  protected exports(): TemplateResult {
    return exportButtons(this.caption, (format) => this.save(format));
  }

  /** The drawing, under a layer of `handles`. */
  protected picture(camera: Camera, handles?: unknown): TemplateResult {
    const viewBox = `0 0 ${camera.size.width} ${camera.size.height}`;
    return html`<svg class="drawing-picture" role="img" aria-label=${this.describe()} viewBox=${viewBox}>
        ${this.room ? this.marks(camera, this.lab.dark).map(renderMark) : nothing}
      </svg>
      ${handles ? html`<svg role="group" aria-label="Handles" viewBox=${viewBox}>${handles}</svg>` : nothing}`;
  }
}
