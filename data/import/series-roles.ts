// Which columns of a series hold the time, and which the values.
import type { Role } from "../../core/datasets/read-options.ts";
import { parseNumber } from "./numbers.ts";
import { cellOf, sampleOf, type Column, type Table } from "./find-table.ts";
import { codingOf } from "./time-columns.ts";
import {
  calendarWords,
  counterWords,
  dateWords,
  elapsedWords,
  priceWords,
  timeOfDayWords,
  type Words,
} from "./vocabulary.ts";

/** The column whose name stands earliest among `words`. */
export function bestNamed(columns: readonly Column[], words: Words): Column | undefined {
  const ranks = columns.map((column) => words.rank(column.key));
  const best = Math.min(...ranks);
  return best < Infinity ? columns[ranks.indexOf(best)] : undefined;
}

function numbersIn(cells: readonly string[]): number[] {
  return cells.map((cell) => parseNumber(cell, cell.includes(".") ? "." : ",")).filter(Number.isFinite);
}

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
  const parts = (["year", "month", "day"] as const).map((role): [Column | undefined, Role] => [
    bestNamed(table.columns, calendarWords[role]),
    role,
  ]);
  const [year] = parts[0];
  const years = year ? numbersIn(sampleOf(table, year)) : [];
  if (years.length === 0 || !years.every((value) => Number.isInteger(value) && value >= 1600 && value < 2300))
    return [];
  return parts.flatMap(([column, role]) => (column ? [[column, role] as [Column, Role]] : []));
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
    const others = table.columns.filter((column) => column !== time);
    const isClock = (column: Column): boolean =>
      column.type === "time of day" ||
      (timeOfDayWords.has(column.key) &&
        sampleOf(table, column).every((cell) => /^\s*\d{1,6}\s*$/.test(cell)) &&
        column.type === "number");
    const clock = others.find(isClock);
    return clock
      ? [
          [time, "time"],
          [clock, "timeOfDay"],
        ]
      : [[time, "time"]];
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
  const distinct = new Set(table.rows.map(timeOf)).size;
  if (distinct > 0.75 * table.rows.length) return undefined;
  return texts.find((column) => {
    const keys = new Set(table.rows.map((row) => cellOf(row, column))).size;
    return (
      keys <= Math.min(1000, table.rows.length / 2) &&
      new Set(table.rows.map((row) => timeOf(row) + cellOf(row, column))).size > 0.99 * table.rows.length
    );
  });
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
