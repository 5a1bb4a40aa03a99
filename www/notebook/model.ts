/** The widget's state and messages. `python/bregman_lab/widget.py` is their other end. */

import type { Results, ScenarioInput } from "../types.ts";

export type Shown = { scenario: ScenarioInput | null; lesson: string | null };

type State = Shown & { theme: "light" | "dark" | null; error: string | null; _files: string[]; _runs: number };

/** Something that the kernel holds: a script of the site, or one of the user's arrays. */
export type Wanted = { type: "script" | "file"; name: string };

/** The iterates go beside `results`, as buffers. */
type Request = Wanted | { type: "results"; shown: Shown; results: Results & Pick<Shown, "scenario"> };

/** The bytes come beside it, unless there is an `error`. */
export type Reply = Wanted & { error?: string };

/** The part of anywidget's model that is used. */
export type Model = {
  get<Name extends keyof State>(name: Name): State[Name];
  set<Name extends keyof State>(name: Name, value: State[Name]): void;
  save_changes(): void;
  send(request: Request, callbacks?: undefined, buffers?: ArrayBuffer[]): void;
  on(event: "msg:custom", listener: (reply: Reply, buffers: DataView<ArrayBuffer>[]) => void): void;
  on(event: `change:${keyof State}`, listener: () => void): void;
};
