/** The plan, with the source beside its rows and the target above its columns. Both can be drawn on. */

import { html } from "lit";
import type { TransportFrame, TransportScene } from "../../engine/tables.ts";
import type { Point } from "../../figure/camera.ts";
import { CanvasFigure } from "../../figure/canvas.ts";
import { type Box, caption, type Mark, polygon } from "../../figure/marks.ts";
import type { Scenario } from "../../types.ts";
import { formatSteps, formatValue } from "../../ui/format.ts";
import type { Spot } from "../../ui/plot.ts";
import { curveColor } from "../../ui/swatch.ts";
import { FULL, heightsOf, putHeights, SIDES, type Side, stroked, total } from "./masses.ts";

type Shown = Partial<TransportScene & TransportFrame & { step: number }>;

const GAP = 6;

/** The root of each entry's share of the largest, as the opacity of `color`, so that thin parts of the plan show too. */
function picture(plan: Float64Array, columns: number, color: string): HTMLCanvasElement {
  const canvas = Object.assign(document.createElement("canvas"), { width: columns, height: plan.length / columns });
  const [pen, image] = [
    canvas.getContext("2d") as CanvasRenderingContext2D,
    new ImageData(canvas.width, canvas.height),
  ];
  const most = plan.reduce((most, entry) => Math.max(most, entry), 0) || 1;
  for (let index = 0; index < plan.length; index++)
    image.data[4 * index + 3] = 255 * Math.sqrt((plan[index] ?? 0) / most);
  pen.putImageData(image, 0, 0);
  Object.assign(pen, { globalCompositeOperation: "source-in", fillStyle: color });
  pen.fillRect(0, 0, canvas.width, canvas.height);
  return canvas;
}

class Plan extends CanvasFigure {
  private box: Box = { x: 0, y: 0, width: 1, height: 1 };
  private preview?: { scenario: Scenario; shown: Shown };
  private stroke?: { side: Side; heights: number[]; last: Point };

  protected override get ready(): boolean {
    return super.ready && this.lab.kind.name === "transport";
  }

  protected override get caption(): string {
    return "Plan";
  }

  /** Under the hand, the plan is worked out here and now. Otherwise it is the selected curve's at the playhead. */
  private get current(): Shown {
    const { lab } = this;
    const { scenario, run } = lab;
    const isBehind = this.preview?.scenario === scenario && !run.finished && lab.playback.atEnd;
    if (lab.waiting) return {};
    if (!lab.dragging && !isBehind) return { ...lab.scene<TransportScene>(), ...lab.frame<TransportFrame>() };
    if (this.preview?.scenario !== scenario)
      this.preview = { scenario, shown: { ...lab.engine.wasm.transportPreview(JSON.stringify(scenario)), side: null } };
    return this.preview.shown;
  }

  protected override get arrived(): boolean {
    const { x, source, target } = this.current;
    return x !== undefined && x.length === (source?.length ?? 0) * (target?.length ?? 0);
  }

  protected override inputs(): unknown[] {
    return [this.current.x, this.current.source, this.lab.selected];
  }

  /** The pixel at a place along `side`, in points, and a height. */
  private pixel(side: Side, count: number, [place, height]: Point): Point {
    const { box } = this;
    const out = (room: number) => (room - GAP) * (1 - height / FULL);
    return side === "source"
      ? [out(box.x), box.y + (box.height * place) / count]
      : [box.x + (box.width * place) / count, out(box.y)];
  }

  private sideMarks(side: Side, shown: Shown): Mark[] {
    const { lab, box } = this;
    const [heights, sums = []] = [heightsOf(lab, side), side === "source" ? shown.row_sums : shown.column_sums];
    const count = heights.length;
    const stairs = (values: number[]) =>
      values.flatMap((value, index) =>
        [index, index + 1].map((place) => this.pixel(side, count, [place, Math.min(value, FULL)])),
      );
    const unit = total(heights) / total(shown[side] ?? []);
    const strip = side === "source" ? { ...box, x: 0, width: box.x - GAP } : { ...box, y: 0, height: box.y - GAP };
    const isFitted = shown.side === SIDES.indexOf(side) && typeof shown.line === "number";
    const across = (place: number) =>
      side === "source"
        ? `M0 ${this.pixel(side, count, [place, 0])[1]}H${box.x + box.width}`
        : `M${this.pixel(side, count, [place, 0])[0]} 0V${box.y + box.height}`;
    return [
      {
        box: strip,
        fill: "fill",
        tint: 0.5,
        note: lab.offers(`problem.${side}`) && !this.stroke ? `Draw the ${side} here.` : undefined,
      },
      {
        name: side,
        d: polygon([this.pixel(side, count, [0, 0]), ...stairs(heights), this.pixel(side, count, [count, 0])]),
        fill: "muted",
        tint: 0.3,
      },
      {
        d: sums.length === count ? `M${stairs([...sums].map((sum) => sum * unit)).join("L")}` : "",
        stroke: curveColor(lab, lab.selected),
        width: 1.5,
      },
      { d: isFitted ? across((shown.line ?? 0) + 0.5) : "", stroke: "text", opacity: 0.3 },
    ];
  }

