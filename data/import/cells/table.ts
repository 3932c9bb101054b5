// Named columns over a file's rows of data.
import type { Role } from "../../../core/datasets/read-options.ts";
import type { ColumnType } from "../../../core/datasets/summary.ts";
import { evenSample } from "../../../core/numerics/math/statistics.ts";
import { filledCells } from "./cells.ts";
import type { GridRow } from "./grid.ts";
import type { Words } from "./vocabulary.ts";

export interface Naming {
  /** Unique in the table. */
  readonly name: string;
  /** The header's own cell, which may repeat or be blank. */
  readonly label: string;
  /** What other header rows say above or below it. */
  readonly group: string;
}

export interface Column extends Naming {
  readonly index: number;
  /** The label as the vocabulary knows it. */
  readonly key: string;
  readonly type: ColumnType;
}

/** A line such as "16 FEB 24 (45)", which speaks for the rows below it. */
export interface Heading {
  readonly line: number;
  readonly text: string;
}

export interface Table {
  readonly columns: readonly Column[];
  readonly rows: readonly GridRow[];
  /** The file's line for each row. */
  readonly lines: Int32Array;
  readonly headings: readonly Heading[];
  readonly headerLine: number;
  /** The rows above and below the data, other than the header. */
  readonly surroundings: readonly GridRow[];
}

export function cellOf(row: GridRow, { index }: Column): string {
  return index < row.length ? row[index] : "";
}

/** Some of a column's cells that are not blank, from all along it. */
export function sampleOf(table: Table, column: Column, most: number = 300): string[] {
  return filledCells(evenSample(table.rows, most).map((row) => cellOf(row, column)));
}

export function withRowsWhere(table: Table, keeps: (row: GridRow) => boolean): Table {
  const kept = table.rows.map(keeps);
  return { ...table, rows: table.rows.filter((_, i) => kept[i]), lines: table.lines.filter((_, i) => kept[i]) };
}

/** The column whose name stands earliest among `words`. */
export function bestNamed(columns: readonly Column[], words: Words): Column | undefined {
  const ranks = columns.map((column) => words.rank(column.key));
  const best = Math.min(...ranks);
  return best < Infinity ? columns[ranks.indexOf(best)] : undefined;
}

export function columnsWith({ columns }: Table, roles: readonly Role[], role: Role): Column[] {
  return columns.filter(({ index }) => roles[index] === role);
}
