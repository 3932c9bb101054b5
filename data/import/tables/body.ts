// Finds the rows of data in a grid, from what its typical rows look like.
import type { ColumnType } from "../../../core/datasets/summary.ts";
import { evenSample } from "../../../core/numerics/math/statistics.ts";
import { filledCells, filledRows, isBlank, isValue, typeOf } from "../cells/cells.ts";
import type { GridRow } from "../cells/grid.ts";
import { parseTenor } from "../cells/numbers.ts";
import { keyOf, optionWords, totalWords } from "../cells/vocabulary.ts";

const SAMPLED_CELLS: number = 20_000;
/** How far down the data may start. */
const LONGEST_PREAMBLE: number = 500;

export interface RowPattern {
  readonly types: readonly ColumnType[];
  /** The column that every row of data fills: a date if there is one. −1 when no column holds values. */
  readonly anchor: number;
}

function commonest(types: readonly ColumnType[]): ColumnType {
  const counts = new Map<ColumnType, number>();
  for (const type of types)
    if (type !== "empty") counts.set(type, (counts.get(type) ?? 0) + (type === "text" ? 0.99 : 1));
  return [...counts].sort((a, b) => b[1] - a[1]).at(0)?.[0] ?? "empty";
}

export function rowPatternOf(all: readonly GridRow[]): RowPattern {
  // A spreadsheet may save thousands of empty rows under the data, which would crowd it out of the sample.
  const rows = all.slice(0, all.findLastIndex((row) => !row.every(isBlank)) + 1);
  const width = evenSample(rows, 400).reduce((widest, row) => Math.max(widest, row.length), 1);
  const typed = evenSample(rows, Math.max(20, Math.min(400, Math.ceil(SAMPLED_CELLS / width)))).map((row) =>
    row.map(typeOf),
  );
  // Titles and headers have no values, or far fewer cells than the rows of data.
  const valued = typed.filter((row) => row.some(isValue));
  const sample = valued.slice(Math.min(valued.length >> 2, 10));
  const columns = Array.from({ length: width }, (_, column) => sample.map((row) => row.at(column) ?? "empty"));
  const types = columns.map(commonest);
  const fill = columns.map((cells, column) => cells.filter((type) => isValue(type) && type === types[column]).length);
  const fullest = Math.max(...fill);
  const isFull = (column: number): boolean => fullest > 0 && fill[column] >= 0.9 * fullest;
  const dated = types.findIndex((type, column) => type === "date" && isFull(column));
  return { types, anchor: dated >= 0 ? dated : fullest > 0 ? fill.indexOf(fullest) : -1 };
}

interface Agreement {
  readonly anchored: boolean;
  readonly matches: number;
  readonly clashes: number;
}

function agreement(row: GridRow, { types, anchor }: RowPattern): Agreement {
  let [matches, clashes] = [0, 0];
  types.forEach((expected, column) => {
    const type = isValue(expected) ? typeOf(row.at(column) ?? "") : "empty";
    if (type === expected && isValue(type)) matches++;
    else if (type !== "empty") clashes++;
  });
  return { anchored: typeOf(row.at(anchor) ?? "") === types[anchor], matches, clashes };
}

function isClearlyData(row: GridRow, pattern: RowPattern): boolean {
  const { anchored, matches, clashes } = agreement(row, pattern);
  return anchored && matches > clashes;
}

/** Data with a flaw: it stays in, so that the flaw is reported. */
function isFlawedData(row: GridRow, pattern: RowPattern): boolean {
  const filled = filledCells(row);
  if (filled.length === 0 || totalWords.has(keyOf(filled[0]))) return false;
  const { anchored, matches, clashes } = agreement(row, pattern);
  const anchor = row.at(pattern.anchor) ?? "";
  const columns = pattern.types.filter((type) => type !== "empty").length;
  if (anchored) return filled.length > columns / 2 || clashes === 0;
  if (columns === 1) return typeOf(anchor) === "empty" || /^\W*\d[^\p{L}]*$/u.test(anchor);
  const nearlyAValue = typeOf(anchor) === "empty" || (/\d/.test(anchor) && !/\p{L}{4}/u.test(anchor));
  return matches >= Math.max(1, clashes) && (nearlyAValue || matches > 2 * clashes + 2);
}

/** The top row of a volatility matrix is numbers too, but its corner is a name or blank and nothing names it. */
function headsMatrix(row: GridRow, above: GridRow | undefined, { types }: RowPattern): boolean {
  const corner = types.findIndex(isValue);
  const label = row.at(corner) ?? "";
  const named = above?.filter((cell) => typeOf(cell) === "text").length ?? 0;
  const isAxis = [...optionWords.values()].some((words) => words.has(keyOf(label)));
  return !isValue(typeOf(label)) && row.length > corner + 1 && (isAxis || named < row.length / 2);
}

/** Tenors such as 3M above plain numbers are headings, whatever stands in the corner. */
function headsWithTenors(row: GridRow, below: GridRow): boolean {
  const tenorsIn = (cells: GridRow): number => cells.filter((cell) => parseTenor(cell) > 0).length;
  return tenorsIn(row) > Math.max(1, tenorsIn(below));
}

/** The first row of data, or −1. */
export function firstDataRow(rows: readonly GridRow[], pattern: RowPattern): number {
  const filled = filledRows(rows.slice(0, LONGEST_PREAMBLE));
  const clear = filled.map((index) => isClearlyData(rows[index], pattern));
  let at = clear.findIndex((_, i) => clear[i] && clear[i + 1] && clear[i + 2]);
  if (at < 0) at = clear.indexOf(true);
  if (at < 0) return -1;
  while (at > 0 && (clear[at - 1] || isFlawedData(rows[filled[at - 1]], pattern))) at--;
  if (at + 1 === filled.length) return filled[at];
  const [above, top, below] = [at > 0 ? rows[filled[at - 1]] : undefined, rows[filled[at]], rows[filled[at + 1]]];
  return filled[headsMatrix(top, above, pattern) || headsWithTenors(top, below) ? at + 1 : at];
}

export function lastDataRow(rows: readonly GridRow[], pattern: RowPattern, first: number): number {
  let last = rows.length - 1;
  while (last > first && !isFlawedData(rows[last], pattern)) last--;
  return last;
}
