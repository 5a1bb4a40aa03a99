/** One held-out task: a column for each character, with its examples and then its queries' answers. */

import { html } from "lit";
import type { FewShotFrame, FewShotScene } from "../../engine/tables.ts";
import { CanvasFigure } from "../../figure/canvas.ts";
import type { Mark } from "../../figure/marks.ts";
import { type Bitmap, FONT, glyphsOf, label, percent, stamp, wrongMark } from "./marks.ts";

const letter = (index: number) => String.fromCharCode(65 + index);

type Answer = { guess: number; right: boolean; chances: number[] };

class Task extends CanvasFigure {
  protected override get caption(): string {
    return "A held-out task";
  }

  private get facts(): Pick<FewShotScene, "ways" | "shots" | "generated"> {
    return { ways: 0, shots: 0, generated: true, ...this.lab.scene<FewShotScene>() };
  }

  private get glyphs(): Bitmap[] {
    const pixels = this.lab.scene<FewShotScene>()?.pictures;
    return pixels ? glyphsOf(pixels) : [];
  }

  /** None while the frame is still that of a task of another size. */
  private get answers(): Answer[] {
    const { ways, shots } = this.facts;
    const [predictions, length] = [this.lab.frame<FewShotFrame>()?.predictions, this.glyphs.length - ways * shots];
    if (predictions?.length !== length * ways) return [];
    return Array.from({ length }, (_, query) => {
      const chances = [...predictions.subarray(query * ways, (query + 1) * ways)];
      const guess = chances.indexOf(Math.max(...chances));
      return { guess, right: guess === query % ways, chances };
    });
  }

  protected override get arrived(): boolean {
    return this.answers.length > 0;
  }

  protected override marks(width: number, height: number): Mark[] {
    const { glyphs, answers } = this;
    const { ways, shots, generated } = this.facts;
    const [left, gap, rows] = [width > 40 * ways ? 62 : 6, 8, glyphs.length / ways];
    const pitch = (width - left - 4) / ways;
    const room = height - gap - 2 * FONT - 10;
    const side = Math.min(room / rows, pitch);
    // Many ways make the pictures small, and they then stand in the middle.
    const top = FONT + 4 + (room - rows * side) / 2;
    const roomy = pitch > side + 28 && side > 2 * FONT;
    const rowAt = (row: number) => top + row * side + (row < shots ? 0 : gap);
    const columnAt = (column: number) => left + column * pitch + (pitch - side - (roomy ? 28 : 0)) / 2;
    const cell = (bitmap: Bitmap, at: number): Mark[] => {
      const box = { x: columnAt(at % ways), y: rowAt(Math.floor(at / ways)), width: side, height: side };
      const [truth, answer] = [letter(at % ways), answers[at - ways * shots]];
      if (!answer) return [stamp(bitmap, box, "accent", `An example of ${truth}`)];
      const [guess, chance] = [letter(answer.guess), percent(answer.chances[answer.guess] ?? 0)];
      const marks: Mark[] = [stamp(bitmap, box, "text", `A drawing of ${truth}, taken for ${guess} (${chance})`)];
      const [x, y, ink] = [box.x + side + 3, box.y + side / 2, answer.right ? "muted" : "bad"] as const;
      if (roomy) marks.push(label(guess, x, y - 2, "start", ink), label(chance, x, y + FONT, "start", ink));
      else if (side > 3 * FONT) marks.push(label(guess, x - 6, box.y + FONT + 2, "end", ink));
      if (!answer.right) marks.push(wrongMark({ x: box.x + 1, y: box.y + 1, width: side - 2, height: side - 2 }));
      return marks;
    };
    const names = [
      label("examples", 6, rowAt(0) + side / 2 + 4, "start"),
      label("queries", 6, rowAt(shots) + side / 2 + 4, "start"),
    ];
    const source = generated ? "Generated glyphs, not real handwriting" : "Drawings from your archive";
    return [
      ...Array.from({ length: ways }, (_, column) =>
        label(letter(column), columnAt(column) + side / 2, top - 4, "middle", "accent"),
      ),
      ...(left > 6 ? names : []),
      { fill: "line", box: { x: 6, y: rowAt(shots) - gap / 2, width: width - 10, height: 1 } },
      ...glyphs.flatMap(cell),
      label(source, width - 4, height - 3, "end"),
    ];
  }

  private get tally(): string {
    const { answers } = this;
    return `${answers.filter(({ right }) => right).length} of ${answers.length} right`;
  }

  protected override heading(): unknown {
    const { run, selected } = this.lab;
    const aside = this.arrived ? `${run.descriptions[selected]?.label}: ${this.tally}` : "";
    return html`<h3>${this.caption}</h3><span class="aside">${aside}</span>`;
  }

  protected override describe(): string {
    const { ways, shots, generated } = this.facts;
    if (!this.arrived) return "A few-shot task, which has not arrived yet.";
    return `A ${ways}-way ${shots}-shot task on ${generated ? "generated glyphs" : "drawings"} that were never trained on. Of its queries the network gets ${this.tally}.`;
  }
}

customElements.define("bl-task", Task);
