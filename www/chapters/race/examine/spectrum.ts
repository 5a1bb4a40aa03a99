/** The singular values of A. */

import { html } from "lit";
import type { Drawing } from "../../../engine/engine.ts";
import type { Spectrum } from "../../../engine/tables.ts";
import { formatCount, formatValue } from "../../../ui/format.ts";
import { Plot, type Spot } from "../../../ui/plot.ts";

/** The largest over the smallest that is not zero, and the rank if some are. */
function summary(values: Float64Array): string {
  const rank = values.findLastIndex((value) => value > 0) + 1;
  const condition = `κ = ${formatValue((values[0] ?? 1) / (values[rank - 1] ?? 1))}`;
  return rank === values.length ? condition : `${formatCount(rank)} above 1e-7 of the largest`;
}

class SpectrumPlot extends Plot {
  protected override get caption(): string {
    return "Singular values";
  }

  private get spectrum(): Partial<Spectrum> {
    return this.lab.scene<Spectrum>() ?? {};
  }

  private get words(): string {
    const { singular_values: unit, given_singular_values: given } = this.spectrum;
    if (!unit?.length) return "";
    return given?.length ? `${summary(unit)} with unit rows; ${summary(given)} as given (dashed)` : summary(unit);
  }

  protected override inputs(): unknown[] {
    return [this.spectrum.singular_values];
  }

  protected override figure(): Drawing | undefined {
    const { singular_values: unit, given_singular_values: given } = this.spectrum;
    return unit && given && this.lab.engine.wasm.spectrum(unit, given);
  }

  protected override heading(): unknown {
    const hint =
      "How much A stretches each of its principal directions. The condition number κ is the largest over the smallest, and row methods need about κ² rows for each digit.";
    return html`<h3 data-hint=${hint}>${this.caption}</h3><span class="aside" data-hint=${`${this.words}. ${hint}`}>${this.words}</span>`;
  }

  protected override describe(): string {
    return `The singular values of A. ${this.words}`;
  }

  protected override readout({ x }: Spot): unknown {
    const number = Math.round(x);
    const value = this.spectrum.singular_values?.[number - 1];
    return value !== undefined && `Number ${number}: ${value > 0 ? formatValue(value) : "too small to tell from 0"}`;
  }
}

customElements.define("bl-spectrum", SpectrumPlot);
