// The column that an analysis takes unless it is told another.
import type { SeriesColumn } from "../../../core/datasets/dataset.ts";
import { numbersIn } from "../cells/cells.ts";
import { parseTenor } from "../cells/numbers.ts";
import type { Reading } from "../cells/reading.ts";
import { bestNamed, cellOf, sampleOf, type Column, type Table } from "../cells/table.ts";
import { calendarWords, clockWords, dateWords, identifierWords, priceWords, volumeWords } from "../cells/vocabulary.ts";
import { quoted } from "../../../core/base/text.ts";
import { mean } from "../../../core/numerics/math/statistics.ts";
import { rivalCodings } from "./time-coding.ts";
import { evenStep } from "./time-roles.ts";

const [FEW_CODES, MANY_SERIES]: readonly number[] = [6, 100];
const LABEL_WORDS = [
  identifierWords,
  dateWords,
  ...Object.values(calendarWords),
  ...Object.values(clockWords),
] as const;

/** A longer heading is a description, in which a word such as "date" names nothing. */
const isShort = ({ label }: Column): boolean => label.split(/[ _]/).length <= 4;

/** An identifier, a code, a counter or a time: it labels the row and measures nothing. */
function isLabel(table: Table, column: Column, seriesCount: number): boolean {
  const values = numbersIn(sampleOf(table, column));
  const isWhole = values.every(Number.isInteger);
  if (/term|tenor|mty|matur/.test(column.key) && sampleOf(table, column).every((cell) => parseTenor(cell) > 0))
    return true;
  if (values.length > 2 * seriesCount && new Set(values).size <= seriesCount && (isWhole || seriesCount === 1))
    return true;
  if (
    /(^|[ _])(date|datum|fecha|timestamp)([ _]|$)/i.test(column.label) &&
    isShort(column) &&
    !/to.date/i.test(column.label)
  )
    return true;
  // Years with decimals rise without fail.
  if (
    values.length > 30 &&
    !priceWords.has(column.key) &&
    values.every((value, i) => value > 1600 && value < 2300 && !(value <= values[i - 1]))
  )
    return true;
  if (priceWords.has(column.key) && !/time|date/.test(column.key)) return false;
  if (isWhole && values.length > 50 && new Set(values).size <= FEW_CODES) return true;
  const top = numbersIn(table.rows.slice(0, 500).map((row) => cellOf(row, column)));
  const changes = top.filter((value, i) => i > 0 && value !== top[i - 1]).length;
  if (isWhole && seriesCount > 1 && top.length > 50 && changes < top.length / 20) return true;
  const coding = rivalCodings(table, column).at(0);
  const isTime = coding !== undefined && coding.score > 0.9 && !coding.coding.endsWith("seconds");
  return (
    isTime ||
    (isWhole &&
      (LABEL_WORDS.some((words) => words.has(column.key)) || (values.length > 10 && evenStep(table, column) === 1)))
  );
}

/** Of four unnamed prices, one is always the highest and one the lowest. The close is where the next bar opens. */
function unnamedClose(columns: readonly SeriesColumn[], isReversed: boolean): SeriesColumn | undefined {
  const bars = columns.slice(0, 4).map(({ values }) => values.subarray(0, 200));
  const bounds = (sign: number): number =>
    bars.findIndex((own) => own.every((value, i) => bars.every((other) => sign * (value - other[i]) >= 0)));
  const ends = [bounds(1), bounds(-1)];
  const inner = [0, 1, 2, 3].filter((k) => !ends.includes(k));
  if (columns.length < 4 || inner.length !== 2 || bars[ends[0]][0] > 2 * bars[ends[1]][0]) return undefined;
  const gap = (from: number, to: number): number =>
    bars[from].subarray(0, -1).reduce((total, value, i) => total + Math.abs(bars[to][i + 1] - value), 0);
  const [a, b] = inner;
  const [usual, other] = isReversed ? [gap(a, b), gap(b, a)] : [gap(b, a), gap(a, b)];
  return columns[other < usual / 2 ? a : b];
}

/** Unnamed whole numbers may be an order's number, a size or a price in ticks. Of those, the price moves least. */
function steadiest(table: Table, columns: readonly Column[]): Column | undefined {
  const valuesOf = (column: Column): number[] => numbersIn(sampleOf(table, column));
  const roughness = (values: number[]): number =>
    mean(values.slice(1).map((value, i) => Math.abs(value - values[i]))) / mean(values.map(Math.abs));
  if (columns.length < 2 || !columns.every((column) => valuesOf(column).every(Number.isInteger))) return undefined;
  return columns.reduce((a, b) => (roughness(valuesOf(b)) < roughness(valuesOf(a)) ? b : a));
}

/** `read` has the values of the `filled` columns, in the file's order. */
export function defaultColumnOf(
  table: Table,
  filled: readonly Column[],
  read: readonly SeriesColumn[],
  { isReversed, seriesCount }: { isReversed: boolean; seriesCount: number },
  reading: Reading,
): string {
  const measures = (column: Column): boolean => !isLabel(table, column, seriesCount);
  // Among a hundred towns, one may be called Price.
  const byName = filled.filter(
    ({ key }) =>
      priceWords.has(key) && (filled.length < MANY_SERIES || priceWords.rank(key) < priceWords.rank("anyprices")),
  );
  const named =
    bestNamed(byName.filter(measures), priceWords) ??
    (filled.every(({ key }) => key.length <= 2) ? filled.find(({ key }) => key === "c") : undefined);
  const close =
    table.headerLine === 0 ? (unnamedClose(read, isReversed) ?? steadiest(table, filled.filter(measures))) : undefined;
  const chosen =
    named ??
    close ??
    filled.find((column) => !volumeWords.has(column.key) && measures(column)) ??
    filled.find(measures);
  if (chosen) return chosen.name;
  const { name } = bestNamed(byName, priceWords) ?? filled[0];
  if (new Set(sampleOf(table, filled[0])).size > 1 && byName.length === 0)
    reading.doubt({
      code: "default-column",
      column: name,
      message: `${quoted(name)} looks like an identifier, a count or a date, and not like a measured value. Check the roles of the columns (--role).`,
    });
  return name;
}
