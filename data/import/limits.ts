import { DriftlabError } from "../../core/errors.ts";
import { formatNumber } from "../../core/text.ts";

const MEGABYTE: number = 1_000_000;
export const LARGEST_FILE: number = 200 * MEGABYTE;
/** A workbook unpacks to many times its size. */
export const LARGEST_WORKBOOK: number = 50 * MEGABYTE;
export const MOST_COLUMNS: number = 5000;

export function checkSize(bytes: number, limit: number = LARGEST_FILE): void {
  if (bytes <= limit) return;
  const remedy =
    limit === LARGEST_WORKBOOK ? "Save the sheet as CSV." : "Split it, or keep only the columns that you need.";
  const message = `The file is ${formatNumber(bytes / MEGABYTE, 4)} MB, over the limit of ${limit / MEGABYTE} MB. ${remedy}`;
  throw new DriftlabError("file-too-large", message);
}
