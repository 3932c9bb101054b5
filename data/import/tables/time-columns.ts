// A column of text to times, with the order of day and month decided from all of it.
import type { SeriesColumn } from "../../../core/datasets/dataset.ts";
import { timeCodingTitles, type TimeCoding } from "../../../core/datasets/read-options.ts";
import { isoDate, monthOf, startOfDay } from "../../../core/datasets/time.ts";
import { extent } from "../../../core/numerics/math/statistics.ts";
import { listOf, quoted } from "../../../core/base/text.ts";
import { EARLIEST_YEAR, dateOrders, parseCodedTime, parseStamp, timeCodings, type DateOrder } from "../cells/dates.ts";
import { fiscalYearStart } from "../cells/periods.ts";
import { decoders } from "../cells/codings.ts";
import { unevenStepsIn } from "./regularity.ts";
import { readCells, readNumbers } from "./number-columns.ts";
import { numberIn } from "../cells/cells.ts";
import { readError, type Reading } from "../cells/reading.ts";
import { cellOf, sampleOf, type Column, type Table } from "../cells/table.ts";

/** Counts the faults in one reading of the date columns. The reading with clearly the fewest wins. */
export type DateJudge = (columns: readonly Float64Array[]) => number;

const NUMERIC_DATE: RegExp = /(?<![\d:./-]|^\s*[MTSHR])\d\d?([./-]) ?\d\d?\1 ?(\d{4}|\d\d)(?!\d)/;
const CODING_NOTES: Readonly<Partial<Record<TimeCoding, string>>> = {
  compact: "compact dates, such as 20240131 or 202401",
  epoch: "times since 1970, in UTC",
  serial: "Excel's serial dates",
};

/** The common coding that fits nearly all of a numeric column. */
export function codingOf(table: Table, column: Column): TimeCoding | undefined {
  const values = sampleOf(table, column).map(numberIn);
  const fits = (coding: (typeof timeCodings)[number]): boolean =>
    values.filter((value) => !Number.isNaN(parseCodedTime(value, coding))).length > 0.9 * values.length;
  return column.type === "number" ? timeCodings.find(fits) : undefined;
}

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

function guessOrder(
  table: Table,
  columns: readonly Column[],
  sample: readonly string[],
  judge: DateJudge,
  isRegular: boolean,
): DateOrder {
  const readable = fewest(dateOrders, (order) => sample.filter((cell) => !parseStamp(cell, order)).length);
  // A file writes all its dates one way, so another column may settle it.
  const others = table.columns
    .filter((column) => column.type === "date" && !columns.includes(column))
    .flatMap((column) => sampleOf(table, column));
  const shared = readable.filter((order) =>
    others.every((cell) => !NUMERIC_DATE.test(cell) || parseStamp(cell, order)),
  );
  if (readable.length === 1 || shared.length === 1) return (readable.length === 1 ? readable : shared)[0];
  const timesIn = (column: Column, order: DateOrder): Float64Array =>
    Float64Array.from(table.rows, (row) => parseStamp(cellOf(row, column), order)?.wall ?? NaN);
  let left: Candidate[] = readable.map((order) => ({ order, times: columns.map((column) => timesIn(column, order)) }));
  left = fewest(left, ({ times }) => times.reduce((count, column) => count + column.filter(Number.isNaN).length, 0));
  left = fewest(left, ({ times }) => judge(times));
  // The first of each month, read the other way, is twelve days and then a gap, year after year.
  const uneven = isRegular ? left.map(({ times }) => unevenStepsIn(times[0])) : [];
  if (uneven.includes(0)) left = left.filter((_, i) => uneven[i] < 2);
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

/** Where some years have three digits, those with two are of the same era. So they are under traditional Chinese names. */
function countsFromMinguo(table: Table, column: Column, { asked }: Reading): boolean {
  if (asked.timeCoding === "minguo") return true;
  const cells = sampleOf(table, column);
  const isTraditional = table.columns.some(({ label }) => /[盤價證]/.test(label));
  if (isTraditional && cells.every((cell) => /^\s*[5-9]\d\/\d\d\/\d\d\s*$/.test(cell))) return true;
  return cells.filter((cell) => /^\s*1\d\d([/.-])\d\d?\1\d/.test(cell)).length > 1;
}

/** Settles the order of day and month for these columns together, if any of them needs one. A series is regular. */
export function decideDateOrder(
  table: Table,
  columns: readonly Column[],
  judge: DateJudge,
  reading: Reading,
  isRegular: boolean = false,
): void {
  const needy = columns.filter(
    (column) =>
      !countsFromMinguo(table, column, reading) && sampleOf(table, column).some((cell) => NUMERIC_DATE.test(cell)),
  );
  const sample = needy.flatMap((column) => sampleOf(table, column));
  if (sample.length === 0) return;
  const order = reading.decide("dateOrder", () => guessOrder(table, columns, sample, judge, isRegular));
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
export function readTimes(
  table: Table,
  column: Column,
  reading: Reading,
  coding: TimeCoding | undefined = codingOf(table, column),
): SeriesColumn {
  if (coding) {
    reading.note(
      `${quoted(column.name)} holds ${CODING_NOTES[coding] ?? timeCodingTitles[coding].replace(/^[YQMWDS](?=[a-z])/, (letter) => letter.toLowerCase())}.`,
    );
    const { values } = readNumbers(table, column, reading);
    return readCells(table, column, (text, row) => decoders[coding](values[row], text));
  }
  const order = reading.choices.dateOrder ?? "day-first";
  const spans = [...new Set(sampleOf(table, column))];
  if (spans.length > 2 && spans.every((cell) => fiscalYearStart(cell) > -Infinity)) {
    reading.note(`${quoted(column.name)} holds fiscal years, each dated by the first year that it names.`);
    return readCells(table, column, fiscalYearStart);
  }
  const isMinguo = countsFromMinguo(table, column, reading);
  const offsets = new Float64Array(table.rows.length);
  const parsed = readCells(table, column, (text, row) => {
    const stamp = parseStamp(isMinguo ? text.replace(/^\s*(?=\d\d[/.-])/, "0") : text, order);
    offsets[row] = stamp?.offset ?? 0;
    // A date's cell in a spreadsheet may have lost its format, and show its serial number.
    return stamp?.wall ?? parseCodedTime(Number(text), "serial");
  });
  if (isMinguo) reading.note("Years are counted from 1911, as in Taiwan.");
  const hasShortYears =
    !isMinguo &&
    sampleOf(table, column).some(
      (cell) => !/\d{4}|^\s*(?:[A-Z]\d|\p{Script=Han})/u.test(cell) && parseStamp(cell, order),
    );
  const read = hasShortYears ? { ...parsed, values: placeCentury(parsed.values, reading) } : parsed;
  if (offsets.every((offset) => offset === 0) || !read.values.some((wall) => wall - startOfDay(wall) > 0)) return read;
  if (reading.choices.kind !== "options") reading.note("Times were converted to UTC.");
  return { ...read, values: read.values.map((wall, row) => wall - offsets[row]) };
}
