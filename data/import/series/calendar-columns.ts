// A date in several columns: the year, with a month and a day or with a numbered period.
import type { SeriesColumn } from "../../../core/datasets/dataset.ts";
import type { Role } from "../../../core/datasets/read-options.ts";
import { extent } from "../../../core/numerics/math/statistics.ts";
import { isBlank, numbersIn } from "../cells/cells.ts";
import { calendarDay, monthNumber } from "../cells/dates.ts";
import type { GridRow } from "../cells/grid.ts";
import { parsePeriod, periodStart } from "../cells/periods.ts";
import { bestNamed, cellOf, sampleOf, type Column, type Table } from "../cells/table.ts";
import { calendarWords } from "../cells/vocabulary.ts";
import { readCells } from "../tables/number-columns.ts";

function isWithin(table: Table, column: Column | undefined, least: number, greatest: number): column is Column {
  const cells = column ? sampleOf(table, column) : [];
  const values = numbersIn(cells);
  return (
    values.length > 0.9 * cells.length &&
    values.every((value) => Number.isInteger(value) && value >= least && value <= greatest)
  );
}

function holdsPeriods(table: Table, column: Column): boolean {
  const cells = sampleOf(table, column);
  return cells.filter((cell) => parsePeriod(cell) ?? monthNumber(cell.trim()) > 0).length > 0.8 * cells.length;
}

/** In any language, months run from 1 to 12 and start again. */
function cyclesMonths(table: Table, column: Column): boolean {
  const months = numbersIn(table.rows.slice(0, 50).map((row) => cellOf(row, column)));
  return months.length > 12 && months.every((month, i) => i === 0 || month === (months[i - 1] % 12) + 1);
}

export function calendarColumns(table: Table): [Column, Role][] {
  const { columns, headerLine } = table;
  // With no header, a year, a month and a day may still lead each row, after any names.
  const [lead, second, third]: (Column | undefined)[] = columns.slice(columns.findIndex(({ type }) => type !== "text"));
  const isUnnamed = headerLine === 0 && third !== undefined && isWithin(table, second, 1, 12);
  const year = isUnnamed
    ? lead
    : (bestNamed(columns, calendarWords.year) ??
      columns
        .slice(0, -1)
        .find(
          ({ index }) =>
            isWithin(table, columns[index], 1600, 2299) &&
            [holdsPeriods, cyclesMonths].some((holds) => holds(table, columns[index + 1])),
        ));
  if (!isWithin(table, year, 1600, 2299)) return [];
  const [month, period, day] = isUnnamed
    ? isWithin(table, second, 1, 4) && !isWithin(table, third, 1, 31) && new Set(sampleOf(table, year)).size > 1
      ? [undefined, second, undefined]
      : [second, undefined, third !== columns.at(-1) && isWithin(table, third, 1, 31) ? third : undefined]
    : (["month", "period", "day"] as const).map((role) => bestNamed(columns, calendarWords[role]));
  const coded = columns.find(
    (column) => column !== year && (holdsPeriods(table, column) || cyclesMonths(table, column)),
  );
  const parts: [Column | undefined, Role][] = month
    ? [
        [month, "month"],
        [day, "day"],
      ]
    : [[[period, day].find((column) => isWithin(table, column, 1, 366)) ?? coded, "period"]];
  return [[year, "year"], ...parts.filter((part): part is [Column, Role] => part[0] !== undefined)];
}

/** BLS gives each year's average as a thirteenth month, or a fifth quarter. */
export function isYearlyAverage(row: GridRow, period: Column): boolean {
  return /^\s*(M13|Q0?5|S0?3|annual.*)\s*$/i.test(cellOf(row, period));
}

function periodsPerYear(table: Table, column: Column): number {
  if (/q|trim/.test(column.key)) return 4;
  if (/^w|kw/.test(column.key)) return 53;
  const [, greatest] = extent(numbersIn(sampleOf(table, column, 2000)));
  return [1, 2, 4, 12, 53].find((count) => greatest <= count) ?? 366;
}

/** A year that is left blank is that of the row above. */
export function readCalendar(table: Table, year: Column, find: (role: Role) => Column | undefined): SeriesColumn {
  const [month, period, day] = [find("month"), find("period"), find("day")];
  const part = month ?? period;
  const perYear = period && !month ? periodsPerYear(table, period) : 12;
  let current = NaN;
  return readCells(table, year, (text, row) => {
    const [own, date] = [part, day].map((column) => (column ? cellOf(table.rows[row], column).trim() : "1"));
    if (!part || !isBlank(text)) current = isBlank(text) ? NaN : Number(text);
    const [number, count] = Number(own) ? [Number(own), perYear] : (parsePeriod(own) ?? [monthNumber(own), 12]);
    return count === 12 ? calendarDay(current, number, Number(date)) : periodStart(current, number, count);
  });
}
