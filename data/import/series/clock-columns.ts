// The time of day in columns of its own: a clock time, a numbered hour or slot, or hours, minutes and seconds.
import type { SeriesColumn } from "../../../core/datasets/dataset.ts";
import { DAY, HOUR, MINUTE } from "../../../core/datasets/time.ts";
import { extent, frequencies } from "../../../core/numerics/math/statistics.ts";
import { quoted } from "../../../core/base/text.ts";
import { parseTimeOfDay } from "../cells/dates.ts";
import type { Reading } from "../cells/reading.ts";
import { cellOf, sampleOf, type Column, type Table } from "../cells/table.ts";
import { clockWords, timeOfDayWords } from "../cells/vocabulary.ts";
import { readCells, readNumbers } from "../tables/number-columns.ts";

/** Hours, half-hours, quarter-hours, ten and five minutes. */
const SLOTS_IN_A_DAY: readonly number[] = [24, 48, 96, 144, 288];
/** Nord Pool's "00 - 01". */
const HOUR_RANGE: RegExp = /^\s*(\d\d)\s*[-–]\s*\d\d\s*$/;
const HOUR_ENDING: RegExp = /^(he|hourend(ing|ed)?)$/;
const ROWS_EXAMINED: number = 1200;

function holdsCounts(table: Table, column: Column, most: number): boolean {
  return (
    column.type === "number" &&
    sampleOf(table, column).every((cell) => /^\s*\d{1,6}(\.0)?\s*$/.test(cell) && Number(cell) <= most)
  );
}

/** Whatever its name: it counts through a whole day's slots while the date stands still. */
function countsSlots(table: Table, column: Column, dates: readonly Column[]): boolean {
  if (!holdsCounts(table, column, 300)) return false;
  const rows = table.rows.slice(0, ROWS_EXAMINED);
  const days = rows.map((row) => dates.map((date) => cellOf(row, date)).join());
  const slots = rows.map((row) => Number(cellOf(row, column)));
  const [[perDay]] = frequencies(frequencies(days).map(([, count]) => count));
  const steps = slots.filter((slot, i) => days[i] === days[i - 1] && Math.abs(slot - slots[i - 1]) === 1);
  return SLOTS_IN_A_DAY.includes(perDay) && steps.length > 0.9 * rows.length;
}

/** The coarsest first. `dates` are the columns that give the day. */
export function clockColumns(table: Table, dates: readonly Column[]): Column[] {
  const free = table.columns.filter((column) => !dates.includes(column) && new Set(sampleOf(table, column)).size > 0);
  const clock = free.find(
    (column) =>
      column.type === "time of day" ||
      (column.type === "text" && sampleOf(table, column).every((cell) => HOUR_RANGE.test(cell))) ||
      (timeOfDayWords.has(column.key) && !clockWords.hour.has(column.key) && holdsCounts(table, column, 240_000)),
  );
  const named = (unit: keyof typeof clockWords, most: number): Column[] =>
    free
      .filter((column) => column !== clock && clockWords[unit].has(column.key) && holdsCounts(table, column, most))
      .slice(0, 1);
  if (clock)
    return [clock, ...(sampleOf(table, clock).every((cell) => /:00(:00)?\s*$/.test(cell)) ? named("slot", 12) : [])];
  // An hour divides a day only where a day has several rows.
  const days = table.rows.slice(0, ROWS_EXAMINED).map((row) => dates.map((date) => cellOf(row, date)).join());
  if (new Set(days).size > days.length / 2) return [];
  const hour = named("hour", 240_000);
  if (hour.length > 0) {
    const minute = named("minute", 59);
    return [...hour, ...(minute.length > 0 ? [...minute, ...named("second", 60)] : named("slot", 12))];
  }
  if (dates.length === 0) return [];
  const isWithinDay = (column: Column): boolean => extent(sampleOf(table, column).map(Number))[1] >= 23;
  return [
    ...named("slot", 300).filter(isWithinDay),
    ...free.filter((column) => countsSlots(table, column, dates)),
  ].slice(0, 1);
}

/** Slot 1 starts at midnight. Hours that cover only part of the day, such as 9 to 16, are clock hours. */
function fromNumbers(column: Column, values: Float64Array, reading: Reading): (value: number) => number {
  const [least, greatest] = extent(values);
  const isDense = greatest <= 300 && new Set(values).size > (greatest - least) / 2;
  if (greatest > 25 && !isDense) {
    // 930 is half past nine, and so is 93000 in a column with seconds.
    const scale = greatest > 2400 ? 1 : 100;
    return (value) => {
      const digits = value * scale;
      return Math.floor(digits / 1e4) * HOUR + (Math.floor(digits / 100) % 100) * MINUTE + (digits % 100) * 1000;
    };
  }
  // A day on which the clocks go back has an hour more.
  const slots = SLOTS_IN_A_DAY.find((count) => greatest <= (count * 25) / 24) ?? greatest;
  const first = least > 0 && (greatest >= 24 || HOUR_ENDING.test(column.key)) ? 1 : 0;
  reading.note(
    `${quoted(column.name)} numbers the ${slots === 24 ? "hours" : `${(24 * 60) / slots}-minute slots`} of each day. Number ${first} starts at midnight.`,
  );
  return (value) => ((value - first) * DAY) / slots;
}

/** A column after the first divides its hour: into minutes and seconds, or into numbered parts. */
function withinHour({ key }: Column, values: Float64Array): (value: number) => number {
  const [least, greatest] = extent(values);
  if (clockWords.second.has(key)) return (value) => value * 1000;
  return clockWords.minute.has(key) || greatest > 12
    ? (value): number => value * MINUTE
    : (value): number => ((value - least) * HOUR) / (greatest - least + 1);
}

/** Each in milliseconds, to be added to the day. */
export function readClocks(table: Table, columns: readonly Column[], reading: Reading): SeriesColumn[] {
  const depth = ({ key }: Column): number =>
    clockWords.second.has(key) ? 3 : clockWords.minute.has(key) ? 2 : Number(clockWords.slot.has(key));
  return columns
    .toSorted((a, b) => depth(a) - depth(b))
    .map((column, i) => {
      if (column.type !== "number") {
        // An hour is timed by its start, whether it is numbered or named by its end.
        const early = HOUR_ENDING.test(column.key) ? HOUR : 0;
        if (early > 0) reading.note(`${quoted(column.name)} names the end of each hour, which is timed by its start.`);
        return readCells(table, column, (text) => {
          const stamp = parseTimeOfDay(text.replace(HOUR_RANGE, "$1:00"));
          return stamp ? stamp.wall - stamp.offset - early : NaN;
        });
      }
      const read = readNumbers(table, column, reading);
      return {
        ...read,
        values: read.values.map(i === 0 ? fromNumbers(column, read.values, reading) : withinHour(column, read.values)),
      };
    });
}
