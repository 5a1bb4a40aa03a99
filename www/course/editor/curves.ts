/** Telling which curve is which while curves are removed and added, so that what was recorded follows its own. */

import type { Kind } from "../../engine/tables.ts";
import type { Changes, Lesson, Settings, Task } from "../../types.ts";

/** The place given to a curve that has been removed. It is the last that a scenario allows, so the solver refuses it. */
export const REMOVED = 63;

/** From a curve's place in one list of curves to its place in another, counted from 0. */
export type Renumbering = (place: number) => number;

const MOST_REMEMBERED = 50;

const difference = (one: Settings, other: Settings) =>
  Object.keys({ ...one, ...other }).filter((name) => JSON.stringify(one[name]) !== JSON.stringify(other[name])).length;

type Match = { cost: number; places: (number | undefined)[] };

/** Each curve's place among the `known`, in the pairing that keeps their order and differs in the fewest settings. */
function matched(known: Settings[], curves: Settings[]): Match {
  const UNPAIRED = 0.4;
  const best = new Map<string, Match>();
  const from = (old: number, own: number): Match => {
    const [one, other, key] = [known[old], curves[own], `${old} ${own}`];
    const spare = known.length - old - (curves.length - own);
    if (!one || !other) return { cost: UNPAIRED * Math.abs(spare), places: curves.slice(own).map(() => undefined) };
    const held = best.get(key);
    if (held) return held;
    const then = (cost: number, places: Match["places"], rest: Match) => ({
      cost: cost + rest.cost,
      places: [...places, ...rest.places],
    });
    const paired = then(difference(one, other), [old], from(old + 1, own + 1));
    const skipped =
      spare > 0 ? then(UNPAIRED, [], from(old + 1, own)) : spare < 0 && then(UNPAIRED, [undefined], from(old, own + 1));
    const match = skipped && skipped.cost < paired.cost ? skipped : paired;
    best.set(key, match);
    return match;
  };
  return from(0, 0);
}

type Named = { curves: Settings[]; names: symbol[] };

/** A scenario's curves have no names of their own. Each list that is seen takes them from the earlier list most like it. */
export class CurveNames {
  private readonly seen: Named[];

  /** The list on show as it would be without its selected curve. Of two equal curves, only this tells which was removed. */
  private ifRemoved?: Named;

  constructor(readonly start: Settings[]) {
    this.seen = [{ curves: start, names: start.map(() => Symbol()) }];
  }

  /** It must be told of each list, and each selection, as it comes on show. */
  watch(curves: Settings[], selected: number): void {
    if (this.ifRemoved && matched(this.ifRemoved.curves, curves).cost === 0) this.seen.push(this.ifRemoved);
    this.ifRemoved = { curves: curves.toSpliced(selected, 1), names: this.namesOf(curves).toSpliced(selected, 1) };
  }

  private namesOf(curves: Settings[]): symbol[] {
    const matches = this.seen.map(({ curves: known, names }) => ({ ...matched(known, curves), names }));
    const { cost, places, names: known } = matches.reduce((best, own) => (own.cost <= best.cost ? own : best));
    const names = places.map((place) => known[place ?? -1] ?? Symbol());
    if (cost > 0) this.seen.push({ curves, names });
    if (this.seen.length > MOST_REMEMBERED) this.seen.splice(1, 1);
    return names;
  }

  between(from: Settings[], to: Settings[]): Renumbering {
    const [before, after] = [this.namesOf(from), this.namesOf(to)];
    return (place) => {
      const found = after.indexOf(before[place] as symbol);
      return found < 0 ? REMOVED : found;
    };
  }
}

export const unmoved: Renumbering = (place) => place;

const CURVE = /^methods\.(\d+)\./;

const inPath = (path: string, to: Renumbering) => path.replace(CURVE, (_, place) => `methods.${to(Number(place))}.`);

