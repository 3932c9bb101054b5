// A table to a series.
import type { Series, Unread } from "../../../core/datasets/dataset.ts";
import type { Role } from "../../../core/datasets/read-options.ts";
import { describeUnread, mergeUnread } from "../../../core/datasets/unread.ts";
import { DriftlabError } from "../../../core/base/errors.ts";
import { frequencies, gathered, range } from "../../../core/numerics/math/statistics.ts";
import { countOf, listOf, quoted } from "../../../core/base/text.ts";
import { isMissing } from "../cells/cells.ts";
import { readError, type Reading } from "../cells/reading.ts";
import { cellOf, columnsWith, sampleOf, withRowsWhere, type Column, type Table } from "../cells/table.ts";
import { hasPercentSigns } from "../tables/number-columns.ts";
import { readValues } from "../tables/value-columns.ts";
import { isAsked } from "../tables/roles.ts";
import { isYearlyAverage } from "./calendar-columns.ts";
import { defaultColumnOf } from "./default-column.ts";
import { checkRepeats, checkTimes } from "./doubts.ts";
import { findKeys, groupsOf, withoutMisspellings } from "./keys.ts";
import { readRowTimes, type RowTimes } from "./series-times.ts";
import { widen, withColumnsThatFit } from "./widen.ts";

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
function timeOrder(times: Float64Array, isLong: boolean, reading: Reading): number[] | null {
  if (times.every((time, row) => time >= (row === 0 ? time : times[row - 1]))) return null;
  const rows = Array.from(times.keys()).filter((row) => !Number.isNaN(times[row]));
  const runs = (sign: number): boolean =>
    rows.every((row, i) => i === 0 || sign * (times[row] - times[rows[i - 1]]) >= 0);
  if (runs(1)) return rows;
  if (runs(-1)) reading.note("The file runs newest first, and was reversed.");
  else if (!isLong) reading.note("The rows were out of order, and were sorted by time.");
  return rows.sort((a, b) => times[a] - times[b]);
}

function withoutAverages(table: Table, roles: readonly Role[], reading: Reading): Table {
  const period = [...columnsWith(table, roles, "period"), ...columnsWith(table, roles, "month")].at(0);
  const kept = period ? withRowsWhere(table, (row) => !isYearlyAverage(row, period)) : table;
  const count = table.rows.length - kept.rows.length;
  if (count === 0 || kept.rows.length === 0) return table;
  reading.note(`${countOf(count, "row")} with a year's average ${count > 1 ? "were" : "was"} left out.`);
  return kept;
}

/** A statistics office may list years, quarters and months in one column. The commonest are read. */
function inOneFrequency(table: Table, roles: readonly Role[], reading: Reading): Table {
  const column = columnsWith(table, roles, "time").find(({ type }) => type === "date");
  const formOf = (cell: string): string =>
    /^\s*\d{4}\s*$/.test(cell) ? "year" : /Q\d|\dQ/i.test(cell) ? "quarter" : "other";
  const forms = column ? frequencies(sampleOf(table, column).map(formOf)) : [];
  if (!column || forms.length < 2 || forms[1][1] < 3) return table;
  const kept = withRowsWhere(table, (row) => formOf(cellOf(row, column)) === forms[0][0]);
  reading.note(
    `${quoted(column.name)} mixes years, quarters or months. Only the commonest were read, and ${countOf(table.rows.length - kept.rows.length, "row")} left out.`,
  );
  return kept;
}

/** The user's keys, or else those that the times call for, which are added to `roles`. */
function keysOf(table: Table, roles: Role[], { kind, values }: RowTimes, reading: Reading): Column[] {
  const isTimed = kind !== "index" || roles.includes("time");
  if (isTimed && !roles.includes("key")) {
    const free = table.columns.filter(
      (column) => ["value", "ignore"].includes(roles[column.index]) && !isAsked(column, reading),
    );
    const keys = findKeys(table, values, free);
    if (
      free.some((column) => roles[column.index] === "value" && !keys.includes(column)) ||
      columnsWith(table, roles, "value").some((column) => isAsked(column, reading))
    )
      for (const { index } of keys) roles[index] = "key";
  }
  return columnsWith(table, roles, "key");
}

export function buildSeries(whole: Table, roles: Role[], lostRows: Unread, reading: Reading): Series {
  const table = inOneFrequency(withoutAverages(whole, roles, reading), roles, reading);
  if (!roles.includes("value")) refuseWithoutValues(table, roles);
  const times = readRowTimes(table, roles, reading);
  const keys = keysOf(table, roles, times, reading);
  const sources = columnsWith(table, roles, "value");
  const read = sources.map((column) => readValues(table, column, reading));
  const hasValues = read.map(({ values }) => values.some(Number.isFinite));
  if (!hasValues.includes(true)) refuseWithoutValues(table, roles);
  if (times.unread.count > Math.max(1, TOLERATED_LOSS * table.rows.length) || !times.values.some(Number.isFinite)) {
    const message = `Too many rows have no time: ${describeUnread(times.unread)}. Give the dates one format, or choose another date order.`;
    throw readError("unreadable-dates", message, "dateOrder");
  }
  for (const column of sources.filter((source) => hasPercentSigns(table, source))) {
    reading.note(`${quoted(column.name)} keeps its percentages as written: 4.5% is 4.5.`);
  }
  const order = timeOrder(times.values, keys.length > 0, reading);
  const inOrder = (values: Float64Array): Float64Array => (order ? gathered(values, order) : values);
  const time = inOrder(times.values);
  const places = range(0, time.length);
  const groups =
    keys.length > 0 ? withoutMisspellings(groupsOf(table, keys, order ?? places), time, reading) : undefined;
  const isReversed = times.values[0] > times.values[times.values.length - 1];
  const defaultColumn = defaultColumnOf(
    table,
    sources.filter((_, i) => hasValues[i]),
    read.filter((_, i) => hasValues[i]),
    { isReversed, seriesCount: groups?.size ?? 1 },
    reading,
  );
  const series: Series = {
    kind: "series",
    timeKind: times.kind,
    time,
    columns: read.map((column) => ({ ...column, values: inOrder(column.values) })),
    defaultColumn,
    unread: mergeUnread([lostRows, times.unread]),
  };
  const main = read.findIndex(({ name }) => name === defaultColumn);
  checkTimes(table, roles, times, [read[main].values, series.columns[main].values], reading);
  checkRepeats(series, series.columns[main], groups?.values() ?? [places], reading);
  if (!groups) return series;
  reading.note(`Each value of ${listOf(keys.map(({ name }) => quoted(name)))} became a column of its own.`);
  return widen(withColumnsThatFit(series, groups.size, reading), groups);
}
