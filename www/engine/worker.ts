/** A worker's script. The page puts the engine's `glue` in front of it, and sends the compiled module first. */

import type { Wasm } from "./engine.ts";
import type { Report, Request } from "./protocol.ts";
import { Solver } from "./solver.ts";

declare const glue: () => Wasm;

function report(message: Report): void {
  const content = message.type === "scene" ? message.scene : message.type === "frame" ? message.frame : message;
  const arrays = Object.values(content).filter((part) => part instanceof Float64Array);
  postMessage(message, { transfer: arrays.map((array) => array.buffer) });
}

self.onmessage = (first: MessageEvent<WebAssembly.Module>) => {
  const wasm = glue();
  wasm.initSync({ module: first.data });
  const solver = new Solver(wasm, report, reportError);
  self.onmessage = (event: MessageEvent<Request>) => solver.receive(event.data);
  postMessage("ready");
};

self.onmessageerror = () => reportError(new Error("a message could not be read"));
