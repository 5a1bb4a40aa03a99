/** The data being put together in the dialog. The experiment is untouched until `run`. */

import { loadEngine, messageOf } from "../../../engine/engine.ts";
import type { Param, Preview } from "../../../engine/tables.ts";
import type { Lab } from "../../../state/lab.ts";
import type { Changes, Json } from "../../../types.ts";
import { drafts } from "../drafts.ts";
import { type Relation, type Runs, readPreview, type Slot } from "./read.ts";
import { fitsGrid, TypedSystem } from "./typed-system.ts";

export type Reference = { file: string; [option: string]: Json };

const SLOTS: Slot[] = ["a", "b", "truth"];
const MAX_FILE_BYTES = 512 * 2 ** 20;

const pastedName = (slot: Slot) => `pasted-${slot}.txt`;

/** A draft whose dialog was closed before it was run, and the data that the lab had then. */
const setAside = new WeakMap<Lab, { draft: Draft; data: string }>();

function dataOf({ scenario: { problem } }: Lab): string {
  return problem.kind === "data" ? JSON.stringify(problem) : "";
}

/** Opens the dialog, and returns its draft. With `resume`, one that was closed unfinished comes back. */
export function openDraft(lab: Lab, resume: boolean): Draft {
  const earlier = resume ? setAside.get(lab) : undefined;
  const open = drafts.get(lab);
  const draft = open instanceof Draft ? open : earlier?.data === dataOf(lab) ? earlier.draft : new Draft(lab);
  drafts.set(lab, draft);
  lab.notify();
  return draft;
}

export function referenceIn(value: Json | undefined): Reference | undefined {
  return typeof value === "object" && value !== null && "file" in value ? (value as Reference) : undefined;
}

/** What a file's name says that it is, as in `b.csv`, `well_rhs1.mtx` or `xTrue.npy`. */
function slotByName({ name }: File): Slot | undefined {
  const words = name.replace(/\.\w+(\.gz)?$/, "").split(/[^a-zA-Z]+|(?<=[a-z])(?=[A-Z])/);
  const has = (pattern: RegExp) => words.some((word) => pattern.test(word));
  // A capital X is the statistician's A.
  if (has(/^(a|ab|matrix|table)$/i) || words.join("") === "X") return "a";
  if (has(/^(b|y|rhs)$/i)) return "b";
  return has(/^(x|xtrue|xhat|true|truth|signal|sol|solution)$/i) ? "truth" : undefined;
}

export class Draft {
  /** Without `b`, the reader suggests one. */
  problem: Record<string, Json>;
  preview?: Preview;
  reading = false;
  /** The table of reading options, once the readers have loaded. */
  options: Param[] = [];
  /** What has been typed or pasted into each box. */
  readonly texts: Partial<Record<Slot, string>> = {};
  /** The system in the grid, while that is shown. */
  grid?: TypedSystem;
  /** Counts the changes. */
  revision = 0;
  private readonly files: Map<string, Uint8Array>;
  /** The slots that have been filled since the dialog opened. */
  private readonly filled = new Set<Slot>();
  private attempt?: AbortController;
  private hasRun = false;

  constructor(private readonly lab: Lab) {
    const { problem } = lab.scenario;
    this.problem = problem.kind === "data" ? { ...problem } : { kind: "data" };
    this.files = new Map(lab.current?.prepared.contents);
    void this.read();
  }

  /** Whether `run` can be called. */
  get isReady(): boolean {
    return this.preview?.system !== undefined && !this.reading && this.grid?.fault === undefined;
  }

  /** Whether the grid can hold what has been read, or nothing has been given. */
  get suitsGrid(): boolean {
    const system = this.preview?.system;
    return !this.reading && !this.problem.sets && (system ? fitsGrid(system) : this.problem.a === undefined);
  }

  hasFilled(slot: Slot): boolean {
    return this.filled.has(slot);
  }

  /** Shows the grid, or leaves it. The data stays as it is until a cell is edited. */
  toggleGrid(): void {
    this.grid = this.grid ? undefined : new TypedSystem(this.preview?.system);
    this.changed();
  }

