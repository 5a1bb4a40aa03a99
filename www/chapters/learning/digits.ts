/** Training digits in rows by their label, each as dark as its weight. */

import { html, type PropertyDeclarations } from "lit";
import type { CleaningFrame, CleaningScene } from "../../engine/tables.ts";
import { CanvasFigure } from "../../figure/canvas.ts";
import type { Mark } from "../../figure/marks.ts";
import { formatSteps } from "../../ui/format.ts";
import { type Bitmap, FONT, glyphsOf, label, stamp, wrongMark } from "./marks.ts";

const CREDIT = "MNIST digits: LeCun, Cortes and Burges, CC BY-SA 3.0";

/** A digit of no weight can still just be read. */
const FAINTEST = 0.07;

type Digit = { bitmap: Bitmap; given: number; truth: number; weight: number };

class Digits extends CanvasFigure {
  static override properties: PropertyDeclarations = { ...CanvasFigure.properties, marked: { state: true } };
  /** Whether the wrong labels are pointed out. */
  declare marked?: boolean;

  protected override get caption(): string {
    return "Training digits";
  }

  private get digits(): Digit[] {
    const { pictures, labels = [], truths = [] } = this.lab.scene<CleaningScene>() ?? {};
    const weights = this.lab.frame<CleaningFrame>()?.weights;
    if (!pictures || !weights) return [];
    return glyphsOf(pictures).map((bitmap, at) => ({
      bitmap,
      given: labels[at] ?? 0,
      truth: Number(truths[at]),
      weight: weights[at] ?? 0.5,
    }));
  }

  protected override get arrived(): boolean {
    return this.digits.length > 0;
  }

  protected override inputs(): unknown[] {
    return [...super.inputs(), this.marked];
  }

  protected override marks(width: number, height: number): Mark[] {
    const [left, foot] = [24, FONT + 6];
    const side = (height - foot) / 10;
    const { digits } = this;
    const rows = Array.from({ length: 10 }, (_, row) => digits.filter(({ given }) => given === row));
    const columns = Math.min(Math.floor((width - left) / side), Math.max(...rows.map((row) => row.length)));
    const pitch = Math.min((width - left - 2) / columns, 1.5 * side);
    const cell = ({ bitmap, given, truth, weight }: Digit, column: number): Mark[] => {
      const box = { x: left + column * pitch, y: given * side, width: side, height: side };
      const wrong = this.marked && truth !== given;
      const note = `Labelled ${given}${wrong ? `, really ${truth}` : ""}: weight ${weight.toFixed(2)}`;
      const ring = { x: box.x + 1.5, y: box.y + 1.5, width: side - 3, height: side - 3 };
      const ink = { ...stamp(bitmap, box, "text", note), opacity: FAINTEST + (1 - FAINTEST) * weight };
      return wrong ? [ink, { ...wrongMark(ring), opacity: 0.6 }] : [ink];
    };
    return [
      ...rows.flatMap((row, digit) => [
        label(String(digit), 11, (digit + 0.5) * side + 4, "middle", "accent"),
        ...row.slice(0, columns).flatMap(cell),
      ]),
      { fill: "line", box: { x: left - 4, y: 0, width: 1, height: 10 * side } },
      label(CREDIT, width - 4, height - 3, "end"),
    ];
  }

  protected override heading(): unknown {
    const toggle = (event: Event) => {
      this.marked = (event.target as HTMLInputElement).checked;
    };
    return html`<h3>Digits</h3><span class="aside">faded by weight</span>
      <label class="check learning-toggle"><input type="checkbox" @change=${toggle} />Mark wrong</label>`;
  }

  protected override describe(): string {
    const { digits } = this;
    const faded = (wrong: boolean) => {
      const some = digits.filter(({ given, truth }) => (given !== truth) === wrong);
      return `${some.filter(({ weight }) => weight < 0.5).length} of ${some.length} with ${wrong ? "wrong" : "right"} labels`;
    };
    const steps = formatSteps(this.lab.frame()?.step ?? 0);
    return `Training digits in rows by label, each as dark as its weight. After ${steps}, ${faded(true)} have faded, and ${faded(false)}. ${CREDIT}.`;
  }
}

customElements.define("bl-digits", Digits);
