/** A panel with a figure that the engine draws: sizing, the pointer's readout, and export. */

import { html, nothing, type PropertyDeclarations, type TemplateResult } from "lit";
import type { Drawing } from "../engine/engine.ts";
import type { Layout } from "../engine/tables.ts";
import { Component, same } from "./component.ts";
import { download, downloadCanvas, fileName } from "./download.ts";
import { icon } from "./icons.ts";
import { along } from "./zoom.ts";

const PAUSE_MS = 70;

export const PRESENTER_ZOOM = 1.5;

/** The direction of each arrow key. */
export const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

/** One of the engine's drawings, or anything that paints and exports as they do. */
export type Figure = Pick<Drawing, "paint" | "svg">;

/** A place between the axes, in the data's coordinates. */
export type Spot = { x: number; y: number };

/** The buttons that save a panel as SVG or PNG, and any `more`. */
export function exportButtons(title: string, save: (format: "svg" | "png") => void, more?: unknown): TemplateResult {
  return html`<span class="exports">${icon("download")}${(["svg", "png"] as const).map(
    (format) =>
      html`<button class="plain" aria-label="Save ${title} as ${format.toUpperCase()}" @click=${() => save(format)}>${format.toUpperCase()}</button>`,
  )}${more}</span>`;
}

export abstract class Plot extends Component {
  static override properties: PropertyDeclarations = { ...Component.properties, cursor: { state: true } };
  /** The pointer's or the keyboard's place, as shares of the two axes. */
  declare cursor?: [number, number];
  protected layout?: Layout;
  private size = { width: 0, height: 0 };
  private inView = true;
  private readonly watcher = new IntersectionObserver((entries) => {
    this.inView = entries.at(-1)?.isIntersecting ?? true;
  });
  private later?: ReturnType<typeof setTimeout>;
  private isDue = false;
  private painted: unknown[] = [];
  private readonly observer = new ResizeObserver(([entry]) => {
    this.size = {
      width: Math.floor(entry?.contentRect.width ?? 0),
      height: Math.floor(entry?.contentRect.height ?? 0),
    };
    if (this.ready) this.paint();
  });

  /** The panel's title, in words. */
  protected abstract get caption(): string;
  /** The figure as it stands or, for export, complete. Undefined leaves the last picture up. */
  protected abstract figure(forExport: boolean): Figure | undefined;
  /** The values that `figure` depends on. */
  protected abstract inputs(): unknown[];
  /** What the figure shows, for those who cannot see it. */
  protected abstract describe(): string;
  /** What to say about a spot. */
  protected readout?(spot: Spot): unknown;
  /** Answers a click, or Enter, at a spot. */
  protected pick?(spot: Spot): void;

  /** Buttons to go beside those for export. */
  protected tools?(): unknown;
  /** Buttons for further formats. */
  protected moreExports?(): unknown;
  /** What lies over the figure, if anything. */
  protected cover?(): unknown;

  /** The panel's heading. */
  protected heading(): unknown {
    return html`<h3>${this.caption}</h3>`;
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.observer.disconnect();
    this.watcher.disconnect();
  }

  protected override firstUpdated(): void {
    this.observer.observe(this.querySelector(".canvas") as Element);
    this.watcher.observe(this);
  }

  protected override updated(): void {
    this.paint();
  }

  /** Under a slider the main plots come first. One below them waits for a pause. */
  private isPutOff(): boolean {
    clearTimeout(this.later);
    if (!this.lab.dragging || !this.closest(".below") || this.isDue) return false;
    this.later = setTimeout(() => {
      this.isDue = true;
      if (this.isConnected && this.ready) this.paint();
      this.isDue = false;
    }, PAUSE_MS);
    return true;
  }

  private paint(): void {
    const { lab, size } = this;
    const canvas = this.querySelector("canvas");
    const zoom = lab.scenario.view.presenter ? PRESENTER_ZOOM : 1;
    const density = devicePixelRatio;
    const inputs = [size, lab.dark, zoom, density, ...this.inputs()];
    if (!canvas || size.width < 1 || size.height < 1 || same(inputs, this.painted)) return;
    if ((!this.inView && lab.playback.moving) || this.isPutOff()) return;
    const figure = this.figure(false);
    if (!figure) return;
    this.painted = inputs;
    this.layout = figure.paint(canvas, { ...size, density, zoom, dark: lab.dark, standalone: false });
  }

  private save(format: "svg" | "png"): void {
    const name = fileName(this.caption, format);
    const figure = this.figure(true);
    if (!figure) return;
    if (format === "svg") {
      download(name, figure.svg(), "image/svg+xml");
      return;
    }
    const canvas = document.createElement("canvas");
    figure.paint(canvas, { density: 3 });
    downloadCanvas(name, canvas);
  }

  protected get spot(): Spot | undefined {
    return (
      this.layout && this.cursor && { x: along(this.layout.x, this.cursor[0]), y: along(this.layout.y, this.cursor[1]) }
    );
  }

  private point(event: MouseEvent): void {
    if (!this.layout) return;
    const { left, right, top, bottom } = this.layout;
    const shares: [number, number] = [
      (event.offsetX - left) / (right - left),
      (bottom - event.offsetY) / (bottom - top),
    ];
    this.cursor = shares.every((share) => share >= 0 && share <= 1) ? shares : undefined;
  }

  private press(event: KeyboardEvent): void {
    const move = event.shiftKey ? undefined : ARROWS[event.key];
    const [x, y] = this.cursor ?? [0.5, 0.5];
    const moved = (share: number, by: number) => Math.min(Math.max(share + by / 40, 0), 1);
    if (move) this.cursor = [moved(x, move[0]), moved(y, move[1])];
    else if (event.key === "Escape") this.leave();
    else if (event.key === "Enter") this.choose();
    else return;
    event.preventDefault();
  }

  private choose(): void {
    if (this.spot) this.pick?.(this.spot);
  }

  private leave(): void {
    this.cursor = undefined;
  }

  private overlay(): unknown {
    const { layout, cursor, spot } = this;
    const content = spot && this.readout?.(spot);
    if (!layout || !cursor || !content) return nothing;
    const x = layout.left + cursor[0] * (layout.right - layout.left);
    const side = cursor[0] > 0.5 ? `left:${layout.left + 6}px` : "right:6px";
    return html`<div class="crosshair" .style=${`left:${x}px;top:${layout.top}px;height:${layout.bottom - layout.top}px`}></div>
      <div class="readout" .style=${side}>${content}</div>`;
  }

  protected override render(): TemplateResult {
    return html`<section class="panel" ?data-has-tools=${this.tools !== undefined}>
      <div class="heading">${this.heading()}${this.tools?.()}${exportButtons(this.caption, (format) => this.save(format), this.moreExports?.())}</div>
      <div class="canvas">
        <canvas role="img" tabindex="0" aria-label=${this.describe()} class=${this.pick ? "pickable" : ""}
          @pointermove=${this.point} @pointerdown=${this.point} @click=${this.choose} @keydown=${this.press}
          @pointerleave=${(event: PointerEvent) => event.pointerType === "touch" || this.leave()} @blur=${this.leave}></canvas>
        <div aria-live="polite">${this.overlay()}</div>
        ${this.cover?.()}
      </div>
    </section>`;
  }
}