  /** Makes the grid's system the data, unless one of its cells is not a number. */
  takeGrid(): void {
    const { grid } = this;
    this.changed();
    if (!grid || grid.fault) return;
    for (const slot of SLOTS) delete this.texts[slot];
    this.filled.add("a").add("b");
    // The true x is dropped too, since it belongs to the system as it was.
    this.problem = { kind: "data", ...(!grid.isBlank && grid.settings) };
    void this.read();
  }

  /** Puts files where their names say, and the rest in the empty places, the largest first. */
  async take(files: File[]): Promise<void> {
    if (files.length > SLOTS.length) return this.refuse("a", "takes one file; with b and the true x that is three");
    const places = new Map<Slot, File>();
    const bySize = files.toSorted((a, b) => b.size - a.size);
    for (const file of bySize) {
      // With no matrix yet, a lone "group_b.csv" is more likely to be one than to be b.
      const needsMatrix = files.length === 1 && this.problem.a === undefined && !/^[bxy]\.\w+(\.gz)?$/.test(file.name);
      const slot = needsMatrix ? "a" : slotByName(file);
      if (slot && !places.has(slot)) places.set(slot, file);
    }
    for (const file of bySize.filter((file) => ![...places.values()].includes(file)))
      places.set(SLOTS.find((slot) => !places.has(slot)) ?? "a", file);
    await this.open(places);
  }

  async open(places: Map<Slot, File>): Promise<void> {
    this.grid = undefined;
    for (const [slot, file] of places) {
      if (file.size > MAX_FILE_BYTES) return this.refuse(slot, `${file.name} is larger than the limit of 512 MiB`);
      const bytes = await file.arrayBuffer().catch(() => undefined);
      if (!bytes) return this.refuse(slot, `${file.name} cannot be opened; if it is a folder, drop the files in it`);
      delete this.texts[slot];
      this.hold(slot, file.name, new Uint8Array(bytes));
    }
    await this.read();
  }

  /** Takes typed or pasted text. It stays in its box unless `kept` is false. */
  paste(slot: Slot, text: string, kept = true): void {
    this.texts[slot] = kept ? text : undefined;
    if (text.trim() === "") this.fill(slot, undefined);
    else this.hold(slot, pastedName(slot), new TextEncoder().encode(text));
    void this.read();
  }

  /** Sets a slot to something that is not a file or, with nothing, empties it. */
  set(slot: Slot, value: Json | undefined): void {
    delete this.texts[slot];
    this.fill(slot, value);
    void this.read();
  }

  setOption(slot: Slot, name: string, value: Json): void {
    this.problem[slot] = { ...referenceIn(this.problem[slot]), [name]: value };
    // The number of rows may change.
    if (slot === "a") delete this.problem.relation;
    void this.read();
  }

  /** Sets the rows from `first` to `last`, counted from 0. */
  setRelation(first: number, last: number, relation: Relation): void {
    const system = this.preview?.system;
    if (!system) return;
    const each = system.runs.flatMap(([own, count]) => Array<Relation>(count).fill(own));
    const runs: Runs = [];
    for (const own of each.fill(relation, first, last + 1)) {
      const run = runs.at(-1);
      if (run?.[0] === own) run[1]++;
      else runs.push([own, 1]);
    }
    system.runs = runs;
    this.problem.relation = runs;
    // Whether the rows can all hold, and whether a link holds them, may have changed.
    void this.read();
  }

