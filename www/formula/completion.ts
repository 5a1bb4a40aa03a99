/** Completing the name that is being typed. */

import type { Word } from "../engine/tables.ts";

const MOST = 6;

export type Completion = { from: number; to: number; words: Word[]; active: number };

/** The words that the name before `caret` could become. A name that is whole already is left alone. */
export function completionAt(text: string, caret: number, words: Word[]): Completion | undefined {
  const typed = /[A-Za-z][A-Za-z_]*$/.exec(text.slice(0, caret))?.[0];
  if (!typed || /^\w/.test(text.slice(caret)) || words.some(({ name }) => name === typed)) return undefined;
  const found = words.filter(({ name }) => name.toLowerCase().startsWith(typed.toLowerCase()) && name.length > 1);
  return found.length > 0 && typed.length > 1
    ? { from: caret - typed.length, to: caret, words: found.slice(0, MOST), active: 0 }
    : undefined;
}

/** A word as a list shows it. */
export const signature = (word: Word): string => (word.arguments ? `${word.name}(${word.arguments})` : word.name);
