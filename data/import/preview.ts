import type { ReadOptions } from "../../core/datasets/read-options.ts";
import { sketchOf } from "../../core/datasets/sketch.ts";
import type { Preview, PreviewRow } from "../../core/datasets/summary.ts";
import { describeError } from "../../core/base/errors.ts";
import { range } from "../../core/numerics/math/statistics.ts";
import { isBlank } from "./cells/cells.ts";
import { readInto, type DataFile } from "./read.ts";
import { Reading } from "./cells/reading.ts";

const ROWS_FROM_START: number = 14;
const ROWS_FROM_END: number = 3;
const SHOWN_COLUMNS: number = 200;

function previewRows({ grid, table }: Reading): PreviewRow[] {
  if (!grid) return [];
  const [first, last] = table ? [table.lines[0], table.lines[table.lines.length - 1]] : [Infinity, 0];
  const firstRow = grid.rows.slice(0, 600).findIndex((_, row) => grid.lineOf(row) === first);
  const start = Math.max(0, firstRow);
  const end = grid.rows.findLastIndex((cells) => !cells.every(isBlank)) + 1;
  const shown = [
    ...range(Math.max(0, start - 12), Math.min(end, start + ROWS_FROM_START)),
    ...range(Math.max(0, end - ROWS_FROM_END), end),
  ];
  return [...new Set(shown)].map((row) => {
    const line = grid.lineOf(row);
    const part = line === table?.headerLine ? "header" : line >= first && line <= last ? "data" : "skipped";
    return { line, part, cells: grid.rows[row].slice(0, SHOWN_COLUMNS).map((cell) => cell.slice(0, 120)) };
  });
}

/** Shows how a file would be read. A refusal is part of the answer, so that the user can see what to change. */
export async function previewFile(
  file: DataFile,
  options: ReadOptions,
  progress?: Reading["progress"],
): Promise<Preview> {
  const reading = new Reading(file.name, options, progress);
  const outcome = await readInto(reading, file.bytes).then(
    ({ dataset, summary }) => ({ summary, sketch: sketchOf(dataset), error: null }),
    (error: unknown) => ({ summary: null, sketch: null, error: describeError(error) }),
  );
  const columns = (reading.table?.columns ?? [])
    .slice(0, SHOWN_COLUMNS)
    .map(({ name, type, index }) => ({ name, type, role: reading.roles?.[index] ?? "ignore" }));
  return { sheets: reading.sheets, read: reading.choices, rows: previewRows(reading), columns, ...outcome };
}
