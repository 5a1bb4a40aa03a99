/** What the side column and the data dialog both say about data. */

import type { Comparison, FileSummary } from "../../engine/tables.ts";
import { formatCount } from "../../ui/format.ts";

export const RELATIONS: [Comparison, string][] = [
  ["=", "="],
  ["<=", "≤"],
  [">=", "≥"],
];

export function formatSize({ rows, cols, entries }: Pick<FileSummary, "rows" | "cols" | "entries">): string {
  const stored = entries === null ? "" : `, ${formatCount(entries)} entries stored`;
  return `${formatCount(rows)} × ${formatCount(cols)}${stored}`;
}
