// The way from a table to the points of a chart.
import type { Cell, Row } from "../../base/result.ts";

export type ChartPoint = (string | number | null)[];
export type Triple = readonly [number, number, number];

export function numberIn(cell: Cell | undefined): number {
  return typeof cell === "number" ? cell : NaN;
}

export function percent(cell: Cell | undefined): number | null {
  return typeof cell === "number" ? 100 * cell : null;
}

export function pointsOf(
  rows: readonly Row[],
  x: string,
  y: string,
  convert: (cell: Cell) => number | null = numberIn,
): ChartPoint[] {
  return rows.map((row) => [row[x] as string | number, row[y] === null ? null : convert(row[y])]);
}

/** A time as a number, which is how bands take it. */
export function positionOf(cell: Cell | undefined): number {
  return typeof cell === "string" ? Date.parse(cell) : numberIn(cell);
}

/** The rows that share each value of a column, in order of first appearance. */
export function groupedBy(rows: readonly Row[], column: string): [name: string, rows: Row[]][] {
  const names = [...new Set(rows.map((row) => String(row[column])))];
  return names.map((name) => [name, rows.filter((row) => String(row[column]) === name)]);
}

/** The place, and the two ends times `scale`, as `band` takes them. */
export function triples(rows: readonly Row[], x: string, low: string, high: string, scale: number = 1): Triple[] {
  return rows.map((row) => [positionOf(row[x]), scale * numberIn(row[low]), scale * numberIn(row[high])]);
}

/** A histogram's shares in percent, as `bars` takes them. */
export function percentBins(rows: readonly Row[]): Triple[] {
  return rows.map(({ from, to, share }) => [numberIn(from), numberIn(to), 100 * numberIn(share)]);
}
