/** From what the user or the host page gave to a checked scenario, with the engine and files that it needs. */

import { heldAsset, loadAsset, unpack } from "../engine/assets.ts";
import { type Engine, loadEngine } from "../engine/engine.ts";
import { isRefusal } from "../engine/protocol.ts";
import type { Checked } from "../engine/tables.ts";
import type { ScenarioInput } from "../types.ts";
import { COURSE, loadLesson } from "./lessons.ts";

export type Source =
  { scenario: ScenarioInput | string } | { lesson: string } | { link: string } | { load: () => Promise<ScenarioInput> };

/** Gives a `Checked` as JSON, or throws the refusal. */
export type Check = (engine: Engine) => string | Promise<string>;

export type Prepared = Checked & { engine: Engine; contents: Map<string, Uint8Array> };

/** The paper's comparison, which the lab opens on. */
export const OPENING: ScenarioInput = {
  version: 1,
  trials: 5,
  problem: { kind: "linear" },
  methods: [
    { kind: "sbbp", kernel: "energy", step: "adaptive" },
    { kind: "sbbp", step: "adaptive" },
    { kind: "sbbp", step: "exact" },
    { kind: "sbbp", step: "decmsps" },
  ],
};

const BUILT_IN = "builtin:";

/** The name of a file of the user's that the scenario reads, if there is one. */
export function ownFile({ files }: Checked): string | undefined {
  return files.find((name) => !name.startsWith(BUILT_IN));
}

/** The name of the lesson that `source` asks for, if it does. */
export function lessonName(source: Source): string | undefined {
  return "lesson" in source
    ? source.lesson
    : "link" in source
      ? /(?:^|#)lesson=(.*)/.exec(source.link)?.[1]
      : undefined;
}

/** The source's scenario, as JSON. */
export async function textOf(source: Source, engine: Engine): Promise<string> {
  const lesson = lessonName(source);
  if (lesson !== undefined) return JSON.stringify(await loadLesson(lesson));
  if ("link" in source) return engine.wasm.unpackLink(source.link);
  const scenario = "scenario" in source ? source.scenario : "load" in source ? await source.load() : OPENING;
  return typeof scenario === "string" ? scenario : JSON.stringify(scenario, keepFaults);
}

/** JSON would turn NaN into null and a typed array into an object, and the message would then mislead. */
function keepFaults(_name: string, value: unknown): unknown {
  if (typeof value === "number" && !Number.isFinite(value)) return String(value);
  return ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value;
}

function needsFullEngine({ files, scenario }: Checked): boolean {
  return (
    files.length > 0 ||
    heldAsset(COURSE) !== undefined ||
    (scenario.view.sweep ?? scenario.lesson?.table ?? null) !== null
  );
}

/** Runs `check`, on the full engine if the small one turns out not to know the problem or not to suffice. */
export async function prepare(check: Check, own: Map<string, Uint8Array>): Promise<Prepared> {
  let engine = await loadEngine(false);
  let checked: Checked | undefined;
  let refusal: unknown;
  try {
    checked = JSON.parse(await check(engine)) as Checked;
  } catch (error) {
    if (!isRefusal(error) || !("needsFullEngine" in error)) throw error;
    refusal = error;
  }
  if (!checked || (!engine.source.views && needsFullEngine(checked))) {
    engine = await loadEngine(true).catch((error: Error) => {
      throw refusal instanceof Error ? new Error(`${refusal.message}. ${error.message}`) : error;
    });
    checked = JSON.parse(await check(engine)) as Checked;
  }
  const contents = await Promise.all(
    checked.files.map(async (name) => [name, own.get(name) ?? (await shared(name))] as const),
  );
  return { ...checked, engine, contents: new Map(contents) };
}

const unpacked = new Map<string, WeakRef<Uint8Array>>();

/** The asset that holds the file `name`. A single HTML file carries the user's own files as assets too. */
export function assetName(name: string): string {
  return name.startsWith(BUILT_IN) ? name.slice(BUILT_IN.length) : `file:${name}`;
}

async function shared(name: string): Promise<Uint8Array> {
  if (!name.startsWith(BUILT_IN) && heldAsset(assetName(name)) === undefined) {
    throw new Error(
      `problem: the file "${name}" has not been loaded. A link or scenario carries a file's name, not its contents.`,
    );
  }
  const bytes = unpacked.get(name)?.deref() ?? (await unpack(await loadAsset<string>(assetName(name))));
  unpacked.set(name, new WeakRef(bytes));
  return bytes;
}
