/** Taking a picture from the user. The browser decodes it, and the engine gets a PNG of bounded size. */

import { html, type TemplateResult } from "lit";
import type { Lab } from "../../state/lab.ts";
import type { Changes } from "../../types.ts";
import { fileButton } from "../../ui/open-file.ts";

const MAX_BYTES = 100 * 2 ** 20;

/** Twice the largest size that a problem can ask for. */
const MAX_SIDE = 1024;

/** The name of the user's picture, if the problem has one. */
export function pictureName(lab: Lab): string | undefined {
  return (lab.scenario.problem.picture as { file: string } | null | undefined)?.file;
}

/** An image element also reads SVG, but a page's security policy may forbid it its address. */
async function viaElement(file: File): Promise<HTMLImageElement> {
  const image = Object.assign(new Image(), { src: URL.createObjectURL(file) });
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  return image;
}

async function toPng(file: File): Promise<Blob> {
  const image = await (file.type === "image/svg+xml" ? viaElement(file) : createImageBitmap(file));
  const scale = Math.min(MAX_SIDE / Math.max(image.width, image.height), 1);
  const side = (length: number) => Math.max(Math.round(scale * length), 1);
  const canvas = new OffscreenCanvas(side(image.width), side(image.height));
  const pen = canvas.getContext("2d") as OffscreenCanvasRenderingContext2D;
  pen.imageSmoothingQuality = "high";
  pen.drawImage(image, 0, 0, canvas.width, canvas.height);
  if (image instanceof ImageBitmap) image.close();
  return canvas.convertToBlob();
}

/** Makes `file` the true picture. If it is none, says so and keeps the experiment. */
export async function usePicture(lab: Lab, file: File): Promise<void> {
  if (!lab.offers("problem.picture")) return lab.complain("This figure's picture is fixed.");
  if (file.size > MAX_BYTES) return lab.complain(`${file.name} is larger than the limit of 100 MiB for a picture.`);
  let [name, bytes] = [file.name, new Uint8Array()];
  try {
    // No browser reads PGM, but the engine does.
    const isPgm = /^P[25]\s/.test(await file.slice(0, 3).text());
    bytes = new Uint8Array(await (isPgm ? file : await toPng(file)).arrayBuffer());
    if (!isPgm && !/\.png$/i.test(name)) name += ".png";
  } catch {
    return lab.complain(
      `${file.name} is not a picture that this browser can read. PNG, JPEG, WebP, GIF, BMP and PGM all work.`,
    );
  }
  const changes: Changes = "picture" in lab.scenario.problem ? {} : { "problem.kind": "deblur" };
  if (lab.kind.name === "tomography") changes["problem.phantom"] = "picture";
  await lab.edit({ ...changes, "problem.picture": { file: lab.addFile(name, bytes) } });
}

export function pictureControl(lab: Lab): TemplateResult {
  const reset = html`<button class="link" @click=${() => lab.edit({ "problem.picture": null })}>Use the camera</button>`;
  return html`<div class="field imaging-source" data-name="picture">
    ${fileButton("Your picture…", "image/*,.pgm", ([file]) => void (file && usePicture(lab, file)))}
    ${pictureName(lab) === undefined ? html`<span class="muted">or drop one here</span>` : reset}
  </div>`;
}
