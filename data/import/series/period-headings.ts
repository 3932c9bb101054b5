// Headings that are times, and the grid that is made when they are turned into rows.
import { isBlank, typeOf } from "../cells/cells.ts";
import { monthNumber, parseCodedTime, parseStamp } from "../cells/dates.ts";
import type { Grid, GridRow } from "../cells/grid.ts";
import { parsePeriod } from "../cells/periods.ts";

/** The World Bank's "1990 [YR1990]", and R's "X1990". */
export const YEAR_LABEL: RegExp = /^(?:X|Y|YR|FY|F)? ?((?:1[6-9]|2[01])\d\d)(?:\.0)?(?: ?\[.*\]| ?[a-z*]| \(\w+\))?$/i;

/** The text under which a heading is read as a time, or undefined. */
export function periodLabel(cell: string): string | undefined {
  const text = cell.trim();
  const year = YEAR_LABEL.exec(text)?.[1];
  if (year) return `${year}-01-01`;
  const [, dotted, month] = /^((?:19|20)\d\d)\.(0[1-9]|1[0-2])$/.exec(text) ?? [];
  if (dotted) return `${dotted}-${month}-01`;
  if (/^\d{6}(\d\d)?$/.test(text)) return Number.isNaN(parseCodedTime(Number(text), "compact")) ? undefined : text;
  return typeOf(text) === "date" ? text : undefined;
}

/** A month's name or a quarter, as its number and how many a year has. */
export function periodInYear(cell: string): readonly [number, number] | undefined {
  const text = cell.normalize("NFKC").trim();
  const month = text.length > 12 ? NaN : Number(/^(\d\d?)月$/.exec(text)?.[1]) || monthNumber(text.replace(/\.$/, ""));
  return month > 0 ? [month, 12] : parsePeriod(text);
}

export function turned(grid: Grid, rows: readonly GridRow[], others: readonly GridRow[]): Grid {
  return {
    ...grid,
    rows,
    lineOf: (row) => row + 1,
    asides: [...others.filter((row) => !row.every(isBlank)).slice(0, 100), ...grid.asides],
  };
}

export function timeOfLabel(label: string, order: "day-first" | "month-first"): number {
  return parseStamp(label, order)?.wall ?? parseCodedTime(Number(label), "compact");
}
