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
import { DAY, HOUR, monthOf, parseIso, startOfDay, timeLabel, weekdayOf, whenOf } from "./time.ts";
import { describeUnread, mergeUnread, nothingUnread } from "./unread.ts";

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

export const periodOf: Record<NonNullable<Selection["resample"]>, (time: number) => number> = {
  hour: (time) => Math.floor(time / HOUR),
  day: (time) => Math.floor(time / DAY),
  week: (time) => Math.floor((time / DAY + 3) / 7),
  month: monthOf,
  quarter: (time) => Math.floor(monthOf(time) / 3),
  year: (time) => Math.floor(monthOf(time) / 12),
};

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

function isDated({ timeKind }: Series): boolean {
  return timeKind === "date" || timeKind === "moment";
}

function boundOf(series: Series, bound: string | number | undefined, end: "from" | "to"): number {
  if (bound === undefined) return end === "from" ? -Infinity : Infinity;
  const time = isDated(series) ? parseIso(String(bound)) : Number(bound);
  if (Number.isNaN(time)) {
    const expected = isDated(series) ? "a date such as 2024-01-31" : "a number, since this series has no dates";
    refuse(`data.${end}`, `${quoted(String(bound))} must be ${expected}.`, "bad-range");
  }
  const wholeDay = end === "to" && isDated(series) && String(bound).length === "2024-01-31".length;
  return wholeDay ? time + DAY - 1 : time;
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

interface Combined {
  readonly label: string;
  readonly columns: readonly SeriesColumn[];
  readonly values: Float64Array;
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

function keptRows(series: Series, source: Combined, selection: Selection, warnings: Warning[]): number[] {
  const { time, timeKind } = series;
  const [from, to] = [boundOf(series, selection.from, "from"), boundOf(series, selection.to, "to")];
  if (selection.resample && !isDated(series))
    refuse("data.resample", "Resampling needs dates, and this series has none. Turn it off.");
  const period = selection.resample ? periodOf[selection.resample] : (moment: number): number => moment;
  const rows: number[] = [];
  const missing: number[] = [];
  const repeats: number[] = [];
  for (let row = 0; row < time.length; row++) {
    if (time[row] < from || time[row] > to) continue;
    if (!Number.isFinite(source.values[row])) {
      missing.push(row);
      continue;
    }
    const previous = rows.at(-1);
    if (previous !== undefined && time[previous] === time[row]) repeats.push(row);
    if (previous !== undefined && period(time[previous]) === period(time[row])) rows.pop();
    rows.push(row);
  }
  const first = (list: number[]): string => `the first ${whenOf(time[list[0]], timeKind)}`;
  if (missing.length > 0) {
    const message = `${countOf(missing.length, "row")} with no value for ${source.label} ${missing.length > 1 ? "were" : "was"} left out, ${first(missing)}.`;
    warnings.push({ code: "missing-values", message });
  }
  if (repeats.length > 0) {
    const message = `${countOf(repeats.length, "row repeats", "rows repeat")} a time, ${first(repeats)}. The last row of each time is used.`;
    warnings.push({ code: "repeated-times", message });
  }
  return rows;
}

/**
 * Without the Saturdays and Sundays of a daily file that only repeat the day before: nearly all of them must, and far
 * more often than other days do. A step that is given in calendar days counts on those rows, so it keeps them.
 */
function withoutFilledWeekends(
  series: Series,
  { values }: Combined,
  { dt = 1 }: Selection,
  rows: number[],
  warnings: Warning[],
): number[] {
  const { time, timeKind } = series;
  if (!isDated(series) || dt < 1 / 300) return rows;
  const [weekend, weekday] = [0, 1].map(() => ({ days: 0, repeats: new Set<number>() }));
  for (let i = 1; i < rows.length; i++) {
    const gap = startOfDay(time[rows[i]]) - startOfDay(time[rows[i - 1]]);
    if (gap === 0) return rows;
    if (gap > DAY) continue;
    const kind = weekdayOf(time[rows[i]]) % 6 === 0 ? weekend : weekday;
    kind.days++;
    if (values[rows[i]] === values[rows[i - 1]]) kind.repeats.add(rows[i]);
  }
  const [filled, usual] = [weekend, weekday].map(({ days, repeats }) => repeats.size / days);
  const count = weekend.repeats.size;
  if (!(count >= 4 && 1 - filled <= (1 - usual) / 10 && usual ** count < 1e-3)) return rows;
  const [first] = weekend.repeats;
  const message = `${countOf(count, "weekend row")} that only repeat the day before were left out, the first ${whenOf(time[first], timeKind)}. Holidays that are filled in the same way stay, as moves of zero.`;
  warnings.push({ code: "filled-weekends", message });
  return rows.filter((row) => !weekend.repeats.has(row));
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
