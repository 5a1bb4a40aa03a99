/** A panel whose marks are painted on a canvas, which suits hundreds of small pictures better than SVG does. */

import type { Layout } from "../engine/tables.ts";
import { type Figure, Plot, type Spot } from "../ui/plot.ts";
import { inPrint, onPaper, paint, themeOf, toSvg } from "./export.ts";
import type { Mark } from "./marks.ts";

type Look = { width?: number; height?: number; density: number; zoom?: number; standalone?: boolean };

const EXPORT = { width: 720, height: 400, zoom: 1.3 };

/** Pointing at a box reads out its note. */
export abstract class CanvasFigure extends Plot {
  private shown: Mark[] = [];

  /** The picture in a space of this size. */
  protected abstract marks(width: number, height: number): Mark[];

  /** Whether the scene and the selected method's frame are both here. */
  protected abstract get arrived(): boolean;

  protected override inputs(): unknown[] {
    return [this.lab.scene(), this.lab.frame()];
  }

  protected override figure(): Figure | undefined {
    const size = { width: EXPORT.width / EXPORT.zoom, height: EXPORT.height / EXPORT.zoom };
    const svg = () =>
      inPrint(this, (theme) => toSvg(onPaper(this.marks(size.width, size.height), size), size, this.describe(), theme));
    return this.arrived ? { paint: this.paintOn.bind(this), svg } : undefined;
  }

  protected override readout({ x, y }: Spot): unknown {
    const holds = ({ box, note }: Mark) =>
      note && box && x >= box.x && x <= box.x + box.width && y >= box.y && y <= box.y + box.height;
    return this.shown.find(holds)?.note;
  }

  private paintOn(canvas: HTMLCanvasElement, look: Look): Layout {
    const { width, height, zoom, density, standalone = true } = { ...EXPORT, ...look };
    const size = { width: width / zoom, height: height / zoom };
    const marks = this.marks(size.width, size.height);
    if (standalone) inPrint(this, (theme) => paint(canvas, onPaper(marks, size), size, density * zoom, theme));
    else paint(canvas, marks, size, density * zoom, themeOf(this));
    if (!standalone) this.shown = marks;
    const axis = (...range: [number, number]) => ({ range, log: false, label: "", zero_floor: false });
    return { left: 0, top: 0, right: width, bottom: height, x: axis(0, size.width), y: axis(size.height, 0) };
  }
}
