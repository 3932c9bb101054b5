// A table to a series.
import type { Series, SeriesColumn, Unread } from "../../../core/datasets/dataset.ts";
import type { Role } from "../../../core/datasets/read-options.ts";
import { describeUnread, mergeUnread } from "../../../core/datasets/unread.ts";
import { DriftlabError } from "../../../core/base/errors.ts";
import { gathered, range, rankOf } from "../../../core/numerics/math/statistics.ts";
import { quoted } from "../../../core/base/text.ts";
import { isMissing } from "../cells/cells.ts";
import { hasPercentSigns, readNumbers } from "../tables/number-columns.ts";
import { readError, type Reading } from "../cells/reading.ts";
import { readRowTimes } from "./series-times.ts";
import { bestNamed, cellOf, type Column, type Table } from "../cells/table.ts";
import { priceWords } from "../cells/vocabulary.ts";

/** With more than this share of times unreadable, the file has been misunderstood. */
const TOLERATED_LOSS: number = 0.2;

function refuseWithoutValues(table: Table, roles: readonly Role[]): never {
  for (const column of table.columns.filter(({ index }) => roles[index] === "ignore" || roles[index] === "value")) {
    const row = table.rows.findIndex((cells) => !isMissing(cellOf(cells, column)));
    if (row < 0 || column.type === "number") continue;
    const place = `line ${table.lines[row]}: ${quoted(cellOf(table.rows[row], column))}`;
    const message = `The column ${quoted(column.name)} has text where numbers should be (${place}). Replace it with numbers.`;
    throw new DriftlabError("no-numbers", message);
  }
  const message = "The file has no column of values beside its times. Add one, or mark a column as a value.";
  throw new DriftlabError("no-numbers", message);
}

/** The rows that have a time, earliest first. Null when that is the order they are in. */
function timeOrder(times: Float64Array, reading: Reading): number[] | null {
  if (times.every((time, row) => time >= (row === 0 ? time : times[row - 1]))) return null;
  const rows = Array.from(times.keys()).filter((row) => !Number.isNaN(times[row]));
  const runs = (sign: number): boolean =>
    rows.every((row, i) => i === 0 || sign * (times[row] - times[rows[i - 1]]) >= 0);
  if (runs(1)) return rows;
  reading.note(
    runs(-1) ? "The file runs newest first, and was reversed." : "The rows were out of order, and were sorted by time.",
  );
  return rows.sort((a, b) => times[a] - times[b]);
}

/** Unnamed open, high, low and close show in their order of size. */
function unnamedClose(columns: readonly SeriesColumn[]): SeriesColumn | undefined {
  if (columns.length < 4) return undefined;
  const [open, high, low, close] = columns.map(({ values }) => values.subarray(0, 200));
  return open.every((_, i) => high[i] >= Math.max(open[i], close[i]) && low[i] <= Math.min(open[i], close[i]))
    ? columns[3]
    : undefined;
}

/** Values at their `own` times, laid out over all the times. */
export function spreadOver(all: Float64Array, own: Float64Array, values: Float64Array): Float64Array {
  const laidOut = new Float64Array(all.length).fill(NaN);
  own.forEach((time, row) => (laidOut[rankOf(all, time) - 1] = values[row]));
  return laidOut;
}

/** One column for each key of a long table. */
function widen(series: Series, keys: readonly string[]): Series {
  const time = Float64Array.from(new Set(series.time));
  const rowsByKey = new Map([...new Set(keys)].map((key): [string, number[]] => [key, []]));
  keys.forEach((key, row) => rowsByKey.get(key)?.push(row));
  const nameOf = (column: string, key: string): string => (series.columns.length > 1 ? `${column} ${key}` : key);
  const columns = series.columns.flatMap(({ name, values, unread }) =>
    [...rowsByKey].map(([key, rows]) => ({
      name: nameOf(name, key),
      values: spreadOver(time, gathered(series.time, rows), gathered(values, rows)),
      unread,
    })),
  );
  return { ...series, time, columns, defaultColumn: nameOf(series.defaultColumn, keys[0]) };
}

export function buildSeries(table: Table, roles: readonly Role[], lostRows: Unread, reading: Reading): Series {
  const sources = table.columns.filter(({ index }) => roles[index] === "value");
  const read = sources.map((column) => readNumbers(table, column, reading));
  const hasValues = (column: Column): boolean => read[sources.indexOf(column)].values.some(Number.isFinite);
  const filled = sources.filter(hasValues);
  if (filled.length === 0) refuseWithoutValues(table, roles);
  const times = readRowTimes(table, roles, reading);
  if (times.unread.count > Math.max(1, TOLERATED_LOSS * table.rows.length) || !times.values.some(Number.isFinite)) {
    const message = `Too many rows have no time: ${describeUnread(times.unread)}. Give the dates one format, or choose another date order.`;
    throw readError("unreadable-dates", message, "dateOrder");
  }
  for (const column of sources.filter((source) => hasPercentSigns(table, source))) {
    reading.note(`${quoted(column.name)} keeps its percentages as written: 4.5% is 4.5.`);
  }
  const order = timeOrder(times.values, reading);
  const inOrder = (values: Float64Array): Float64Array => (order ? gathered(values, order) : values);
  const close = bestNamed(filled, priceWords) ?? (table.headerLine === 0 ? unnamedClose(read) : undefined);
  const series: Series = {
    kind: "series",
    timeKind: times.kind,
    time: inOrder(times.values),
    columns: read.map((column) => ({ ...column, values: inOrder(column.values) })),
    defaultColumn: (close ?? filled[0]).name,
    unread: mergeUnread([lostRows, times.unread]),
  };
  const key = table.columns.find(({ index }) => roles[index] === "key");
  if (!key) return series;
  reading.note(`Each value of ${quoted(key.name)} became a column of its own.`);
  const keys = (order ?? range(0, table.rows.length)).map((row) => cellOf(table.rows[row], key).trim());
  return widen(series, keys);
}
