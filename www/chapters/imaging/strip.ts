/** A panel that holds a row of pictures. */

import { html, nothing, type TemplateResult } from "lit";
import { saveMarks } from "../../figure/export.ts";
import { Component } from "../../ui/component.ts";
import { exportButtons } from "../../ui/plot.ts";
import { swatch } from "../../ui/swatch.ts";
import { aspectOf, paint, rowOf, type Tile } from "./tile.ts";

export abstract class Strip extends Component {
  private shown: Tile[] = [];

  protected abstract readonly caption: string;
  /** Whether the pictures are thumbnails. */
  protected abstract readonly small: boolean;
  /** The curves whose frames it draws. */
  protected abstract methods(): number[];
  protected abstract tiles(): Tile[];
  /** What follows the caption in the heading. */
  protected abstract aside(): unknown;

  protected override dependencies(): unknown[] {
    const { lab } = this;
    return [
      lab.scenario,
      lab.run.started && lab.run.scene,
      lab.selected,
      lab.dark,
      ...this.methods().map((method) => lab.frame(method)),
    ];
  }

  protected override updated(): void {
    for (const [index, canvas] of this.querySelectorAll("canvas").entries()) paint(canvas, this.shown[index] as Tile);
  }

  private tile(tile: Tile): TemplateResult {
    const { title, note, description, band, method, pick, chosen, ahead } = tile;
    const marked = band && `top:${100 * band[0]}%;height:${100 * (band[1] - band[0])}%`;
    const content = html`<span class="imaging-frame ${ahead ? "ahead" : ""}" .style=${`--aspect:${aspectOf(tile)}`}>
        <canvas role="img" aria-label=${description}></canvas>
        ${marked ? html`<span class="imaging-band" .style=${marked}></span>` : nothing}
      </span>
      <span class="imaging-title">${method === undefined ? nothing : swatch(this.lab, method)}<span>${title}</span></span>
      <span class="imaging-note" title=${note}>${note}</span>`;
    return pick
      ? html`<button class="imaging-tile" aria-pressed=${chosen ?? nothing} @click=${pick}>${content}</button>`
      : html`<div class="imaging-tile">${content}</div>`;
  }

  protected override render(): TemplateResult {
    // Until a run has started, its scene is the last run's, and must not get the new captions.
    if (this.lab.run.started) this.shown = this.tiles();
    const save = (format: "svg" | "png") =>
      this.shown.length > 0 && saveMarks(this, ...rowOf(this.shown), this.caption, format);
    return html`<section class="panel">
      <div class="heading"><h3>${this.caption}</h3>${this.aside()}${exportButtons(this.caption, save)}</div>
      <div class="imaging-tiles ${this.small ? "small" : "large"}">${this.shown.map((tile) => this.tile(tile))}</div>
    </section>`;
  }
}
