/** Which problems the built-in files belong to. */

import { check, kinds } from "./engine.ts";

/** The kinds of problem from which a view's controls can lead to one that opens on the built-in `file`. */
export function kindsNeeding(file: string): string[] {
  // The user's own data has no default to open on.
  const readers = kinds.filter(({ name }) => {
    if (name === "data") return false;
    const { files } = check(JSON.stringify({ version: 1, problem: { kind: name } }));
    return files.includes(`builtin:${file}`);
  });
  return kinds.filter(({ view }) => readers.some((reader) => reader.view === view)).map(({ name }) => name);
}
