import type { ColumnType } from "../../../core/datasets/summary.ts";
import { dateOrders, parseStamp, parseTimeOfDay } from "./dates.ts";
import { parseFraction } from "./fractions.ts";
import type { GridRow } from "./grid.ts";
import { parseNumber, parseTenor } from "./numbers.ts";
import { parseSymbol } from "./symbols.ts";
import { missingWords } from "./vocabulary.ts";

export function isBlank(text: string): boolean {
  return text.trim() === "";
}

export function filledCells(cells: readonly string[]): string[] {
  return cells.filter((cell) => !isBlank(cell));
}

/** The indices of the rows that are not blank. */
export function filledRows(rows: readonly GridRow[]): number[] {
  return rows.flatMap((row, index) => (row.every(isBlank) ? [] : [index]));
}

/** A cell's number before the file's decimal mark is known, or NaN. */
export function numberIn(cell: string): number {
  const [likely, other] = cell.includes(".") ? ([".", ","] as const) : ([",", "."] as const);
  const value = parseNumber(cell, likely);
  return Number.isNaN(value) ? parseNumber(cell, other) : value;
}

export function numbersIn(cells: readonly string[]): number[] {
  return cells.map(numberIn).filter(Number.isFinite);
}

export function isMissing(text: string): boolean {
  return isBlank(text) || missingWords.has(text.trim().toLowerCase());
}

/** What a cell could be, before the file's decimal mark and date order are known. */
export function typeOf(text: string): ColumnType {
  if (!Number.isNaN(parseNumber(text, ".")) || !Number.isNaN(parseNumber(text, ","))) return "number";
  // A spreadsheet's error, such as #NUM!, says nothing of its column.
  if (isMissing(text) || /^#[A-Z/0]+[!?]$/.test(text.trim())) return "empty";
  if (!/[\d０-９]/.test(text)) return /^O\/?N$/.test(text) ? "number" : "text";
  if (dateOrders.some((order) => parseStamp(text, order))) return "date";
  if (parseTimeOfDay(text)) return "time of day";
  if (parseTenor(text) > 0 || parseFraction(text) > 0) return "number";
  return parseSymbol(text) ? "symbol" : "text";
}

export function isValue(type: ColumnType): boolean {
  return type !== "text" && type !== "empty";
}
