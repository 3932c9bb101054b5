// What must be true of a series that was read rightly, and the doubt where it is not.
import { inferClock, typical } from "../../../core/datasets/clock.ts";
import type { Series, SeriesColumn } from "../../../core/datasets/dataset.ts";
import type { Role } from "../../../core/datasets/read-options.ts";
import { memoryRatio } from "../../../core/datasets/memory.ts";
import { volatilityOfReturns } from "../../../core/datasets/returns.ts";
import { whenOf } from "../../../core/datasets/time.ts";
import { autocovariances, extent, frequencies, median, sum } from "../../../core/numerics/math/statistics.ts";
import { countOf, formatNumber, quoted } from "../../../core/base/text.ts";
import type { Reading } from "../cells/reading.ts";
import { columnsWith, sampleOf, type Column, type Table } from "../cells/table.ts";
import {
  calendarWords,
  counterWords,
  dateWords,
  keyOf,
  priceWords,
  returnWords,
  wordsFor,
} from "../cells/vocabulary.ts";
import { distinctTimes, reversalsIn } from "../tables/regularity.ts";
import type { RowTimes } from "./series-times.ts";

const LONGEST_SPAN: number = 400;
const ROWS_JUDGED: number = 20_000;

const variationOf = (values: Float64Array): number => {
  const known = values.filter(Number.isFinite);
  return sum(known.subarray(1).map((value, i) => (value - known[i]) ** 2));
};

/** A column that names each row by a code with digits, or whose heading says that it is a time. */
function seemsTime(table: Table, column: Column): boolean {
  const cells = sampleOf(table, column);
  const isNamed =
    [dateWords, wordsFor("expiry"), ...Object.values(calendarWords)].some((words) => words.has(column.key)) &&
    !counterWords.has(column.key);
  const isCode =
    column.type !== "number" && new Set(cells).size > 0.9 * cells.length && cells.every((cell) => /\d/.test(cell));
  return new Set(cells).size > 1 && (isNamed || isCode);
}

/** `unsorted` and `inOrder` are the main column in the file's order and in that of time. */
export function checkTimes(
  table: Table,
  roles: readonly Role[],
  times: RowTimes,
  [unsorted, inOrder]: readonly Float64Array[],
  reading: Reading,
): void {
  const own = (["time", "elapsed", "year"] as const).flatMap((role) => columnsWith(table, roles, role)).at(0);
  const isAsked = (column: Column): boolean =>
    reading.asked.roles?.some((each) => each.column === column.name && each.role === "ignore") === true;
  const missed =
    times.kind === "index" ? table.columns.find((column) => !isAsked(column) && seemsTime(table, column)) : undefined;
  const [first, last] = extent(times.values);
  const isScrambled =
    !roles.includes("key") &&
    reversalsIn(times.values) > 2 &&
    variationOf(inOrder) > 1.3 * variationOf(unsorted) &&
    distinctTimes(times.values).length > 0.9 * inOrder.length;
  const message = missed
    ? `${quoted(missed.name)} looks like a time, as in ${quoted(sampleOf(table, missed)[0].trim())}, but could not be read as one. The rows are taken in their order, one step apart. Give its format (--time-coding), write it as 2024-01-31, or ignore it (--role) and set the step.`
    : own && times.kind === "elapsed" && last - first > LONGEST_SPAN && !calendarWords.year.has(own.key)
      ? `${quoted(own.name)} is taken as years, and so spans ${formatNumber(last - first)} of them. If it has another unit, set the step (--dt) or its format (--time-coding).`
      : own &&
        isScrambled &&
        `Sorted by ${quoted(own.name)}, the values jump about far more than in the file's order, so the times may be misread. Check the order of day and month (--date-order), and for fiscal years or for afternoons without PM.`;
  const twin = table.columns.find(
    ({ key, index, type }) =>
      own &&
      index !== own.index &&
      key === own.key &&
      dateWords.has(key) &&
      type === "number" &&
      roles[index] === "value",
  );
  if (own && twin)
    reading.doubt({
      code: "time-column",
      message: `Every column is timed by ${quoted(own.name)}, but ${quoted(twin.name)} may time the values beside it. Choose the column that times your series (--role), or save one series to a file.`,
    });
  const isAcross =
    times.kind === "index" &&
    table.columns[0].type === "text" &&
    columnsWith(table, roles, "value").length > Math.max(5, table.rows.length);
  const across =
    isAcross &&
    `The rows are named in ${quoted(table.columns[0].name)} and have no time, so time may run across the columns, under headings that were not understood. Head them with dates, or turn the table.`;
  if (message || across) reading.doubt({ code: "time-column", message: message || across || "" });
}

