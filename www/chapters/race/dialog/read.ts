/** Reading the user's files for a preview, away from the page's thread when they are large. */

import type { Engine } from "../../../engine/engine.ts";
import type { Comparison, Preview, SystemSummary } from "../../../engine/tables.ts";
import { trusted } from "../../../engine/trusted.ts";
import type { Json } from "../../../types.ts";

export type Slot = "a" | "b" | "truth";
export type Relation = Comparison;
export type Runs = SystemSummary["runs"];

/** Files up to this size are read sooner than a worker starts. */
const SMALL_BYTES = 500_000;

/** A generous guess at how much a table shrinks in gzip, ZIP or a `.mat` file, whose first bytes these are. */
const COMPRESSION = 50;
const PACKED = ["\x1f\x8b", "PK", "MA"];

function unpackedSize(bytes: Uint8Array): number {
  return bytes.length * (PACKED.includes(String.fromCharCode(...bytes.subarray(0, 2))) ? COMPRESSION : 1);
}

const WORKER = `onmessage = ({ data: [module, ...call] }) => {
  const wasm = glue();
  wasm.initSync({ module });
  postMessage(wasm.previewData(...call));
};`;

/** Reads `problem` with `files`. If `signal` aborts, the work stops and the promise rejects. */
export async function readPreview(
  engine: Engine,
  problem: Json,
  files: Map<string, Uint8Array>,
  signal: AbortSignal,
): Promise<Preview> {
  const call: [string, string[], Uint8Array[]] = [JSON.stringify(problem), [...files.keys()], [...files.values()]];
  const isSmall = call[2].reduce((total, bytes) => total + unpackedSize(bytes), 0) <= SMALL_BYTES;
  const answer = isSmall ? undefined : await inWorker(engine, call, signal);
  return JSON.parse(answer ?? engine.wasm.previewData(...call)) as Preview;
}

/** Resolves to nothing where workers are forbidden. Ending the worker gives back its memory, which wasm never does. */
function inWorker(engine: Engine, call: readonly unknown[], signal: AbortSignal): Promise<string | undefined> {
  const script = new Blob([`const glue = ${engine.source.glue};\n`, WORKER], { type: "text/javascript" });
  const url = URL.createObjectURL(script);
  let worker: Worker | undefined;
  return new Promise<string | undefined>((resolve, reject) => {
    try {
      worker = new Worker(trusted(url), { name: "bregman-lab-reader" });
    } catch {
      return resolve(undefined);
    }
    signal.addEventListener("abort", () => reject(signal.reason));
    worker.onmessage = ({ data }: MessageEvent<string>) => resolve(data);
    worker.onerror = (event) => {
      event.preventDefault();
      // Only a script that has run has a message.
      if (event.message) reject(new Error(`it could not be read, perhaps for lack of memory (${event.message})`));
      else resolve(undefined);
    };
    worker.postMessage([engine.module, ...call]);
  }).finally(() => {
    worker?.terminate();
    URL.revokeObjectURL(url);
  });
}
