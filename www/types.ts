/** The public types: scenarios, results and the element. */

import type * as Rust from "./engine/rust.ts";

/** A value that JSON can hold. */
export type Json = null | boolean | number | string | Json[] | { [name: string]: Json };

/** A problem's or a method's settings. `docs/settings.md` lists each kind's fields. */
export type Settings = { kind: string; [name: string]: Json };

/** Changes to a scenario, by path: `seed`, `problem.rows`, `methods.0.c`, `methods.*.kernel`. */
export type Changes = Record<string, Json>;

export type ViewSettings = {
  plots: string[];
  x_axis: "iterations" | "passes" | "time";
  x_log: boolean;
  y_scales: Record<string, "log" | "linear">;
  bound: boolean;
  sweep: Json;
  panels: "all" | string[];
  controls: "all" | string[];
  presenter: boolean;
  remembered: Json[];
};

/** `docs/tasks.md` says which fields belong to which kind. */
export type Task = {
  kind: "predict" | "sketch" | "goal" | "compute";
  text: string;
  set: Changes;
  why: string;
  hints: string[];
  options?: { text: string; if: string }[];
  curve?: number;
  plot?: string;
  steps?: number;
  range?: [number, number];
  goal?: string;
  change?: string[];
  solution?: Changes;
  answer?: string;
  draw?: Record<string, [low: number, high: number, step: number]>;
  tolerance?: number;
};

/** The `detail` of an `answer` event. */
export type Answer = {
  /** The lesson's title. */
  lesson: string;
  /** Counted from 1. */
  task: number;
  kind: Task["kind"];
  /** In words. */
  answer: string;
  right: boolean;
  /** Whether no further answer counts. */
  over: boolean;
  attempts: number;
  hints: number;
};

export type Lesson = {
  title: string;
  summary: string;
  text: string[];
  tries: { text?: string; set?: Changes }[];
  table: Json;
  reference: string;
  markup: "plain" | "markdown";
  derivation: string[];
  tasks: Task[];
  note: string;
};

/** A scenario with every default filled in. */
export type Scenario = {
  version: number;
  seed: number;
  trials: number;
  max_iterations: number;
  tolerance: number;
  problem: Settings;
  methods: Settings[];
  view: ViewSettings;
  lesson?: Lesson;
};

/** A scenario as one writes it. */
export type ScenarioInput = Partial<Omit<Scenario, "view" | "lesson">> & {
  version: number;
  view?: Partial<ViewSettings>;
  lesson?: Partial<Omit<Lesson, "tasks">> & { tasks?: Partial<Task>[] };
};

/** How one method came out. Its status is `running` only before the `done` event. */
export type Outcome = Omit<Rust.Diagnosed, "rate"> & { rate: { text: string; [name: string]: Json } | null };

/** What `bregman run` prints. */
export type Results = Omit<Rust.Report, "methods"> & { methods: Outcome[] };

/** The values of the element's `data-state` attribute. */
export type State = "loading" | "running" | "paused" | "done" | "error";

/** An event whose target is the element. */
export type BregmanLabEvent<Detail = null> = CustomEvent<Detail> & { readonly target: BregmanLabElement };

export interface BregmanLabEventMap {
  /** The run and its playback have ended. */
  done: BregmanLabEvent;
  /** The user has changed the scenario. */
  change: BregmanLabEvent;
  /** A student has answered a task. */
  answer: BregmanLabEvent<Answer>;
  /** Some input was refused. The last good experiment stays. */
  error: BregmanLabEvent<{ message: string }>;
}

/** What a template may set. */
export type BregmanLabAttributes = {
  scenario?: ScenarioInput | string | null;
  lesson?: string;
  link?: string;
  theme?: "light" | "dark";
  "top-bar"?: boolean;
  page?: boolean;
  embed?: boolean;
};

type Events = Omit<HTMLElementEventMap, keyof BregmanLabEventMap> & BregmanLabEventMap;
type Listener<Name extends keyof Events> = (this: BregmanLabElement, event: Events[Name]) => unknown;

export interface BregmanLabElement extends HTMLElement {
  /** Once it has been checked, it reads back with every default filled in. */
  get scenario(): ScenarioInput | null;
  set scenario(scenario: ScenarioInput | string | null);
  /** The results so far, or null before anything has run. */
  results(): Results | null;
  /** Supplies a file that a scenario names as `{"file": name}`. */
  setFile(name: string, bytes: Uint8Array): void;
  addEventListener<Name extends keyof Events>(
    type: Name,
    listener: Listener<Name>,
    options?: boolean | AddEventListenerOptions,
  ): void;
  addEventListener(
    type: string,
    listener: EventListenerOrEventListenerObject,
    options?: boolean | AddEventListenerOptions,
  ): void;
  removeEventListener<Name extends keyof Events>(
    type: Name,
    listener: Listener<Name>,
    options?: boolean | EventListenerOptions,
  ): void;
  removeEventListener(
    type: string,
    listener: EventListenerOrEventListenerObject,
    options?: boolean | EventListenerOptions,
  ): void;
}

declare global {
  interface HTMLElementTagNameMap {
    "bregman-lab": BregmanLabElement;
  }
}
