// One series that is folded into rows, a year or a day to each, is unfolded.
import { DAY, isoDate } from "../../../core/datasets/time.ts";
import { finiteMedian, range } from "../../../core/numerics/math/statistics.ts";
import { isBlank, numberIn, typeOf } from "../cells/cells.ts";
import type { Grid, GridRow } from "../cells/grid.ts";
import { checkCells } from "../cells/limits.ts";
import { periodStart } from "../cells/periods.ts";
import type { Reading } from "../cells/reading.ts";
import { distinctTimes } from "../tables/regularity.ts";
import { periodInYear, periodLabel, timeOfLabel, turned } from "./period-headings.ts";

/** One year to a row, with its months or quarters across. */
export function byYears(grid: Grid, header: number, reading: Reading): Grid | undefined {
  // Under "Year", the numbers 1 to 12 are its months.
  const areNumbered =
    /^years?$/i.test(grid.rows[header].at(0)?.trim() ?? "") &&
    grid.rows[header]
      .slice(1, 14)
      .filter((cell) => Number(cell) > 0)
      .join() === range(1, 13).join();
  const periods = grid.rows[header].map((cell) => periodInYear(areNumbered && Number(cell) > 0 ? `M${cell}` : cell));
  const perYear = [12, 4].find((count) =>
    range(1, count + 1).every((number) => periods.some((own) => own?.[0] === number && own[1] === count)),
  );
  if (!perYear) return undefined;
  const columns = range(0, periods.length)
    .filter((column) => periods[column]?.[1] === perYear)
    .slice(0, perYear);
  const below = grid.rows.slice(header + 1);
  const yearIn = (row: GridRow, column: number): number =>
    Number(/^\s*(?:FY ?)?(\d{4})(?:\.0|年|-01-01)?\s*$/.exec(row.at(column) ?? "")?.[1]);
  const year = range(0, columns[0]).find((column) => below.slice(0, 5).some((row) => yearIn(row, column) > 1600));
  if (year === undefined) return undefined;
  const rows = below.filter((row) => yearIn(row, year) > 1600);
  // Months that run backwards hold no turn of the year.
  const january = columns.slice(0, -1).find((column) => periods[column]?.[0] === 1) ?? 0;
  if (january > columns[0])
    reading.note(
      "The years do not start in January, and each is taken to be named by the calendar year in which it ends.",
    );
  const leads = range(0, columns[0]).filter((column) => column !== year && typeOf(rows[0][column]) === "text");
  const lines = rows.flatMap((row) =>
    columns.flatMap((column) => {
      const time = periodStart(yearIn(row, year) - Number(column < january), periods[column]?.[0] ?? NaN, perYear);
      return Number.isNaN(time) || isBlank(row.at(column) ?? "")
        ? []
        : [[isoDate(time), ...leads.map((lead) => row[lead]), row[column]]];
    }),
  );
  reading.note(
    `Each row is a year, with its ${perYear === 12 ? "months" : "quarters"} across, and they were joined into one series. Other columns are left out, and lines are counted in the joined table.`,
  );
  const names = leads.map((lead) => grid.rows[header][lead]);
  return turned(grid, [["Date", ...names, "Value"], ...lines], grid.rows.slice(0, header));
}

/**
 * Hours follow one another day after day, with no leap at midnight. A curve's months or simulated paths, which are
 * numbered alike, leap there or between columns.
 */
function runsOn(rows: readonly GridRow[], date: number, columns: readonly number[], areNamed: boolean): boolean {
  const some = rows.slice(0, 200);
  const values = some.map((row) =>
    columns.slice(0, 24 * Math.floor(columns.length / 24)).map((column) => numberIn(row.at(column) ?? "")),
  );
  const size = (moves: number[]): number => finiteMedian(moves.map(Math.abs)) ?? NaN;
  const across = size(values.flatMap((day) => day.slice(1).map((value, k) => value - day[k])));
  const down = size(values.slice(1).flatMap((day, i) => day.map((value, k) => value - values[i][k])));
  const leaps = [1, -1].map((way) => size(values.map((day, i) => (values[i + way]?.[0] ?? NaN) - day[day.length - 1])));
  const isDaily = (["day-first", "month-first"] as const).some((order) => {
    const days = distinctTimes(Float64Array.from(some, (row) => timeOfLabel(row[date].trim(), order)));
    return days.filter((day, i) => day - days[i - 1] === DAY).length >= 0.9 * (days.length - 1);
  });
  const hasKeys = new Set(some.map((row) => row[date])).size < some.length;
  return areNamed || (isDaily && !(across > 3 * down) && (hasKeys || !(Math.min(...leaps) > 5 * across)));
}

/** One day to a row, with its hours or half-hours across. */
export function byDays(grid: Grid, header: number, reading: Reading): Grid | undefined {
  const heads = grid.rows[header];
  if (heads.length < 25) return undefined;
  const slots = heads.map((cell) =>
    Number(
      /^\s*(?:h|he|hr|x|(?:.*[ _])?(?:hour|hora|ora|stunde|period)|p)?[ _.]?(\d\d?)(?::00)?h?\s*$/i.exec(cell)?.[1],
    ),
  );
  const first = slots.findIndex(
    (slot, column) => slot <= 1 && range(0, 24).every((k) => slots[column + k] === slot + k),
  );
  const below = grid.rows.slice(header + 1).filter((row) => !row.every(isBlank));
  const date = range(0, first < 0 ? 0 : heads.length).find(
    (column) =>
      Number.isNaN(slots[column]) &&
      (/^date$/i.test(heads[column]) || periodLabel(below.at(0)?.at(column) ?? "") !== undefined),
  );
  const columns = range(0, slots.length).filter(
    (column) => column >= first && slots[column] === slots[first] + column - first,
  );
  if (
    date === undefined ||
    ![24, 25, 48, 50, 96].includes(columns.length) ||
    /tenor|matur|month|year/i.test(heads[date])
  )
    return undefined;
  if (
    !runsOn(
      below.filter((row) => row.length > Math.max(first, date)),
      date,
      columns,
      /hour|hora|stunde|he|:00/i.test(heads[first]),
    )
  )
    return undefined;
  const leads = range(0, first).filter((column) => column !== date && typeOf(below[0][column]) === "text");
  checkCells(below.length * columns.length * (3 + leads.length));
  const lines = below.flatMap((row) =>
    columns.flatMap((column) =>
      isBlank(row.at(column) ?? "")
        ? []
        : [[row.at(date) ?? "", String(slots[column]), ...leads.map((lead) => row[lead]), row[column]]],
    ),
  );
  reading.note(
    "Each row is a day, with its hours across, and they were joined into one series. Other columns are left out, and lines are counted in the joined table.",
  );
  return turned(
    grid,
    [["Date", "Hour", ...leads.map((lead) => heads[lead]), "Value"], ...lines],
    grid.rows.slice(0, header),
  );
}
