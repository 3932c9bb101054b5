// Which rows of a series an analysis uses, with a warning for those that it leaves out.
import type { Warning } from "../base/result.ts";
import { refuse } from "../base/errors.ts";
import { countOf, quoted } from "../base/text.ts";
import type { Series, SeriesColumn } from "./dataset.ts";
import type { Selection } from "./selection.ts";
import { DAY, HOUR, monthOf, parseIso, startOfDay, weekdayOf, whenOf } from "./time.ts";

export const periodOf: Record<NonNullable<Selection["resample"]>, (time: number) => number> = {
  hour: (time) => Math.floor(time / HOUR),
  day: (time) => Math.floor(time / DAY),
  week: (time) => Math.floor((time / DAY + 3) / 7),
  month: monthOf,
  quarter: (time) => Math.floor(monthOf(time) / 3),
  year: (time) => Math.floor(monthOf(time) / 12),
};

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

export interface Combined {
  readonly label: string;
  readonly columns: readonly SeriesColumn[];
  readonly values: Float64Array;
}

export function keptRows(series: Series, source: Combined, selection: Selection, warnings: Warning[]): number[] {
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
export function withoutFilledWeekends(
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
