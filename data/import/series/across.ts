// Tables whose time runs across the top are turned, so that it runs down.
import { isoDate } from "../../../core/datasets/time.ts";
import { range } from "../../../core/numerics/math/statistics.ts";
import { countOf } from "../../../core/base/text.ts";
import { filledCells, isBlank, isMissing, typeOf } from "../cells/cells.ts";
import type { Grid, GridRow } from "../cells/grid.ts";
import { checkSeriesCount } from "../cells/limits.ts";
import { periodStart } from "../cells/periods.ts";
import type { Reading } from "../cells/reading.ts";
import { keyOf, optionWords } from "../cells/vocabulary.ts";
import { regularityOf } from "../tables/regularity.ts";
import { keyText } from "./keys.ts";
import { byDays, byYears } from "./folded.ts";
import { periodInYear, periodLabel, timeOfLabel, turned, YEAR_LABEL } from "./period-headings.ts";

const [FEWEST_PERIODS, LOWEST_HEADER]: readonly number[] = [5, 40];
/** Eurostat writes a flag after a value, as in "1.5 p" or ": c". */
const withoutFlag = (cell: string | undefined): string =>
  (cell ?? "").replace(/^\s*(-?[\d.]+|:) @?[a-zA-Z]{0,3}\s*$/, "$1");
const holdsValue = (cell: string | undefined): boolean => typeOf(withoutFlag(cell)) === "number";

/** A file may mix years, quarters and months in one row. The commonest form is read. */
function periodColumns(row: GridRow): number[] {
  if (row.length < FEWEST_PERIODS || row.filter((cell) => /\d/.test(cell)).length < FEWEST_PERIODS) return [];
  const all = range(0, row.length).filter((column) => periodLabel(row[column]) !== undefined);
  const formOf = (column: number): string =>
    YEAR_LABEL.test(row[column].trim()) ? "year" : /Q\d|\dQ/i.test(row[column]) ? "quarter" : "other";
  const [columns = []] = [...Map.groupBy(all, formOf).values()].sort((a, b) => b.length - a.length);
  if (columns.length < FEWEST_PERIODS || all.length < 0.5 * filledCells(row).length) return [];
  const isRegular = (["day-first", "month-first"] as const).some((order) => {
    const times = Float64Array.from(columns, (column) => timeOfLabel(periodLabel(row[column]) ?? "", order));
    const isYearly =
      formOf(columns[0]) !== "year" || Math.abs(times[times.length - 1] - times[0]) / columns.length < 1.8e11;
    return new Set(times).size === times.length && isYearly && regularityOf(times) > 0.7;
  });
  return isRegular ? columns : [];
}

/** The fewest columns on the left that tell the rows apart. */
function namesOf(rows: readonly GridRow[], leads: readonly number[]): string[] {
  const by = (columns: readonly number[]): string[] =>
    rows.map((row) => [...new Set(columns.map((column) => keyText(row.at(column) ?? "")))].join(" ").trim());
  const distinct = (columns: readonly number[]): number => new Set(by(columns)).size;
  const worded = leads.filter((column) => rows.some((row) => typeOf(row.at(column) ?? "") === "text"));
  // A column of figures may tell the rows apart, but it names none of them.
  const naming = leads.filter(
    (column) => worded.includes(column) || rows.every((row) => /^\s*\d*\s*$/.test(row.at(column) ?? "")),
  );
  const single = [...worded, ...naming].find((column) => distinct([column]) === rows.length);
  const chosen =
    single === undefined
      ? naming.reduce<number[]>(
          (kept, column) => (distinct([...kept, column]) > distinct(kept) ? [...kept, column] : kept),
          [],
        )
      : [single];
  return by(chosen).map((name, i) => (typeOf(name) === "text" ? name : `Series ${name || i + 1}`));
}