  protected override marks(width: number, height: number): Mark[] {
    const [shown, color] = [this.current, curveColor(this.lab, this.lab.selected)];
    const [x, y] = [Math.max(0.2 * width, 64), Math.max(0.25 * height, 52)];
    this.box = { x, y, width: width - x - 4, height: height - y - 4 };
    const { x: plan = new Float64Array(1), target } = shown;
    const key = (text: string, row: number, fill: string) =>
      caption(text, [2, 13 + 15 * row], { anchor: "start", size: 11.5, fill, stroke: undefined });
    return [
      ...SIDES.flatMap((side) => this.sideMarks(side, shown)),
      { box: this.box, image: (own) => picture(plan, target?.length ?? 1, own), fill: color, crisp: true },
      { box: this.box, stroke: "line" },
      caption("target b", [x + 5, 13], { anchor: "start", fill: "muted", stroke: undefined }),
      caption("source a", [5, height - 10], { anchor: "start", fill: "muted", stroke: undefined }),
      key("▮ masses", 0, "muted"),
      key("— sums of P", 1, color),
    ];
  }

  protected override describe(): string {
    const { step = 0 } = this.current;
    const miss = this.lab.run.traces.readings("residual", this.lab.playback.position)[this.lab.selected]?.[1];
    return `The plan after ${formatSteps(step)}. Its row and column sums miss their masses by ${formatValue(miss)} of the total. The arrow keys and Enter set a mass.`;
  }

  protected override heading(): unknown {
    const canDraw = SIDES.some((side) => this.lab.offers(`problem.${side}`));
    return html`<h3>${this.caption}</h3><span class="aside">${canDraw ? "draw on the two grey strips" : ""}</span>`;
  }

  private sideAt({ x, y }: Spot): Side | undefined {
    const side = x < this.box.x && y > this.box.y ? "source" : y < this.box.y && x > this.box.x ? "target" : undefined;
    return side && this.lab.offers(`problem.${side}`) ? side : undefined;
  }

  /** The inverse of `pixel`. */
  private placeAt(side: Side, count: number, { x, y }: Spot): Point {
    const { box } = this;
    return side === "source"
      ? [(count * (y - box.y)) / box.height, FULL * (1 - x / (box.x - GAP))]
      : [(count * (x - box.x)) / box.width, FULL * (1 - y / (box.y - GAP))];
  }

  private spotOf({ clientX, clientY }: { clientX: number; clientY: number }): Spot {
    const { left, top, width } = (this.querySelector("canvas") as Element).getBoundingClientRect();
    const scale = (this.box.x + this.box.width + 4) / width;
    return { x: scale * (clientX - left), y: scale * (clientY - top) };
  }

  private begin(spot: Spot): boolean {
    const side = this.sideAt(spot);
    const heights = side ? heightsOf(this.lab, side) : [];
    this.stroke = side && { side, heights, last: this.placeAt(side, heights.length, spot) };
    this.extend(spot);
    return side !== undefined;
  }

  private extend(spot: Spot): void {
    const { stroke } = this;
    if (!stroke) return;
    const place = this.placeAt(stroke.side, stroke.heights.length, spot);
    [stroke.heights, stroke.last] = [stroked(stroke.heights, stroke.last, place), place];
    void putHeights(this.lab, { [stroke.side]: stroke.heights }, { dragging: true, quiet: true });
  }

  private async end(): Promise<void> {
    const { stroke, lab } = this;
    this.stroke = undefined;
    if (!stroke) return;
    const isEmpty = total(stroke.heights.map(Math.round)) === 0;
    await putHeights(lab, { [stroke.side]: stroke.heights }, { dragging: true, quiet: isEmpty });
    if (isEmpty) lab.notices = [`The ${stroke.side} cannot be empty, so the last of its mass stays.`];
    lab.release();
  }

  /** For the keyboard. */
  protected override pick(spot: Spot): void {
    if (this.begin(spot)) void this.end();
  }

  protected override firstUpdated(): void {
    super.firstUpdated();
    const canvas = this.querySelector("canvas") as HTMLCanvasElement;
    canvas.addEventListener(
      "pointerdown",
      (event) => event.button === 0 && this.begin(this.spotOf(event)) && canvas.setPointerCapture(event.pointerId),
    );
    canvas.addEventListener("pointermove", (event) => this.extend(this.spotOf(event)));
    canvas.addEventListener("lostpointercapture", () => this.end());
    // The end of a stroke is no click.
    this.addEventListener("click", (event) => event.target === canvas && event.stopPropagation(), true);
    // A finger on a strip draws, and elsewhere scrolls the page.
    const touch = (event: TouchEvent) =>
      event.touches[0] && this.sideAt(this.spotOf(event.touches[0])) && event.preventDefault();
    canvas.addEventListener("touchstart", touch, { passive: false });
  }
}

customElements.define("bl-plan", Plan);
