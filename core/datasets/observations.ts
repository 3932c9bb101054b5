// From a stored series to the observations that an analysis sees.
import type { Warning } from "../base/result.ts";
import { refuse } from "../base/errors.ts";
import { extent, gathered } from "../numerics/math/statistics.ts";
import { countOf, didYouMean, formatNumber, listOf, quoted } from "../base/text.ts";
import { equalSteps, inferClock, sessionDoubts, type Clock } from "./clock.ts";
import type { Series, SeriesColumn, TimeKind } from "./dataset.ts";
import { doubtsOn, warningOf } from "./doubts.ts";
import { cumulate } from "./returns.ts";
import type { Selection } from "./selection.ts";
import { timeLabel, whenOf } from "./time.ts";
import { describeUnread, mergeUnread, nothingUnread } from "./unread.ts";
import { keptRows, withoutFilledWeekends, type Combined } from "./kept-rows.ts";

export interface Observations {
  /** The column that they come from, and a label that includes any transformation. */
  readonly column: string;
  readonly label: string;
  readonly timeKind: TimeKind;
  readonly times: Float64Array;
  readonly values: Float64Array;
  readonly clock: Clock;
  /** Everything that was left out or assumed. */
  readonly warnings: readonly Warning[];
}

const OF_LEVELS: readonly string[] = ["looks-like-returns", "unadjusted-split"];

/** An exact name, or else the only one that matches without regard to case, in whole or in part. */
export function columnNamed(series: Series, name: string, field: string): SeriesColumn {
  const wanted = name.trim().toLowerCase();
  const tests = [
    (candidate: string): boolean => candidate === name,
    (candidate: string): boolean => candidate.toLowerCase() === wanted,
    (candidate: string): boolean => ` ${candidate.toLowerCase()} `.replace(/[,()/]/g, " ").includes(` ${wanted} `),
  ];
  const matches = tests.map((test) => series.columns.filter((column) => test(column.name)));
  const match = matches.find((found) => found.length === 1);
  if (match) return match[0];
  const names = series.columns.map((column) => column.name);
  const several = matches[2].map((column) => quoted(column.name));
  const message =
    several.length > 1
      ? `${quoted(name)} fits several columns. Choose ${listOf(several, "or")}.`
      : `There is no numeric column ${quoted(name)}.${didYouMean(name, names)} The file has ${listOf(names.map(quoted))}.`;
  refuse(field, message, "unknown-column");
}

/** Refuses values at or below zero on behalf of `subject`. */
export function requirePositive(
  { values, times, timeKind }: Pick<Observations, "values" | "times" | "timeKind">,
  { subject, remedy, field }: { subject: string; remedy: string; field: string },
): void {
  const first = values.findIndex((value) => value <= 0);
  if (first < 0) return;
  const count = values.filter((value) => value <= 0).length;
  const message =
    `${subject} needs positive values, but ${countOf(count, "value is", "values are")} zero or below, the first ` +
    `${whenOf(times[first], timeKind)}. ${remedy}, shift the series up by more than ` +
    `${formatNumber(Math.abs(extent(values)[0]))}, or choose another date range.`;
  refuse(field, message, "outside-domain");
}

/** Under `returns`, the first column that looks like them. */
function defaultColumnFor({ defaultColumn, doubts = [] }: Series, { returns }: Selection): string {
  const columns = doubts.filter(({ code }) => returns && code === "looks-like-returns").map(({ column }) => column);
  return columns.includes(defaultColumn) ? defaultColumn : (columns.at(0) ?? defaultColumn);
}

function combine(series: Series, { column = series.defaultColumn, minus, over }: Selection): Combined {
  const first = columnNamed(series, column, "data.column");
  if (minus !== undefined && over !== undefined) refuse("data.over", "Choose a spread or a ratio, not both.");
  const other = minus ?? over;
  if (other === undefined) return { label: first.name, columns: [first], values: first.values };
  const second = columnNamed(series, other, minus === undefined ? "data.over" : "data.minus");
  const values = first.values.map((x, i) => (minus === undefined ? x / second.values[i] : x - second.values[i]));
  return { label: `${first.name} ${minus === undefined ? "÷" : "−"} ${second.name}`, columns: [first, second], values };
}

export function selectObservations(series: Series, selection: Selection, fewest: number): Observations {
  const { timeKind } = series;
  const { scale = 1, shift = 0 } = selection;
  const source = combine(series, { ...selection, column: selection.column ?? defaultColumnFor(series, selection) });
  const warnings: Warning[] = [];
  const unread = mergeUnread([series.unread, ...source.columns.map((column) => column.unread)]);
  if (unread.count > 0) {
    const message = `${describeUnread(unread)}. Those rows are left out; correct the file to include them.`;
    warnings.push({ code: "unread-cells", message });
  }
  const { returns, resample } = selection;
  const kept = keptRows(series, source, returns ? { ...selection, resample: undefined } : selection, warnings);
  const rows = returns ? kept : withoutFilledWeekends(series, source, selection, kept, warnings);
  if (rows.length < fewest) {
    const span = `${timeLabel(series.time[0], timeKind)} to ${timeLabel(series.time[series.time.length - 1], timeKind)}`;
    const message = `${source.label} has ${countOf(rows.length, "usable observation")}, and at least ${fewest} are needed. The file runs from ${span}: widen the range or use a longer series.`;
    refuse(selection.from === undefined ? "data.column" : "data.from", message, "too-few-observations");
  }
  const times = Float64Array.from(rows, (row) => series.time[row]);
  const names = source.columns.map(({ name }) => name);
  const doubts = doubtsOn(series.doubts ?? [], names, times[0], times[times.length - 1]);
  // Returns are expected to look like returns, and their size changes by any factor from row to row.
  warnings.unshift(...doubts.filter(({ code }) => !(returns && OF_LEVELS.includes(code))).map(warningOf));
  if (returns) {
    const { time, ...index } = cumulate(times, gathered(source.values, rows), timeKind, returns);
    const column = { name: `${source.label}, cumulated`, values: index.values, unread: nothingUnread };
    const levels: Series = {
      ...series,
      time,
      columns: [column],
      defaultColumn: column.name,
      unread: nothingUnread,
      doubts: index.doubts,
    };
    const { log, dt } = selection;
    const own = selectObservations(levels, { resample, scale, shift, log, dt }, fewest);
    return { ...own, column: names[0], warnings: [...warnings, ...own.warnings] };
  }
  let values = Float64Array.from(rows, (row) => scale * source.values[row] + shift);
  let label = source.columns.length > 1 && scale !== 1 ? `(${source.label})` : source.label;
  if (scale !== 1) label = `${formatNumber(scale)} × ${label}`;
  if (shift !== 0) label = `${label} ${shift < 0 ? "−" : "+"} ${formatNumber(Math.abs(shift))}`;
  if (selection.log) {
    requirePositive({ values, times, timeKind }, { subject: "The logarithm", remedy: "Use levels", field: "data.log" });
    values = values.map(Math.log);
    label = `log(${label})`;
  }
  if (values.every((value) => value === values[0])) {
    const message = `${label} is constant at ${formatNumber(values[0])}, so there is nothing to fit. Choose another column or range.`;
    refuse("data.column", message, "constant-series");
  }
  const clock = selection.dt === undefined ? inferClock(times, timeKind) : equalSteps(times.length, selection.dt);
  if (clock.kind === "assumed") {
    warnings.push({ code: "assumed-step", message: `${clock.description} Set the step (dt) if that is wrong.` });
  }
  warnings.push(...sessionDoubts(times, clock));
  return { column: names[0], label, timeKind, times, values, clock, warnings };
}