/** Rows of one series at one time. Ticks may share a stamp, but not the same number of them at every stamp. */
export function checkRepeats(
  { time, timeKind }: Series,
  { values }: SeriesColumn,
  groups: Iterable<readonly number[]>,
  reading: Reading,
): void {
  const [repeats, conflicts] = [[] as number[], [] as number[]];
  for (const rows of groups)
    for (let k = 1; k < rows.length; k++) {
      if (time[rows[k]] !== time[rows[k - 1]]) continue;
      repeats.push(time[rows[k]]);
      if (Math.abs(values[rows[k]] - values[rows[k - 1]]) > 0) conflicts.push(time[rows[k]]);
    }
  if (repeats.length === 0) return;
  const [first] = extent(repeats);
  reading.note(
    `${countOf(repeats.length, "row repeats", "rows repeat")} a time, the first ${whenOf(first, timeKind)}. Analyses use the last row of each time.`,
  );
  const [[, commonest]] = frequencies(frequencies(repeats).map(([, count]) => count));
  const isSystematic = timeKind === "date" || commonest > 0.8 * distinctTimes(time).length;
  if (!isSystematic || conflicts.length < Math.max(3, 0.03 * time.length)) return;
  const message = `${countOf(conflicts.length, "row has", "rows have")} the time of another but a different value, the first ${whenOf(conflicts[0], timeKind)}, and only the last of each is used. If the file holds several series, give the column that tells them apart the role "key" (--role NAME=key); if it holds the hour, "timeOfDay".`;
  reading.doubt({ code: "conflicting-rows", message });
}

/** Returns fall on both sides of zero, or of 1, and forget the last one. */
export function checkReturns({ name, values: all }: SeriesColumn, { time, timeKind }: Series, reading: Reading): void {
  const values = all.subarray(0, ROWS_JUDGED).filter(Number.isFinite);
  const [least, greatest] = extent(values);
  if (least > 1 || greatest < 0) return;
  const isNamed = returnWords.has(keyOf(name));
  const centre = Math.abs(median(values) - 1) < 0.03 && least > 0.3 && !priceWords.has(keyOf(name)) ? 1 : 0;
  const [below, above] = [-1, 1].map((side) => values.filter((value) => side * (value - centre) > 0).length);
  if (values.length < (isNamed ? 10 : 20) || Math.min(below, above) < (isNamed ? 0.05 : 0.2) * (below + above)) return;
  // The ratio of medians is noisy in a short series, where the plain correlation decides too.
  const [variance, covariance] = autocovariances(values, 1);
  const isUncorrelated = values.length < 300 && covariance < 0.15 * variance;
  if (
    !(memoryRatio(values) > (isNamed || isUncorrelated ? 0.8 : 1.15)) ||
    (values.length < 30 && !isNamed && !isUncorrelated)
  )
    return;
  const times = distinctTimes(time.subarray(0, ROWS_JUDGED).filter((_, row) => !Number.isNaN(all[row])));
  const step = times.length > 2 ? typical(inferClock(times, timeKind).steps) : 1;
  const unit = volatilityOfReturns(values, step) > 1.5 ? "percent" : "decimal";
  const remedy =
    centre === 1
      ? "They are around 1, so subtract 1 in the file and set Returns (--returns decimal)"
      : `If they are, set Returns (--returns ${unit}, or log-${unit})`;
  const message = `The values of ${quoted(name)} look like returns, and not like levels: they scatter about ${centre}, and each has forgotten the last. ${remedy}, which cumulates them into an index.`;
  reading.doubt({ code: "looks-like-returns", column: name, message });
}
