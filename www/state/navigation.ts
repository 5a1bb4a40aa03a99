/** Going back and forth: undo, reset, and the tabs, each of which keeps its work. */

import type { Scenario, ScenarioInput } from "../types.ts";
import { History } from "./history.ts";
import type { Lab } from "./lab.ts";

/** All that it takes to come back to an experiment. */
export type Place = {
  scenario: Scenario;
  /** The scenario as it was opened, which Reset and a lesson's prompts start from. */
  base: Scenario;
  lessonName?: string;
};

type Opening = () => Promise<ScenarioInput>;

function isSame(a: ScenarioInput, b: ScenarioInput): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}

export class Navigation {
  readonly history = new History<Place>((a, b) => isSame(a.scenario, b.scenario));
  /** By view: where the user last was, and where they last were outside a lesson. */
  private readonly last = new Map<string, Place>();
  private readonly own = new Map<string, Place>();
  /** The view in which the user last worked outside a lesson, and for each lesson what that was when it opened. */
  private ownView?: string;
  private readonly origins = new WeakMap<Scenario, string | undefined>();

  constructor(private readonly lab: Lab) {}

  /** Notes that the user has settled at `place`, in `view`. */
  record(place: Place, view: string): void {
    this.history.record(place);
    this.last.set(view, place);
    if (!place.scenario.lesson) {
      this.own.set(view, place);
      this.ownView = view;
    } else if (!this.origins.has(place.base)) this.origins.set(place.base, this.ownView);
  }

  /** Starts afresh, when the host page puts in another experiment. */
  clear(): void {
    for (const kept of [this.history, this.last, this.own]) kept.clear();
  }

  async travel(direction: "undo" | "redo"): Promise<void> {
    await this.lab.whenSettled();
    const place = this.history.move(direction);
    if (place) await this.lab.returnTo(place, { instant: true });
  }

  /** Whether anything has changed since the experiment was opened. */
  get isChanged(): boolean {
    const { scenario, base } = this.lab;
    return !isSame(scenario, { ...base, view: { ...base.view, presenter: scenario.view.presenter } });
  }

  reset(): Promise<void> {
    const { base } = this.lab;
    return this.enter({ scenario: base, base }, false);
  }

  /** Goes to the tab `view`, as the user left it. */
  visit(view: string, opening: Opening): Promise<void> | undefined {
    return view === this.lab.kind.view ? undefined : this.resume(this.last.get(view), opening);
  }

  /** Goes from a lesson back to the work that it was opened from. */
  leaveLesson(opening: Opening): Promise<void> {
    const { view } = this.lab.kind;
    const own = this.own.get(view);
    if (own) this.last.set(view, own);
    else this.last.delete(view);
    return this.resume(this.own.get(this.origins.get(this.lab.base) ?? view), opening);
  }

  private resume(place: Place | undefined, load: Opening): Promise<void> {
    return place ? this.enter(place) : this.lab.open({ load }, { commit: true });
  }

  /** Presenter mode belongs to the room, and so stays as it is. */
  private enter(place: Place, fresh = true): Promise<void> {
    const view = { ...place.scenario.view, presenter: this.lab.scenario.view.presenter };
    return this.lab.returnTo({ ...place, scenario: { ...place.scenario, view } }, { fresh });
  }
}
