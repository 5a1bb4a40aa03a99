/** The width of `text` in `font`, in pixels. */
export function textWidth(text: string, font: string): number {
  const pen = document.createElement("canvas").getContext("2d") as CanvasRenderingContext2D;
  return Object.assign(pen, { font }).measureText(text).width;
}
