// Which columns of a series hold the time, and which the values.
import type { Role } from "../../../core/datasets/read-options.ts";
import { MINUTE } from "../../../core/datasets/time.ts";
import { filledCells, numbersIn } from "../cells/cells.ts";
import { parseTimeOfDay } from "../cells/dates.ts";
import { bestNamed, cellOf, sampleOf, type Column, type Table } from "../cells/table.ts";
import {
  calendarWords,
  counterWords,
  dateWords,
  elapsedWords,
  identifierWords,
  priceWords,
  volumeWords,
} from "../cells/vocabulary.ts";
import { calendarColumns } from "./calendar-columns.ts";
import { clockColumns } from "./clock-columns.ts";
import { rivalCodings } from "./time-coding.ts";

const FEWEST_UNNAMED: number = 30;

type Assigned = [Column, Role][];

function isMonotone(values: readonly number[], allowsTies: boolean = false): boolean {
  const runs = (sign: number): boolean =>
    values.every((value, i) => i === 0 || sign * (value - values[i - 1]) > (allowsTies ? -Number.MIN_VALUE : 0));
  return [1, -1].some(runs) && (values.length < 2 || values[0] !== values.at(-1));
}

/** The steps between the first few values, if they are all alike. */
export function evenStep(table: Table, column: Column): number | undefined {
  const values = numbersIn(table.rows.slice(0, 50).map((row) => cellOf(row, column)));
  const step = values[1] - values[0];
  const even = values.every((value, i) => i === 0 || Math.abs(value - values[i - 1] - step) <= 0.02 * step);
  return values.length > 2 && step > 0 && even ? step : undefined;
}

/** A column such as the day of the download, or a contract's expiry, hardly changes and so times no row. */
function changing(table: Table, columns: readonly Column[]): Column[] {
  const counts = columns.map((column) => new Set(sampleOf(table, column)).size);
  const most = Math.max(...counts);
  return columns.filter((_, i) => counts[i] > most / 10 && (counts[i] > 1 || most === 1));
}

/** Of a day's date and a moment in it, the moment says more. */
function bestDated(table: Table, columns: readonly Column[]): Column | undefined {
  const distinct = (column: Column): number => new Set(table.rows.slice(0, 200).map((row) => cellOf(row, column))).size;
  const named = bestNamed(columns, dateWords) ?? columns.at(0);
  const isFiner = (column: Column): boolean =>
    named !== undefined &&
    distinct(column) > 2 * distinct(named) &&
    sampleOf(table, column).every((cell) => cell.includes(":"));
  return columns.find(isFiner) ?? named;
}

/** A date column with values after it starts a series if it repeats the first's name, names its values, or stands apart. */
function startsSeries({ columns }: Table, { key, index }: Column, first: Column): boolean {
  const [before, next] = [index > 0 ? columns[index - 1] : undefined, columns.at(index + 1)];
  const standsApart = before?.type === "empty" && before.label === "";
  return (
    next?.type === "number" && (key === first.key || standsApart || (next.key.length > 2 && key.includes(next.key)))
  );
}

function withClocks(table: Table, dates: Assigned): Assigned {
  const clocks = clockColumns(
    table,
    dates.map(([column]) => column),
  );
  return [...dates, ...clocks.map((column): [Column, Role] => [column, "timeOfDay"])];
}

/** Under a name that says nothing, only even compact dates, or epoch times that are even or on whole minutes, are times. */
function isPlainlyTime(table: Table, column: Column): boolean {
  const isShort = /^(t|ts|tm|x)?$/.test(column.key);
  const best = isShort || table.rows.length >= FEWEST_UNNAMED ? rivalCodings(table, column).at(0) : undefined;
  if (!best || !/epoch|compact/.test(best.coding)) return false;
  const count = new Set(best.times).size;
  const onMinutes = isShort && best.coding === "epoch" && count > 5 && best.times.every((time) => time % MINUTE === 0);
  return onMinutes || (isShort ? best.score > 0.8 && count > 1 : best.score > 0.95 && count > FEWEST_UNNAMED / 2);
}

/** The first column of numbers, unless its name says that it is a value. */
function leadOf(numeric: readonly Column[]): Column | undefined {
  const key = numeric.at(0)?.key ?? "";
  const isValue = [priceWords, identifierWords, volumeWords].some((words) => words.has(key)) && !counterWords.has(key);
  return numeric.length > 1 && !isValue ? numeric[0] : undefined;
}

