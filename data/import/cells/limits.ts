import { DriftlabError } from "../../../core/base/errors.ts";
import { formatNumber } from "../../../core/base/text.ts";
import type { GridRow } from "./grid.ts";

const MEGABYTE: number = 1_000_000;
export const LARGEST_FILE: number = 200 * MEGABYTE;
/** A workbook unpacks to many times its size. */
export const LARGEST_WORKBOOK: number = 50 * MEGABYTE;
export const LARGEST_UNPACKED: number = 300 * MEGABYTE;
/** Of a request's body. */
export const LARGEST_JSON: number = 16 * MEGABYTE;
export const [MOST_COLUMNS, MOST_PARTS]: readonly number[] = [5000, 500];
const [MOST_ROWS, MOST_CELLS, LONGEST_LINE]: readonly number[] = [10_000_000, 50_000_000, 500_000];

const LONGEST_CELL: number = 1000;

const REMEDIES: ReadonlyMap<number, string> = new Map([
  [LARGEST_FILE, "Split it, or keep only the columns that you need."],
  [LARGEST_WORKBOOK, "Save the sheet as CSV."],
  [LARGEST_JSON, "Send data as an upload, and not inside a spec."],
]);

export function checkSize(bytes: number, limit: number = LARGEST_FILE): void {
  if (bytes <= limit) return;
  const subject = limit === LARGEST_JSON ? "request" : "file";
  const message = `The ${subject} is ${formatNumber(bytes / MEGABYTE, 4)} MB, over the limit of ${limit / MEGABYTE} MB. ${REMEDIES.get(limit)}`;
  throw new DriftlabError("file-too-large", message);
}

function refuseSize(excess: string): never {
  throw new DriftlabError("file-too-large", `The file has ${excess}. ${REMEDIES.get(LARGEST_FILE)}`);
}

/** A file under the size limit may still unfold into more than memory holds. */
export function checkLineLimits(text: string): void {
  for (let [start, lines] = [0, 1]; start < text.length; lines++) {
    const next = text.indexOf("\n", start) + 1 || text.length + 1;
    if (next - start > LONGEST_LINE) refuseSize(`a line of over ${formatNumber(LONGEST_LINE)} characters`);
    if (lines > MOST_ROWS) refuseSize(`over ${formatNumber(MOST_ROWS)} lines`);
    start = next;
  }
}

export function checkColumns(rows: readonly GridRow[]): void {
  const message = `The file has more than ${MOST_COLUMNS} columns. Keep only those that you need.`;
  if (rows.some((row) => row.length > MOST_COLUMNS)) throw new DriftlabError("file-too-large", message);
}

export function checkCells(count: number): void {
  if (count > MOST_CELLS) refuseSize(`over ${formatNumber(MOST_CELLS)} cells`);
}

export function checkUnpacked(bytes: number): void {
  const message = `The file unpacks to over the limit of ${LARGEST_UNPACKED / MEGABYTE} MB. Unpack it or save the sheet as CSV, and keep what you need.`;
  if (bytes > LARGEST_UNPACKED) throw new DriftlabError("file-too-large", message);
}

export function checkParts(count: number): void {
  if (count > MOST_PARTS) refuseSize(`over ${MOST_PARTS} files or sheets in it`);
}

/** A long table, or one that is turned, becomes a column for each series. */
export function checkSeriesCount(count: number, times: number): void {
  const message = `The file holds ${formatNumber(count)} series of ${formatNumber(times)} times, and the limit is ${formatNumber(MOST_COLUMNS)} series and ${formatNumber(MOST_CELLS)} cells. Keep only the series that you need.`;
  if (count > MOST_COLUMNS || count * times > MOST_CELLS) throw new DriftlabError("file-too-large", message);
}

/** No value or name is this long, and the patterns that read a cell would crawl over one that is. */
export function shortened(cell: string): string {
  return cell.length > LONGEST_CELL ? `${cell.slice(0, LONGEST_CELL)}…` : cell;
}
