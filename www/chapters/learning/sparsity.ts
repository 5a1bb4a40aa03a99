/** Every weight of the network as a dot, blank where it is exactly zero. */

import { html } from "lit";
import type { FewShotFrame } from "../../engine/tables.ts";
import { CanvasFigure } from "../../figure/canvas.ts";
import type { Mark } from "../../figure/marks.ts";
import { type Bitmap, FONT, label, percent, stamp } from "./marks.ts";

const FILTERS = 32;

/** Each layer's input channels. */
const CHANNELS = [1, FILTERS, FILTERS, FILTERS];

type Layer = { bitmap: Bitmap; zeros: number };

/** The kernels' nine bits each as 3 × 3 dots, with a row of kernels for each filter. */
function layersOf(pattern: Float64Array): Layer[] {
  let start = 0;
  return CHANNELS.map((channels) => {
    const width = 3 * channels;
    const values = Uint8Array.from({ length: 3 * FILTERS * width }, (_, at) => {
      const [row, column] = [Math.floor(at / width), at % width];
      const kernel = pattern[start + Math.floor(row / 3) * channels + Math.floor(column / 3)] ?? 0;
      return 255 * ((kernel >> (3 * (row % 3) + (column % 3))) & 1);
    });
    start += FILTERS * channels;
    return { bitmap: { width, values, crisp: true }, zeros: values.filter((dot) => dot === 0).length / values.length };
  });
}

class Sparsity extends CanvasFigure {
  private known?: { pattern: Float64Array; layers: Layer[] };

  protected override get caption(): string {
    return "Sparsity";
  }

  private get layers(): Layer[] {
    const pattern = this.lab.frame<FewShotFrame>()?.pattern;
    if (pattern && pattern !== this.known?.pattern) this.known = { pattern, layers: layersOf(pattern) };
    return this.known?.layers ?? [];
  }

  protected override get arrived(): boolean {
    return this.layers.length > 0;
  }

  protected override marks(width: number, height: number): Mark[] {
    const [first, gap] = [58, 10];
    const side = Math.min(height - 2 * FONT - 12, (width - first) / 3 - gap);
    const pitch = (width - first) / 3;
    const y = (height - side - 2 * FONT - 8) / 2;
    return this.layers.flatMap(({ bitmap, zeros }, layer) => {
      const centre = layer === 0 ? first / 2 + 4 : first + (layer - 0.5) * pitch;
      const across = (side * bitmap.width) / (3 * FILTERS);
      const box = { x: centre - across / 2, y, width: across, height: side };
      const note = `Layer ${layer + 1}: a row of 3 × 3 kernels for each filter, a column for each input`;
      return [
        stamp(bitmap, box, "accent", note),
        label(`layer ${layer + 1}`, centre, y + side + FONT + 2, "middle"),
        label(`${percent(zeros)} zero`, centre, y + side + 2 * FONT + 4, "middle", "text"),
      ];
    });
  }

  private get total(): string {
    return percent(this.lab.frame<FewShotFrame>()?.sparsity ?? 0);
  }

  protected override heading(): unknown {
    return html`<h3>Sparsity</h3><span class="aside">${this.total} zero, left blank</span>`;
  }

  protected override describe(): string {
    const layers = this.layers.map(({ zeros }, layer) => `${percent(zeros)} in layer ${layer + 1}`);
    return `A map of the network's weights. ${this.total} are zero: ${layers.join(", ")}.`;
  }
}

customElements.define("bl-sparsity", Sparsity);
