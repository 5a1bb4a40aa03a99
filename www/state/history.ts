/** The states that the user has been through, for undo and redo. */

const MOST_STEPS = 200;

export class History<State> {
  private readonly past: State[] = [];
  private readonly future: State[] = [];
  private present?: State;

  /** States for which `isSame` holds make one step. */
  constructor(private readonly isSame: (a: State, b: State) => boolean) {}

  get canUndo(): boolean {
    return this.past.length > 0;
  }

  get canRedo(): boolean {
    return this.future.length > 0;
  }

  record(state: State): void {
    if (this.present !== undefined && !this.isSame(this.present, state)) {
      if (this.past.push(this.present) > MOST_STEPS) this.past.shift();
      this.future.length = 0;
    }
    this.present = state;
  }

  /** Goes one step back or forward, and returns the state there. */
  move(direction: "undo" | "redo"): State | undefined {
    const [from, to] = direction === "undo" ? [this.past, this.future] : [this.future, this.past];
    const state = from.pop();
    if (state === undefined) return undefined;
    if (this.present !== undefined) to.push(this.present);
    this.present = state;
    return state;
  }

  /** Forgets the present state, which has turned out not to work. */
  retract(): void {
    this.present = this.past.pop();
  }

  clear(): void {
    this.past.length = 0;
    this.future.length = 0;
    this.present = undefined;
  }
}
