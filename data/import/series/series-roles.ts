// Which columns of a series hold the time, and which the values.
import type { Role } from "../../../core/datasets/read-options.ts";
import type { GridRow } from "../cells/grid.ts";
import { numbersIn } from "../cells/cells.ts";
import { bestNamed, cellOf, sampleOf, type Column, type Table } from "../cells/table.ts";
import { codingOf } from "../tables/time-columns.ts";
import {
  calendarWords,
  counterWords,
  dateWords,
  elapsedWords,
  priceWords,
  timeOfDayWords,
} from "../cells/vocabulary.ts";

function isMonotone(values: readonly number[]): boolean {
  return [1, -1].some((sign) => values.every((value, i) => i === 0 || sign * (value - values[i - 1]) > 0));
}

/** The steps between the first few values, if they are all alike. */
function evenStep(table: Table, column: Column): number | undefined {
  const values = numbersIn(table.rows.slice(0, 50).map((row) => cellOf(row, column)));
  const step = values[1] - values[0];
  const even = values.every((value, i) => i === 0 || Math.abs(value - values[i - 1] - step) <= 0.02 * step);
  return values.length > 2 && step > 0 && even ? step : undefined;
}

function calendarColumns(table: Table): [Column, Role][] {
  const year = bestNamed(table.columns, calendarWords.year);
  const years = year ? numbersIn(sampleOf(table, year)) : [];
  if (years.length === 0 || !years.every((value) => Number.isInteger(value) && value >= 1600 && value < 2300))
    return [];
  return (["year", "month", "day"] as const).flatMap((role): [Column, Role][] => {
    const column = bestNamed(table.columns, calendarWords[role]);
    return column ? [[column, role]] : [];
  });
}

/** The time of day, as 09:30 or as 930 under a name that says so. */
function isClock(table: Table, column: Column): boolean {
  if (column.type !== "number") return column.type === "time of day";
  return timeOfDayWords.has(column.key) && sampleOf(table, column).every((cell) => /^\s*\d{1,6}\s*$/.test(cell));
}

function timeColumns(table: Table): [Column, Role][] {
  const dated = table.columns.filter((column) => column.type === "date");
  const numeric = table.columns.filter((column) => column.type === "number");
  const lead = numeric.length > 1 && !priceWords.has(numeric[0].key) ? numeric[0] : undefined;
  const leadMoves = lead !== undefined && isMonotone(numbersIn(sampleOf(table, lead)));
  const coded = numeric.filter(
    (column) => (dateWords.has(column.key) || (column === lead && leadMoves)) && codingOf(table, column),
  );
  const time = bestNamed(dated, dateWords) ?? dated.at(0) ?? bestNamed(coded, dateWords) ?? coded.at(0);
  // A date column that repeats its name, with values after it, starts another series.
  const twins = dated.filter(({ key, index }) => key === time?.key && table.columns.at(index + 1)?.type === "number");
  if (twins.length > 1) return twins.map((column) => [column, "time"]);
  if (time) {
    const clock = table.columns.find((column) => column !== time && isClock(table, column));
    const dates: [Column, Role] = [time, "time"];
    return clock ? [dates, [clock, "timeOfDay"]] : [dates];
  }
  const calendar = calendarColumns(table);
  if (calendar.length > 0) return calendar;
  const elapsed = numeric.length > 1 ? bestNamed(numeric, elapsedWords) : undefined;
  if (elapsed) return [[elapsed, "elapsed"]];
  if (!lead || !leadMoves) return [];
  const step = evenStep(table, lead);
  if (step === 1 || counterWords.has(lead.key)) return [[lead, "time"]];
  return step !== undefined || lead.label === "" ? [[lead, "elapsed"]] : [];
}

/** In a long table, a text column says which series each row belongs to. */
function keyColumn(table: Table, times: readonly Column[]): Column | undefined {
  if (times.length === 0) return undefined;
  const timeOf = (row: readonly string[]): string => times.map((column) => cellOf(row, column)).join();
  const texts = table.columns.filter((column) => column.type === "text" && new Set(sampleOf(table, column)).size > 1);
  if (texts.length === 0) return undefined;
  const { length } = table.rows;
  const distinct = (keyOf: (row: GridRow) => string): number => new Set(table.rows.map(keyOf)).size;
  if (distinct(timeOf) > 0.75 * length) return undefined;
  return texts.find(
    (column) =>
      distinct((row) => cellOf(row, column)) <= Math.min(1000, length / 2) &&
      distinct((row) => timeOf(row) + cellOf(row, column)) > 0.99 * length,
  );
}

export function guessSeriesRoles(table: Table): Role[] {
  const assigned = new Map(timeColumns(table));
  const key = keyColumn(table, [...assigned.keys()]);
  if (key) assigned.set(key, "key");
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