/** Months or quarters under a row of years, each of which is merged across its own, as one row of dates. */
function underYears(row: GridRow, above: GridRow): GridRow | undefined {
  if (above.filter((cell) => YEAR_LABEL.test(cell.trim())).length < 2) return undefined;
  let year = NaN;
  const dates = row.map((cell, column) => {
    year = Number(YEAR_LABEL.exec(above.at(column)?.trim() ?? "")?.[1]) || year;
    const time = periodStart(year, ...(periodInYear(cell) ?? ([NaN, 1] as const)));
    return Number.isNaN(time) ? cell : isoDate(time);
  });
  return dates.some((date, column) => date !== row[column]) ? dates : undefined;
}

/** One series to a row. Strikes or terms down the side, with expiries across, are options instead. */
function byPeriods(grid: Grid, header: number, reading: Reading): Grid | undefined {
  const stacked = header > 0 ? underYears(grid.rows[header], grid.rows[header - 1]) : undefined;
  const heads = stacked ?? grid.rows[header];
  const columns = periodColumns(heads);
  if (columns.length === 0) return undefined;
  const leads = [...range(0, columns[0]), ...range(columns[columns.length - 1] + 1, heads.length)];
  const below = grid.rows.slice(header + 1);
  const repeats = (row: GridRow): boolean =>
    [header - 1, header].some((at) => at >= 0 && columns.every((column) => row[column] === grid.rows[at][column]));
  const rows = below.filter((row) => columns.some((column) => holdsValue(row.at(column))) && !repeats(row));
  const corners = leads.map((column) => keyOf(heads[column].split(/[\\/]/)[0]));
  const isSurface = corners.some((key) =>
    (["strike", "moneyness", "delta", "expiry"] as const).some((role) => optionWords.get(role)?.has(key)),
  );
  const isNamed = (row: GridRow): boolean => leads.some((column) => typeOf(row.at(column) ?? "") === "text");
  const areNamed =
    rows.filter(isNamed).length > 0.8 * rows.length ||
    (rows.length === 1 && leads.every((column) => isBlank(rows[0].at(column) ?? "")));
  if (
    rows.length === 0 ||
    (!stacked && (isSurface || !areNamed)) ||
    rows.slice(0, 3).some((row) => periodColumns(row).length > 0)
  )
    return undefined;
  checkSeriesCount(rows.length, columns.length);
  const lines = columns.map((column) => [
    periodLabel(heads[column]) ?? "",
    ...rows.map((row) => withoutFlag(row.at(column))),
  ]);
  const empty = below.filter(
    (row) =>
      row.length > columns[0] && isNamed(row) && columns.every((column) => isMissing(withoutFlag(row.at(column)))),
  ).length;
  reading.note(
    `Time runs across line ${grid.lineOf(header)}, so the table was turned: each row became a column, and lines are counted in the turned table.${empty > 0 ? ` ${countOf(empty, "row")} had no value.` : ""}`,
  );
  const kept = new Set(rows);
  return turned(
    grid,
    [["Date", ...namesOf(rows, leads)], ...lines],
    [...grid.rows.slice(0, header), ...below.filter((row) => !kept.has(row))],
  );
}

/** The grid itself, if its time already runs down. */
export function withTimeDown(grid: Grid, reading: Reading): Grid {
  if (reading.asked.kind === "options" || reading.asked.asWritten) return grid;
  const noted = reading.notes.length;
  for (let header = 0; header < Math.min(LOWEST_HEADER, grid.rows.length - 1); header++) {
    const other = byPeriods(grid, header, reading) ?? byYears(grid, header, reading) ?? byDays(grid, header, reading);
    if (!other) continue;
    // Months down and years across take both steps.
    const down = byYears(other, 0, reading) ?? other;
    // Roles for the file's own columns ask for it as it lies.
    if (
      reading.asked.roles?.every(({ column }) =>
        down.rows[0].some((name) => name.toLowerCase() === column.toLowerCase()),
      ) ??
      true
    )
      return down;
    reading.notes.length = noted;
    break;
  }
  return grid;
}
