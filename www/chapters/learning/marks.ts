/** The marks that the Learning view's figures share: small type, and bitmaps in one of the theme's colours. */

import type { Box, Mark } from "../../figure/marks.ts";

/** Opacities from 0 to 255, row after row. */
export type Bitmap = { width: number; values: ArrayLike<number>; crisp?: boolean };

/** The type's size, in a figure's units. */
export const FONT = 11;
const SIDE = 28;

const glyphLists = new WeakMap<Float64Array, Bitmap[]>();
const tinted = new WeakMap<Bitmap, { color: string; canvas: HTMLCanvasElement }>();

/** The 28 × 28 pictures in a scene's array. */
export function glyphsOf(pixels: Float64Array): Bitmap[] {
  const area = SIDE * SIDE;
  const glyph = (_: unknown, at: number) => ({ width: SIDE, values: pixels.subarray(at * area, (at + 1) * area) });
  const glyphs = glyphLists.get(pixels) ?? Array.from({ length: pixels.length / area }, glyph);
  glyphLists.set(pixels, glyphs);
  return glyphs;
}

export function label(text: string, x: number, y: number, anchor: Mark["anchor"], fill = "muted"): Mark {
  return { text, at: [x, y], anchor, fill, size: FONT };
}

export function stamp(bitmap: Bitmap, box: Box, fill: string, note: string): Mark {
  return { image: (color) => tint(bitmap, color), crisp: bitmap.crisp, box, fill, note };
}

/** The frame around something that is wrong. */
export const wrongMark = (box: Box): Mark => ({ box, stroke: "bad", width: 1.3 });

export function percent(share: number): string {
  return `${Math.round(100 * share)}%`;
}

function tint(bitmap: Bitmap, color: string): HTMLCanvasElement {
  const known = tinted.get(bitmap);
  if (known?.color === color) return known.canvas;
  const { width, values } = bitmap;
  const image = new ImageData(width, values.length / width);
  for (let at = 0; at < values.length; at++) image.data[4 * at + 3] = values[at] ?? 0;
  const canvas = Object.assign(document.createElement("canvas"), { width, height: image.height });
  const context = canvas.getContext("2d") as CanvasRenderingContext2D;
  context.putImageData(image, 0, 0);
  Object.assign(context, { globalCompositeOperation: "source-in", fillStyle: color });
  context.fillRect(0, 0, width, image.height);
  tinted.set(bitmap, { color, canvas });
  return canvas;
}
