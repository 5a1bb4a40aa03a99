/** A run as a looping GIF. */

import { applyPalette, GIFEncoder, quantize } from "gifenc";

const FRAMES = 50;
const FRAME_MS = 80;
/** The finished picture stays up for long enough to be read. */
const LAST_FRAME_MS = 2500;
const COLOURS = 255;
/** The index that leaves a pixel as the frame before had it. */
const UNCHANGED = COLOURS;

/** `paint` draws the run as it is after a share, from 0 to 1, of its playback. */
export async function animation(
  paint: (canvas: HTMLCanvasElement, share: number) => void,
): Promise<Uint8Array<ArrayBuffer>> {
  const canvas = document.createElement("canvas");
  const pen = canvas.getContext("2d", { willReadFrequently: true }) as CanvasRenderingContext2D;
  const pixels = (share: number) => {
    paint(canvas, share);
    return pen.getImageData(0, 0, canvas.width, canvas.height).data;
  };
  const palette = quantize(pixels(1), COLOURS);
  const gif = GIFEncoder();
  let before: Uint8Array | undefined;
  for (let frame = 0; frame <= FRAMES; frame++) {
    const picture = applyPalette(pixels(frame / FRAMES), palette);
    const changes = picture.map((colour, at) => (colour === before?.[at] ? UNCHANGED : colour));
    gif.writeFrame(changes, canvas.width, canvas.height, {
      palette: before ? undefined : Array.from({ length: COLOURS + 1 }, (_, index) => palette[index] ?? [0, 0, 0]),
      delay: frame < FRAMES ? FRAME_MS : LAST_FRAME_MS,
      transparent: true,
      transparentIndex: UNCHANGED,
      dispose: 1,
    });
    before = picture;
    // Lets the page answer the user between frames.
    await new Promise((resolve) => setTimeout(resolve));
  }
  gif.finish();
  return gif.bytes();
}