/** With no calendar: a clock that runs on, years from a start, or a count of steps. */
function undatedColumns(table: Table, numeric: readonly Column[]): Assigned {
  const lead = leadOf(numeric);
  const leads = lead ? numbersIn(sampleOf(table, lead)) : [];
  const clocks = withClocks(table, []);
  const readings =
    clocks.length === 0 ? [] : sampleOf(table, clocks[0][0]).map((cell) => parseTimeOfDay(cell)?.wall ?? Number(cell));
  if (isMonotone(readings, true) && clocks.length > 0 && (clocks.length > 1 || clocks[0][0].type !== "number"))
    return clocks;
  const inYears =
    lead && dateWords.has(lead.key) && isMonotone(leads) && leads.every((year) => year > 1600 && year < 2300);
  const elapsed = numeric.length > 1 ? (bestNamed(numeric, elapsedWords) ?? (inYears ? lead : undefined)) : undefined;
  if (elapsed) return [[elapsed, "elapsed"]];
  if (!lead || !isMonotone(leads)) return [];
  const step = evenStep(table, lead);
  if (step === 1 || counterWords.has(lead.key)) return [[lead, "time"]];
  return step !== undefined || lead.label === "" ? [[lead, "elapsed"]] : [];
}

/** A yearly table may stand beside a quarterly one, with an empty column between them. */
function startsYearlyTable(table: Table, column: Column, time: Column): boolean {
  const between = table.columns.slice(Math.min(column.index, time.index), Math.max(column.index, time.index));
  const isApart = time.type === "date" && column.type === "number" && between.some(({ type }) => type === "empty");
  const years = isApart ? numbersIn(sampleOf(table, column)) : [];
  return isApart && evenStep(table, column) === 1 && years.every((year) => year > 1600 && year < 2300);
}

function timeColumns(table: Table): Assigned {
  const dated = table.columns.filter((column) => column.type === "date");
  const numeric = table.columns.filter((column) => column.type === "number");
  const runsOn = (values: readonly number[]): boolean => isMonotone(values, new Set(values).size > values.length / 4);
  const codings = numeric.flatMap((column) => {
    const isNamed = dateWords.has(column.key) || calendarWords.month.has(column.key);
    const isLead = column === leadOf(numeric) && runsOn(numbersIn(sampleOf(table, column)));
    const mayBeTime = isNamed || isLead || (dated.length === 0 && isPlainlyTime(table, column));
    return mayBeTime
      ? rivalCodings(table, column)
          .slice(0, 1)
          .map(({ coding }) => ({ column, coding }))
      : [];
  });
  const coded = codings.filter(({ coding }) => coding !== "year").map(({ column }) => column);
  const live = changing(table, [...dated, ...coded]);
  const [liveDates, liveCodes] = [dated, coded].map((columns) => columns.filter((column) => live.includes(column)));
  const time = bestDated(table, liveDates) ?? bestNamed(liveCodes, dateWords) ?? liveCodes.at(0);
  const twins = table.columns.filter(
    (column) =>
      time && (column.type === "date" ? startsSeries(table, column, time) : startsYearlyTable(table, column, time)),
  );
  if (twins.length > 1) return twins.map((column) => [column, "time"]);
  const calendar = calendarColumns(table);
  // A date of release may be the same in every row, or be given only in the latest.
  const isRelease = (column: Column): boolean =>
    new Set(sampleOf(table, column)).size === 1 ||
    filledCells(table.rows.map((row) => cellOf(row, column))).length < table.rows.length / 2;
  if (time && !(calendar.length > 0 && isRelease(time))) {
    const hasClock = new Set(sampleOf(table, time).map((cell) => /\d:\d\d/.exec(cell)?.[0])).size > 2;
    return hasClock ? [[time, "time"]] : withClocks(table, [[time, "time"]]);
  }
  if (calendar.length > 0) return calendar.some(([, role]) => role === "day") ? withClocks(table, calendar) : calendar;
  if (codings.length > 0) return [[codings[0].column, "time"]];
  return undatedColumns(table, numeric);
}

/** Keys are found later, from the times as they were read. */
export function guessSeriesRoles(table: Table): Role[] {
  const assigned = new Map(timeColumns(table));
  return table.columns.map((column) => {
    const isRowNumber =
      column.index === 0 &&
      (column.label === "" || counterWords.has(column.key)) &&
      assigned.size > 0 &&
      evenStep(table, column) === 1;
    const holdsValues = (column.type === "number" && !isRowNumber) || (column.type === "empty" && column.label !== "");
    return assigned.get(column) ?? (holdsValues ? "value" : "ignore");
  });
}
