/** A curve's colour and dash pattern, as the plots draw it. */

import { html, type TemplateResult } from "lit";
import type { Lab } from "../state/lab.ts";

/** The colour at place `look` of the palette. */
export function paletteColor(lab: Lab, look: number, dark: boolean): string {
  return `#${(lab.engine.tables.palettes[dark ? 1 : 0][look] ?? 0).toString(16).padStart(6, "0")}`;
}

export function curveColor(lab: Lab, method: number, dark = lab.dark): string {
  return paletteColor(lab, lab.run.traces.look(method), dark);
}

/** For `stroke-dasharray`, on a line of this width. */
export function curveDash(lab: Lab, method: number, width: number): string {
  return lab.engine.tables.dashes[lab.run.traces.look(method)]?.map((length) => length * width).join(" ") || "none";
}

export function swatch(lab: Lab, method: number): TemplateResult {
  return html`<svg class="swatch" viewBox="0 0 30 10" aria-hidden="true">
    <path d="M1 5h28" stroke=${curveColor(lab, method)} stroke-dasharray=${curveDash(lab, method, 2)}></path>
  </svg>`;
}
