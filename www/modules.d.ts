/** Modules that `build.ts` supplies. */

declare module "*.css" {
  const text: string;
  export default text;
}

declare module "built:engine" {
  const source: import("./engine/engine.ts").EngineSource;
  export default source;
}

declare module "built:worker" {
  const source: string;
  export default source;
}

/** The modules that the chapters' views import from the main script, by path. */
declare module "built:shared" {
  const modules: Record<string, unknown>;
  export default modules;
}

/** The first lesson of each view, in the order of the course. */
declare module "built:lessons" {
  const lessons: { name: string; view: string; title: string }[];
  export default lessons;
}

/** The part of gifenc that is used. It has no types of its own. */
declare module "gifenc" {
  type Palette = number[][];
  type FrameOptions = {
    palette?: Palette;
    delay: number;
    transparent: boolean;
    transparentIndex: number;
    dispose: number;
  };
  export function quantize(rgba: Uint8ClampedArray, colours: number): Palette;
  export function applyPalette(rgba: Uint8ClampedArray, palette: Palette): Uint8Array;
  export function GIFEncoder(): {
    writeFrame(indices: Uint8Array, width: number, height: number, options: FrameOptions): void;
    finish(): void;
    bytes(): Uint8Array<ArrayBuffer>;
  };
}

/** The function that the whole script is wrapped in, so that it can copy itself into a single HTML file. */
declare function bregmanLabScript(): void;