/** A change to a removed curve is dropped where another curve gets the same. Otherwise it stays, to be refused. */
function inChanges(changes: Changes, to: Renumbering): Changes {
  const all = Object.entries(changes).map(([path, value]) => [inPath(path, to), value] as const);
  const isLost = (path: string) => path.startsWith(`methods.${REMOVED}.`);
  const isShared = (path: string) =>
    all.some(([other]) => !isLost(other) && other.replace(CURVE, "*") === path.replace(CURVE, "*"));
  return Object.fromEntries(all.filter(([path]) => !isLost(path) || !isShared(path)));
}

/** Words that were tied to a removed curve become plain. */
function inText(text: string, to: Renumbering): string {
  const tied = /\[([^\]]*)\]\((?:curve:(\d+)|control:methods\.(\d+)\.([^)]+))\)/g;
  return text.replace(tied, (_, words, curve, owner, control) => {
    const place = to(curve ? curve - 1 : Number(owner));
    if (place === REMOVED) return words;
    return `[${words}](${curve ? `curve:${place + 1}` : `control:methods.${place}.${control}`})`;
  });
}

/** The task's formulas and words after its own curves have moved by `own`, and the lesson's by `old`. */
export function followed(task: Task, kind: Kind, own: Renumbering, old: Renumbering): Task {
  const ofCurve = [...kind.metrics, ...kind.methods.flatMap(({ params }) => params)].map(({ name }) => name).join("|");
  const bare = new RegExp(`^(at\\d+_|least_|most_)?(steps|passes|taken|success|zeros|negatives|x\\d+|${ofCurve})$`);
  const inFormula = (formula: string) =>
    formula.replace(/(?<![a-z_])(old_)?([a-z]\w*?)(?:_(\d+))?\b/gi, (name, prefix = "", what, number) => {
      // A name with no number is about the first curve.
      if (!number && (!bare.test(what) || what in (task.draw ?? {}))) return name;
      const place = (prefix ? old : own)((number ?? 1) - 1);
      return number || place > 0 ? `${prefix}${what}_${place + 1}` : name;
    });
  const { text, why, hints, options, curve, goal, answer, change, solution } = task;
  const solved = solution && inChanges(solution, own);
  const isKept = (path: string) => !path.startsWith(`methods.${REMOVED}.`) || path in (solved ?? {});
  return {
    ...task,
    text: inText(text, own),
    why: inText(why, own),
    hints: hints.map((hint) => inText(hint, own)),
    ...(options && { options: options.map((option) => ({ ...option, if: inFormula(option.if) })) }),
    ...(curve && { curve: own(curve - 1) + 1 }),
    ...(goal && { goal: inFormula(goal) }),
    ...(answer && { answer: inFormula(answer) }),
    ...(change && { change: change.map((path) => inPath(path, own)).filter(isKept), solution: solved }),
  };
}

type Table = { set?: Changes; columns: { set?: Changes; published?: (number | null)[] }[] };

function inTable(table: Table, to: Renumbering): Table {
  const column = ({ set = {}, published = [], ...rest }: Table["columns"][number]) =>
    "methods" in set
      ? { ...rest, set, published }
      : { ...rest, set: inChanges(set, to), published: published.filter((_, place) => to(place) !== REMOVED) };
  const { set = {}, columns } = table;
  return "methods" in set ? table : { ...table, set: inChanges(set, to), columns: columns.map(column) };
}

/** The lesson after the curves that it starts with have moved. A prompt or a task that lists its own curves keeps them. */
export function renumbered(lesson: Lesson, kind: Kind, to: Renumbering): Lesson {
  const within = (set: Changes) => ("methods" in set ? unmoved : to);
  return {
    ...lesson,
    text: lesson.text.map((text) => inText(text, to)),
    derivation: lesson.derivation.map((text) => inText(text, to)),
    note: inText(lesson.note, to),
    tries: lesson.tries.map(({ text = "", set = {} }) => ({
      text: inText(text, within(set)),
      set: inChanges(set, within(set)),
    })),
    tasks: lesson.tasks.map((task) => ({
      ...followed(task, kind, within(task.set), to),
      set: inChanges(task.set, within(task.set)),
    })),
    table: lesson.table && inTable(lesson.table as Table, to),
  };
}
