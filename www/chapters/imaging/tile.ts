/** One picture with its caption, and its pixels on a canvas. */

import type { Size } from "../../figure/camera.ts";
import type { Mark } from "../../figure/marks.ts";

export type Tile = {
  title: string;
  /** Said under the title, such as a PSNR. */
  note: string;
  /** What the picture is, for those who cannot see it. */
  description: string;
  width: number;
  height: number;
  /** Row by row. Until a run's first frame arrives there are none, and the last picture stays up. */
  levels?: ArrayLike<number>;
  /** The level that is drawn white; 1 unless given. */
  white?: number;
  /** Draws the difference from this picture, in place of the levels. */
  minus?: ArrayLike<number>;
  /** Whether it is stretched to a square, as a sinogram is. */
  square?: boolean;
  /** The rows to mark, as shares of the height. */
  band?: [from: number, to: number];
  /** The curve whose picture this is. */
  method?: number;
  /** Makes the tile a button. */
  pick?: () => void;
  chosen?: boolean;
  /** Whether it lies beyond the playhead. */
  ahead?: boolean;
};

/** The difference at which an error picture's colours are full. */
export const FULL_ERROR = 0.25;

const TOO_DARK = [0, 104, 179];
const TOO_BRIGHT = [213, 94, 0];

/** Its width over its height, as it is shown. */
export function aspectOf({ width, height, square }: Tile): number {
  return square ? 1 : width / height;
}

const painted = new WeakMap<HTMLCanvasElement, Tile & { image: ImageData }>();

/** Gives `canvas` one pixel for each of the tile's. */
export function paint(canvas: HTMLCanvasElement, tile: Tile): void {
  const { levels, minus, width, height, white = 1 } = tile;
  const last = painted.get(canvas);
  if (!levels || (last?.levels === levels && last.minus === minus)) return;
  const image = last?.width === width && last.height === height ? last.image : new ImageData(width, height);
  painted.set(canvas, { ...tile, image });
  const { data } = image;
  for (let pixel = 0; pixel < levels.length; pixel++) {
    const level = levels[pixel] as number;
    if (minus) {
      const error = (level - (minus[pixel] as number)) / FULL_ERROR;
      const [color, share] = [error < 0 ? TOO_DARK : TOO_BRIGHT, Math.min(Math.abs(error), 1)];
      for (let part = 0; part < 3; part++) data[4 * pixel + part] = 255 + share * ((color[part] as number) - 255);
    } else data[4 * pixel] = data[4 * pixel + 1] = data[4 * pixel + 2] = (255 * level) / white;
    data[4 * pixel + 3] = 255;
  }
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  canvas.getContext("2d")?.putImageData(image, 0, 0);
}

/** The tiles side by side above their captions, as a figure to export. */
export function rowOf(tiles: Tile[]): [Mark[], Size] {
  const [side, gap] = [256, 12];
  const tallest = side / Math.max(Math.min(...tiles.map(aspectOf)), 1);
  const marks = tiles.flatMap((tile, index): Mark[] => {
    const pixels = document.createElement("canvas");
    paint(pixels, tile);
    const [x, height] = [gap + index * (side + gap), side / Math.max(aspectOf(tile), 1)];
    const box = { x, y: gap, width: height * aspectOf(tile), height };
    const band = tile.band && {
      ...box,
      y: gap + tile.band[0] * height,
      height: (tile.band[1] - tile.band[0]) * height,
    };
    return [
      // Long captions are set smaller, to keep within their picture's width.
      { box, image: () => pixels, crisp: true },
      { box: band, stroke: "#5cb3ff", width: 2 },
      {
        text: tile.title,
        at: [x, gap + tallest + 19],
        anchor: "start",
        size: Math.min(14, 470 / tile.title.length),
        fill: "text",
      },
      {
        text: tile.note,
        at: [x, gap + tallest + 36],
        anchor: "start",
        size: Math.min(12, 470 / tile.note.length),
        fill: "muted",
      },
    ];
  });
  return [marks, { width: gap + tiles.length * (side + gap), height: Math.ceil(tallest) + 40 + 2 * gap }];
}
