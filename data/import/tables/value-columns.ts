// A column of measured values, which no cell's display format may change.
import type { SeriesColumn } from "../../../core/datasets/dataset.ts";
import { DAY, parseIso } from "../../../core/datasets/time.ts";
import { sum } from "../../../core/numerics/math/statistics.ts";
import { quoted } from "../../../core/base/text.ts";
import { isMissing, numbersIn } from "../cells/cells.ts";
import { fromSerial } from "../cells/dates.ts";
import { arePointedTicks, parseFraction } from "../cells/fractions.ts";
import type { Reading } from "../cells/reading.ts";
import { cellOf, sampleOf, type Column, type Table } from "../cells/table.ts";
import { hasPercentSigns, readNumbers, UnreadCells } from "./number-columns.ts";

/** Whether 0.045 beside 4.5% is the same number in another format. Between cells of a workbook it always is. */
function areFractions(values: Float64Array, isMarked: readonly boolean[]): boolean {
  const known = [...values.keys()].filter((row) => !Number.isNaN(values[row]));
  const pairs = known
    .slice(1)
    .flatMap((row, k) =>
      isMarked[row] === isMarked[known[k]] ? [] : [isMarked[row] ? [row, known[k]] : [known[k], row]],
    );
  const gap = (factor: number): number =>
    sum(pairs.map(([marked, bare]) => Math.abs(values[marked] - factor * values[bare])));
  return gap(100) < gap(1);
}

/** In a column with and without percent signs, the form that most cells have is given to all. */
function inOneFormat(table: Table, column: Column, values: Float64Array, reading: Reading): Float64Array {
  if (!table.rows.some((row) => cellOf(row, column).includes("%"))) return values;
  const isMarked = table.rows.map((row) => cellOf(row, column).includes("%"));
  const [marked, bare] = [true, false].map(
    (form) => values.filter((value, row) => isMarked[row] === form && Math.abs(value) > 0).length,
  );
  if (marked === 0 || bare === 0 || !(reading.grid?.isFormatted ?? areFractions(values, isMarked))) return values;
  const inPercent = hasPercentSigns(table, column);
  reading.note(
    `${quoted(column.name)} shows some numbers as percentages and others not. All are read as ${inPercent ? "percentages" : "decimals"}.`,
  );
  return values.map((value, row) =>
    isMarked[row] === inPercent ? value : Number((value * (inPercent ? 100 : 0.01)).toPrecision(15)),
  );
}

/** The number behind a cell that a date's format shows as a day before 1950, or as a time of day. */
function serialShownAs(text: string): number {
  const time = parseIso(/^\d\d:\d\d:\d\d$/.test(text) ? `1899-12-30T${text}` : text);
  const serial = (time - fromSerial(0)) / DAY;
  return time < Date.UTC(1950, 0) ? Number((serial - Number(serial >= 2 && serial < 61)).toFixed(4)) : NaN;
}

function withoutCodes(table: Table, column: Column, read: SeriesColumn, { asked, grid }: Reading): SeriesColumn {
  const codes = (asked.missing ?? []).map((code) => String(code).trim().toLowerCase());
  if (codes.length === 0 && !(grid?.isFormatted && read.unread.count > 0)) return read;
  const [numbers, unread] = [numbersIn(codes), new UnreadCells()];
  const values = read.values.map((value, row) => {
    const text = cellOf(table.rows[row], column);
    if (numbers.includes(value) || codes.includes(text.trim().toLowerCase()) || isMissing(text)) return NaN;
    const shown = Number.isNaN(value) && grid?.isFormatted ? serialShownAs(text) : value;
    if (Number.isNaN(shown)) unread.add(table.lines[row], column.name, text);
    return shown;
  });
  return { ...read, values, unread: { count: unread.count, cells: unread.cells } };
}

/** In one format, and without the user's codes for no value. */
export function readValues(table: Table, column: Column, reading: Reading): SeriesColumn {
  const read = withoutCodes(table, column, readNumbers(table, column, reading), reading);
  if (
    !reading.asked.asWritten &&
    reading.choices.kind === "series" &&
    arePointedTicks(read.values, column.label) &&
    sampleOf(table, column).every((cell) => !/\d[-:'’]/.test(cell))
  ) {
    reading.note(`${quoted(column.name)} is in 32nds: 110.16 is 110 and 16/32.`);
    return { ...read, values: read.values.map((value) => parseFraction(value.toFixed(3).replace(".", "'"))) };
  }
  return { ...read, values: inOneFormat(table, column, read.values, reading) };
}