  /** Makes it the lab's problem. Resolves to whether it was accepted. */
  async run(): Promise<boolean> {
    const { lab, preview } = this;
    if (!preview?.system || !this.isReady) return false;
    const { runs, has_relations, misfit, sparsity, yardstick } = preview.system;
    const problem: Record<string, Json> = { ...this.problem, b: preview.b ?? null, ...preview.inline };
    // A plain "=" would give way to the file's own column of relations.
    const isPlain = runs.length === 1 && (preview.inline !== undefined || !has_relations);
    problem.relation = isPlain ? (runs[0]?.[0] ?? "=") : runs;
    if (misfit !== null) problem.consistent = false;
    problem.sparsity ??= sparsity;
    // With nothing else to measure errors to, the system is solved first.
    const hasTruth = problem.b === "planted" || (problem.truth ?? null) !== null;
    if (hasTruth && this.filled.has("truth")) problem.reference = "given";
    else if (!hasTruth && this.filled.size > 0 && (problem.reference ?? "given") === "given")
      problem.reference = "shortest";
    for (const slot of SLOTS) {
      const reference = referenceIn(problem[slot]);
      const bytes = reference && this.filled.has(slot) && this.files.get(reference.file);
      if (bytes) problem[slot] = { ...reference, file: lab.addFile(reference.file, bytes) };
    }
    // A lesson's text is about its own matrix. Each further trial would hold a large one again, in another worker.
    const changes: Changes = this.filled.has("a") ? { lesson: null, ...(!preview.inline && { trials: 1 }) } : {};
    const { methods } = lab.scenario;
    const hasRoom = methods.length < lab.engine.tables.dashes.length;
    if (this.filled.has("a") || this.filled.has("b")) {
      const own = methods.findIndex(({ kind }) => kind === yardstick.kind);
      if (own >= 0) changes[`methods.${own}.scaling`] = yardstick.scaling;
      else if (hasRoom) changes.methods = [...methods, yardstick];
    }
    const refusal = await lab.edit({ ...changes, problem }, { quiet: true });
    if (refusal) this.refuse("", refusal);
    this.hasRun = refusal === undefined;
    return this.hasRun;
  }

  close(): void {
    if (this.hasRun) setAside.delete(this.lab);
    else setAside.set(this.lab, { draft: this, data: dataOf(this.lab) });
    drafts.delete(this.lab);
    this.lab.notify();
  }

  private hold(slot: Slot, name: string, bytes: Uint8Array): void {
    const isTaken = SLOTS.some((other) => other !== slot && referenceIn(this.problem[other])?.file === name);
    const file = isTaken ? `${slot}-${name}` : name;
    // Options that were set for pasted text outlast a keystroke in it.
    const earlier = this.texts[slot] !== undefined && referenceIn(this.problem[slot]);
    this.fill(slot, { ...(earlier && earlier.file === file && earlier), file });
    this.files.set(file, bytes);
    const printable = [...name.replace(/\p{C}/gu, "")].slice(0, 80).join("");
    if (slot === "a") this.problem.name = name === pastedName(slot) ? "" : printable;
  }

  private fill(slot: Slot, value: Json | undefined): void {
    this.filled.add(slot);
    // What came with the earlier matrix does not belong to the new one.
    const kept = Object.entries(this.problem).filter(
      ([name]) => name !== slot && (slot !== "a" || name === "kind" || this.filled.has(name as Slot)),
    );
    this.problem = Object.fromEntries(value === undefined ? kept : [...kept, [slot, value]]);
  }

  private refuse(field: string, message: string): void {
    this.attempt?.abort();
    this.reading = false;
    this.preview = { parts: {}, fault: { field, message } };
    this.changed();
  }

  private async read(): Promise<void> {
    this.attempt?.abort();
    this.attempt = new AbortController();
    const { signal } = this.attempt;
    const named = SLOTS.map((slot) => referenceIn(this.problem[slot])?.file);
    for (const name of this.files.keys()) if (!named.includes(name)) this.files.delete(name);
    this.reading = this.problem.a !== undefined;
    if (!this.reading) this.preview = undefined;
    this.changed();
    try {
      // The readers start to load as soon as the dialog opens.
      const engine = await loadEngine(true);
      if (signal.aborted || !this.reading) return;
      this.options = engine.wasm.readingParams();
      const preview = await readPreview(engine, this.problem, this.files, signal);
      if (signal.aborted) return;
      this.preview = preview;
      this.reading = false;
      this.changed();
    } catch (error) {
      if (!signal.aborted) this.refuse("", messageOf(error));
    }
  }

  private changed(): void {
    this.revision++;
    this.lab.notify();
  }
}
