/** A figure's marks as an SVG document or on a canvas, and saving them as either. */

import { download, downloadCanvas, fileName } from "../ui/download.ts";
import type { Size } from "./camera.ts";
import { type Mark, pathOf, presentation } from "./marks.ts";

type Theme = (name: string) => string;

const FONT = "system-ui, sans-serif";
const PNG_DENSITY = 3;

export const onPaper = (marks: Mark[], size: Size): Mark[] => [
  { box: { x: 0, y: 0, ...size }, fill: "paper" },
  ...marks,
];

/** The colours of the theme that `element` is in. */
export function themeOf(element: Element): Theme {
  const [style, known] = [getComputedStyle(element), new Map<string, string>()];
  return (name) => known.get(name) ?? known.set(name, style.getPropertyValue(`--${name}`).trim()).get(name) ?? "";
}

/** Does `work` with the light theme, which suits paper. Its colours are read from a probe put inside `host`. */
export function inPrint<T>(host: Element, work: (theme: Theme) => T): T {
  const probe = host.appendChild(Object.assign(document.createElement("div"), { className: "root" }));
  try {
    return work(themeOf(probe));
  } finally {
    probe.remove();
  }
}

export function toSvg(marks: Mark[], { width, height }: Size, title: string, theme: Theme): string {
  const element = (tag: string, attributes: object, text = "") => {
    const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
    node.textContent = text;
    return node;
  };
  const draw = (mark: Mark) => {
    const [{ text, image, box, at: [x, y] = [] }, look] = [mark, presentation(mark, theme)];
    if (text) return element("text", { x, y, ...look }, text);
    if (!image) return element("path", { d: pathOf(mark), ...look });
    const pixels = {
      href: image(String(look.fill)).toDataURL(),
      "image-rendering": mark.crisp ? "optimizeSpeed" : "auto",
    };
    return element("image", { ...box, ...pixels, opacity: look.opacity, preserveAspectRatio: "none" });
  };
  const rounded = { "stroke-linecap": "round", "stroke-linejoin": "round" };
  const root = element("svg", { width, height, viewBox: `0 0 ${width} ${height}`, "font-family": FONT, ...rounded });
  root.append(element("title", {}, title), ...marks.filter((mark) => mark.text || pathOf(mark)).map(draw));
  return new XMLSerializer().serializeToString(root);
}

/** Sizes `canvas` and paints it mark by mark. A page's security policy may forbid loading the SVG as an image. */
export function paint(canvas: HTMLCanvasElement, marks: Mark[], size: Size, density: number, theme: Theme): void {
  Object.assign(canvas, { width: Math.round(density * size.width), height: Math.round(density * size.height) });
  const pen = canvas.getContext("2d") as CanvasRenderingContext2D;
  pen.scale(density, density);
  pen.lineCap = pen.lineJoin = "round";
  for (const mark of marks) {
    const { fill, stroke, "font-size": fontSize } = presentation(mark, theme);
    const { text, image, box, at = [0, 0], anchor = "middle", opacity = 1, tint = 1 } = mark;
    Object.assign(pen, { fillStyle: fill, strokeStyle: stroke, lineWidth: mark.width ?? 1, globalAlpha: opacity });
    pen.setLineDash(mark.dash?.match(/[\d.]+/g)?.map(Number) ?? []);
    if (image && box) {
      pen.imageSmoothingEnabled = !mark.crisp;
      pen.drawImage(image(String(fill)), box.x, box.y, box.width, box.height);
    } else if (text) {
      Object.assign(pen, { font: `${fontSize} ${FONT}`, textAlign: anchor === "middle" ? "center" : anchor });
      if (mark.stroke) pen.strokeText(text, ...at);
      pen.fillText(text, ...at);
    } else {
      const path = new Path2D(pathOf(mark));
      pen.globalAlpha = opacity * tint;
      if (mark.fill) pen.fill(path);
      pen.globalAlpha = opacity;
      if (mark.stroke) pen.stroke(path);
    }
  }
}

export function saveMarks(host: Element, marks: Mark[], size: Size, title: string, format: "svg" | "png"): void {
  const [name, canvas] = [fileName(title, format), document.createElement("canvas")];
  inPrint(host, (theme) => {
    if (format === "svg") return download(name, toSvg(onPaper(marks, size), size, title, theme), "image/svg+xml");
    paint(canvas, onPaper(marks, size), size, PNG_DENSITY, theme);
    downloadCanvas(name, canvas);
  });
}
