/** A small system as it is typed in the grid. Its cells stay text, so that `1/3` stays as it was written. */

import type { SystemSummary } from "../../../engine/tables.ts";
import { typedNumber } from "../../../ui/typed-number.ts";
import type { Relation } from "./read.ts";

/** The preview holds no more columns than this. */
export const MAX_UNKNOWNS = 8;
export const MAX_ROWS = 20;

/** A row's coefficients and then its b. */
export type TypedRow = { cells: string[]; relation: Relation };

const LARGEST = 1e50;

/** A number or a fraction; zero for an empty cell, and NaN for anything else. */
export function cellValue(text: string): number {
  if (text.trim() === "") return 0;
  const value = typedNumber(text);
  return Math.abs(value) <= LARGEST ? value : Number.NaN;
}

/** Text that `cellValue` turns back into exactly `value`: 1/3, and not sixteen digits. */
function cellText(value: number): string {
  const plain = String(value);
  for (let below = 3; plain.length > 12 && below <= 100; below++) {
    const above = Math.round(value * below);
    if (Math.abs(above) < 1e6 && above / below === value) return `${above}/${below}`;
  }
  return plain;
}

export function fitsGrid({ rows, cols }: SystemSummary): boolean {
  return rows <= MAX_ROWS && cols <= MAX_UNKNOWNS;
}

export class TypedSystem {
  readonly rows: TypedRow[];

  /** Starts from `system`, or else from two empty equations in two unknowns. */
  constructor(system?: SystemSummary) {
    const relations = system?.runs.flatMap(([relation, count]) => Array<Relation>(count).fill(relation));
    const cells = system?.values.map((row) => row.map(cellText)) ?? [0, 1].map(() => ["", "", ""]);
    this.rows = cells.map((cells, row) => ({ cells, relation: relations?.[row] ?? "=" }));
  }

  get unknowns(): number {
    return (this.rows[0]?.cells.length ?? 1) - 1;
  }

  get isBlank(): boolean {
    return this.rows.every(({ cells }) => cells.every((cell) => cell.trim() === ""));
  }

  /** What is wrong with the first cell that is not a number. */
  get fault(): string | undefined {
    for (const [row, { cells }] of this.rows.entries()) {
      const col = cells.findIndex((cell) => Number.isNaN(cellValue(cell)));
      const place = `Row ${row + 1}, ${col === this.unknowns ? "b" : `x${col + 1}`}`;
      if (col >= 0) return `${place}: "${cells[col]}" is not a number such as 1.5, −2e3 or 3/4, of at most 1e50.`;
    }
    return undefined;
  }

  /** The settings of a `data` problem. */
  get settings(): { a: number[][]; b: number[]; relation: Relation[] } {
    return {
      a: this.rows.map(({ cells }) => cells.slice(0, -1).map(cellValue)),
      b: this.rows.map(({ cells }) => cellValue(cells.at(-1) ?? "")),
      relation: this.rows.map(({ relation }) => relation),
    };
  }

  addRow(): void {
    this.rows.push({ cells: Array<string>(this.unknowns + 1).fill(""), relation: "=" });
  }

  removeRow(row: number): void {
    this.rows.splice(row, 1);
  }

  addUnknown(): void {
    for (const { cells } of this.rows) cells.splice(-1, 0, "");
  }

  removeUnknown(col: number): void {
    for (const { cells } of this.rows) cells.splice(col, 1);
  }
}
