// A column of text to times, with the order of day and month decided from all of it.
import type { SeriesColumn } from "../../../core/datasets/dataset.ts";
import { isoDate, monthOf, startOfDay } from "../../../core/datasets/time.ts";
import { extent } from "../../../core/numerics/math/statistics.ts";
import { listOf, quoted } from "../../../core/base/text.ts";
import {
  EARLIEST_YEAR,
  dateOrders,
  parseCodedTime,
  parseStamp,
  timeCodings,
  type DateOrder,
  type TimeCoding,
} from "../cells/dates.ts";
import { readCells, readNumbers } from "./number-columns.ts";
import { parseNumber } from "../cells/numbers.ts";
import { readError, type Reading } from "../cells/reading.ts";
import { cellOf, sampleOf, type Column, type Table } from "../cells/table.ts";

/** Counts the faults in one reading of the date columns. The reading with clearly the fewest wins. */
export type DateJudge = (columns: readonly Float64Array[]) => number;

const NUMERIC_DATE: RegExp = /(?<![\d:./-])\d\d?([./-]) ?\d\d?\1 ?(\d{4}|\d\d)(?!\d)/;
const CODING_NOTES: Readonly<Record<TimeCoding, string>> = {
  compact: "compact dates, such as 20240131 or 202401",
  epoch: "times since 1970, in UTC",
  serial: "Excel's serial dates",
};

/** The coding that fits nearly all of a numeric column. */
export function codingOf(table: Table, column: Column): TimeCoding | undefined {
  const values = sampleOf(table, column).map((cell) => parseNumber(cell, cell.includes(",") ? "," : "."));
  const fits = (coding: TimeCoding): boolean =>
    values.filter((value) => !Number.isNaN(parseCodedTime(value, coding))).length > 0.9 * values.length;
  return column.type === "number" ? timeCodings.find(fits) : undefined;
}

/** How often a series changes direction in time. */
export const disorder: DateJudge = ([times]) => {
  let [rises, falls] = [0, 0];
  for (let i = 1; i < times.length; i++) {
    rises += Number(times[i] > times[i - 1]);
    falls += Number(times[i] < times[i - 1]);
  }
  return Math.min(rises, falls);
};

interface Candidate {
  readonly order: DateOrder;
  readonly times: readonly Float64Array[];
}

function fewest<T>(candidates: readonly T[], faults: (candidate: T) => number): T[] {
  const counts = candidates.map(faults);
  return candidates.filter((_, i) => counts[i] <= 2 * Math.min(...counts));
}

function spanOf({ times }: Candidate): number {
  const [first, last] = extent(times[0]);
  return last - first;
}

function guessOrder(table: Table, columns: readonly Column[], sample: readonly string[], judge: DateJudge): DateOrder {
  const readable = fewest(dateOrders, (order) => sample.filter((cell) => !parseStamp(cell, order)).length);
  if (readable.length === 1) return readable[0];
  const timesIn = (column: Column, order: DateOrder): Float64Array =>
    Float64Array.from(table.rows, (row) => parseStamp(cellOf(row, column), order)?.wall ?? NaN);
  let left: Candidate[] = readable.map((order) => ({ order, times: columns.map((column) => timesIn(column, order)) }));
  left = fewest(left, ({ times }) => times.reduce((count, column) => count + column.filter(Number.isNaN).length, 0));
  left = fewest(left, ({ times }) => judge(times));
  // Read year first, the days of one month would become a run of years, so that order must give the shortest span.
  const shortest = Math.min(...left.filter(({ order }) => order !== "year-first").map(spanOf));
  left = left.filter((candidate) => candidate.order !== "year-first" || spanOf(candidate) < shortest);
  for (const [at, column] of columns.entries()) {
    const row = left[0].times[at].findIndex(
      (time, i) =>
        !Number.isNaN(time) && left.some(({ times }) => times[at][i] !== time && !Number.isNaN(times[at][i])),
    );
    if (row < 0) continue;
    const meanings = left
      .filter(({ times }) => !Number.isNaN(times[at][row]))
      .map(({ order, times }) => ({ label: `${isoDate(times[at][row])} (${order.replace("-", " ")})`, value: order }));
    const example = `line ${table.lines[row]}, ${quoted(cellOf(table.rows[row], column).trim())}`;
    const labels = meanings.map(({ label }) => label);
    const message = `The dates are ambiguous: ${example}, could be ${listOf(labels, "or")}, and the whole column fits either way. Say which order the file uses.`;
    throw readError("ambiguous", message, "dateOrder", meanings);
  }
  return left[0].order;
}

/** Settles the order of day and month for these columns together, if any of them needs one. */
export function decideDateOrder(table: Table, columns: readonly Column[], judge: DateJudge, reading: Reading): void {
  const needy = columns.filter((column) => sampleOf(table, column).some((cell) => NUMERIC_DATE.test(cell)));
  const sample = needy.flatMap((column) => sampleOf(table, column));
  if (sample.length === 0) return;
  const order = reading.decide("dateOrder", () => guessOrder(table, columns, sample, judge));
  reading.note(`Dates read ${order.replace("-", " ")}.`);
}

/** Two-digit years were read as 1950 to 2049. A run of years that crosses from 49 to 50 must have started earlier. */
function placeCentury(times: Float64Array, reading: Reading): Float64Array {
  const yearOf = (time: number): number => Math.floor(monthOf(time) / 12);
  const earliest = reading.decide("earliestYear", () => {
    const years = new Set(times.map(yearOf));
    let year = EARLIEST_YEAR;
    while (years.has(EARLIEST_YEAR) && years.has(year + 99) && year > EARLIEST_YEAR - 50) year--;
    return year;
  });
  reading.note(`Two-digit years are taken as ${earliest} to ${earliest + 99}.`);
  return times.map((time) =>
    new Date(time).setUTCFullYear(yearOf(time) - 100 * Math.floor((yearOf(time) - earliest) / 100)),
  );
}

/** Times in UTC. Where every stamp is a local midnight, they are plain dates and their offsets are dropped. */
export function readTimes(table: Table, column: Column, reading: Reading): SeriesColumn {
  const coding = codingOf(table, column);
  if (coding) {
    reading.note(`${quoted(column.name)} holds ${CODING_NOTES[coding]}.`);
    const { values } = readNumbers(table, column, reading);
    return readCells(table, column, (_, row) => parseCodedTime(values[row], coding));
  }
  const order = reading.choices.dateOrder ?? "day-first";
  const offsets = new Float64Array(table.rows.length);
  const parsed = readCells(table, column, (text, row) => {
    const stamp = parseStamp(text, order);
    offsets[row] = stamp?.offset ?? 0;
    return stamp?.wall ?? NaN;
  });
  const hasShortYears = sampleOf(table, column).some((cell) => !/\d{4}/.test(cell) && parseStamp(cell, order));
  const read = hasShortYears ? { ...parsed, values: placeCentury(parsed.values, reading) } : parsed;
  if (offsets.every((offset) => offset === 0) || !read.values.some((wall) => wall - startOfDay(wall) > 0)) return read;
  reading.note("Times were converted to UTC.");
  return { ...read, values: read.values.map((wall, row) => wall - offsets[row]) };
}
