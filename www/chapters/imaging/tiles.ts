/** The pictures in a scene and in a method's frames. */

import type { DeblurScene, PictureFrame, PictureScene, RbirgFrame, TomographyScene } from "../../engine/tables.ts";
import type { Lab } from "../../state/lab.ts";
import { seekStep } from "../../state/playing.ts";
import { formatCount, formatSteps } from "../../ui/format.ts";
import type { Tile } from "./tile.ts";
import { pictureName } from "./upload.ts";

function decibels(psnr: unknown): string {
  return typeof psnr === "number" && Number.isFinite(psnr) ? `${psnr.toFixed(1).replace("-", "−")} dB` : "";
}

/** A tile of the truth's shape. Levels of another size are left over from an earlier run. */
function shaped(lab: Lab, title: string, note: string, what: string, levels?: ArrayLike<number>): Tile {
  const { truth, width = 1 } = lab.scene<PictureScene>() ?? {};
  const pixels = truth?.length ?? 1;
  const description = `${what}${note.endsWith("dB") ? `, PSNR ${note}` : ""}.`;
  return {
    title,
    note,
    description,
    width,
    height: pixels / width,
    levels: levels?.length === pixels ? levels : undefined,
  };
}

export function truthTile(lab: Lab): Tile {
  const { phantom = "picture" } = lab.scenario.problem;
  const phantoms: Record<string, string> = { shepp_logan: "Shepp-Logan phantom", sparse: "Bright spots on black" };
  const note = phantoms[String(phantom)] ?? pictureName(lab) ?? "Photo: Lav Varshney, CC0";
  const tile = shaped(lab, "Truth", note, "", lab.scene<PictureScene>()?.truth);
  return { ...tile, description: `The true picture, ${tile.width} × ${tile.height} pixels. ${note}.` };
}

/** The blurred picture, or the sinogram. */
export function dataTile(lab: Lab): Tile {
  const {
    data,
    data_psnr,
    sinogram,
    sinogram_peak,
    width = 1,
  } = lab.scene<PictureScene & DeblurScene & TomographyScene>() ?? {};
  if (!sinogram) return shaped(lab, "Blurred data", decibels(data_psnr), "The blurred, noisy picture", data);
  const height = sinogram.length / width;
  const note = `${height} ${height === 1 ? "angle" : "angles"} ↓ × ${width} rays →`;
  const description = `The sinogram: a row for each of ${height} angles, and a column for each of ${width} rays.`;
  const white = sinogram_peak || 1;
  return { title: "Sinogram", note, description, width, height, levels: sinogram, white, square: true };
}

/** One of a method's arrays at the playhead: by default, the one that its curve measures. */
export function methodTile(lab: Lab, method: number, array?: "x" | "average", title?: string): Tile {
  const frame = lab.frame<PictureFrame & RbirgFrame>(method);
  const name = array ?? (frame?.output === "average" ? "average" : "x");
  const label = title ?? lab.run.descriptions[method]?.label ?? "";
  const what = `${label} after ${formatSteps(frame?.step ?? 0)}`;
  // A caption may wrap, but not inside "η = 0.1".
  return shaped(lab, label.replaceAll(" = ", "\u00a0=\u00a0"), decibels(frame?.psnr?.[name]), what, frame?.[name]);
}

/** RB-IRG's last iterate, with the strip that its last step changed. */
export function activeBlockTile(lab: Lab, method: number): Tile {
  const tile = methodTile(lab, method, "x", "Last iterate");
  const [from = 0, to = 0] = lab.frame<RbirgFrame>(method)?.block ?? [];
  if (!tile.levels || from === to) return tile;
  const rows = `rows ${from / tile.width + 1}–${to / tile.width}`;
  return {
    ...tile,
    band: [from / tile.levels.length, to / tile.levels.length],
    note: `${tile.note} · block: ${rows}`,
    description: `${tile.description} The last step changed ${rows}.`,
  };
}

/** `tile`'s difference from the truth. */
export function errorTile(lab: Lab, tile: Tile): Tile {
  return { ...tile, minus: lab.scene<PictureScene>()?.truth, description: `The error of: ${tile.description}` };
}

/** The last snapshots' pixels, by their text. Each frame brings the same ones again. */
let decoded = new Map<string, Uint8Array>();

function decode(text: string): Uint8Array {
  const letters = atob(text);
  return new Uint8Array(letters.length).map((_, index) => letters.charCodeAt(index));
}

export function snapshotTiles(lab: Lab, method: number): Tile[] {
  const frame = lab.frame<PictureFrame>(method);
  const snapshots = frame?.snapshots ?? [];
  decoded = new Map(snapshots.map(({ levels }) => [levels, decoded.get(levels) ?? decode(levels)]));
  return snapshots.map(({ step, psnr, levels }) => ({
    ...shaped(lab, `k = ${formatCount(step)}`, decibels(psnr), `After ${formatSteps(step)}`, decoded.get(levels)),
    white: 255,
    ahead: step > (frame?.step ?? 0),
    pick: () => seekStep(lab, step),
  }));
}
