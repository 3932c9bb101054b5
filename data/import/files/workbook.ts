// A workbook's bytes to the grid of each sheet.
import type { CellObject, WorkBook, WorkSheet } from "@e965/xlsx";
import { DAY, isoDate, isoMoment } from "../../../core/datasets/time.ts";
import { evenSample } from "../../../core/numerics/math/statistics.ts";
import { isBlank, isValue, typeOf } from "../cells/cells.ts";
import { fromSerial } from "../cells/dates.ts";
import type { GridRow, Grid } from "../cells/grid.ts";
import { LARGEST_WORKBOOK, checkCells, checkParts, checkSize, shortened } from "../cells/limits.ts";
import { notATable } from "../cells/reading.ts";
import { refuseDamaged } from "./unpacked-size.ts";
import { keyOf, optionWords } from "../cells/vocabulary.ts";

/** The 1904 date system starts this many days later. */
const MAC_EPOCH_SHIFT: number = 1462;

export interface Sheet {
  readonly name: string;
  readonly weight: number;
  grid(): Grid;
}

/** The markup that some sites save under the name .xls, in any encoding. */
export function isMarkup(bytes: Uint8Array): boolean {
  const head = Buffer.from(bytes.subarray(0, 16_384)).toString("latin1").replaceAll("\0", "");
  return /^[^\w"{[]*<(?:[^]*<)?(table|Workbook)\b/i.test(head);
}

/** Quoted text, brackets, and the character after a backslash, an underscore or a star only print. */
function scalesByHundred(format: string): boolean {
  return format.includes("%") && format.replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, "").includes("%");
}

function cellText(cell: CellObject | undefined, isDate: (format: string) => boolean, shift: number): string {
  if (cell?.v === undefined) return "";
  if (cell.t === "e") return cell.w ?? "#VALUE!";
  if (typeof cell.v !== "number") return cell.v instanceof Date ? cell.v.toISOString() : shortened(String(cell.v));
  const format = String(cell.z ?? "");
  if (scalesByHundred(format)) return `${Number((cell.v * 100).toPrecision(15))}%`;
  if (!isDate(format) || !(cell.v > -100_000 && cell.v < 200_000)) return String(cell.v);
  // Excel counts a 29th of February in 1900, so its first 59 days are one behind.
  const time = fromSerial(cell.v + (shift || Number(cell.v >= 1 && cell.v < 60)));
  return cell.v >= 0 && cell.v < 1 ? isoMoment(time).slice(11, 19) : time % DAY === 0 ? isoDate(time) : isoMoment(time);
}

async function cellsOf(source: Uint8Array | string): Promise<Map<string, GridRow[]>> {
  const library = await import("@e965/xlsx");
  // Text in an old .xls is in a code page, whose tables are large and so are loaded only for one.
  if (source[0] === 0xd0) library.set_cptable(await import("@e965/xlsx/dist/cpexcel.full.mjs"));
  let book: WorkBook;
  try {
    book = library.read(source, {
      type: typeof source === "string" ? "string" : "array",
      dense: true,
      cellNF: true,
      cellText: false,
      cellFormula: false,
      cellHTML: false,
      raw: true,
    });
  } catch (error) {
    refuseDamaged(error);
  }
  const formats = new Map<string, boolean>();
  const isDate = (format: string): boolean => {
    if (!formats.has(format)) formats.set(format, (library.SSF as { is_date(text: string): boolean }).is_date(format));
    return formats.get(format) === true;
  };
  const shift = book.Workbook?.WBProps?.date1904 ? MAC_EPOCH_SHIFT : 0;
  const storedRows = (sheet: WorkSheet): (CellObject[] | undefined)[] => sheet["!data"] ?? [];
  // One cell far to the right or far down stands for all the empty ones before it.
  const cellsIn = (sheet: WorkSheet): number =>
    Object.values(storedRows(sheet)).reduce((total, row) => total + (row?.length ?? 0), 5 * storedRows(sheet).length);
  checkCells(Object.values(book.Sheets).reduce((total, sheet) => total + cellsIn(sheet), 0));
  const rowsOf = (sheet: WorkSheet): GridRow[] =>
    Array.from(storedRows(sheet), (row) => Array.from(row ?? [], (cell) => cellText(cell, isDate, shift)));
  return new Map(book.SheetNames.map((name) => [name, rowsOf(book.Sheets[name])]));
}

/** About how many cells hold values. */
function weightOf(rows: readonly GridRow[]): number {
  const sample = evenSample(rows, 100);
  return (sample.flat().filter((cell) => isValue(typeOf(cell))).length * rows.length) / Math.max(sample.length, 1);
}

/** From a small sheet: the spot, valuation date or expiry, with its value beside or below its label. */
function asidesOf(sheet: readonly GridRow[]): GridRow[] {
  const rows = sheet.filter((row) => !row.every(isBlank));
  const isLabel = (cell: string): boolean =>
    (["spot", "quoted", "expiry"] as const).some((role) => optionWords.get(role)?.has(keyOf(cell)));
  const valueFor = (row: number, column: number): string[] =>
    [rows[row].at(column + 1), ...rows.slice(row + 1).map((below) => below.at(column))]
      .filter((cell) => cell !== undefined)
      .filter((cell) => isValue(typeOf(cell)))
      .slice(0, 1);
  if (rows.length > 10) return [];
  return rows.flatMap((cells, row) =>
    cells.flatMap((cell, column) => (isLabel(cell) ? [[cell, ...valueFor(row, column)]] : [])),
  );
}

export async function readSheets(source: Uint8Array | string): Promise<Sheet[]> {
  checkSize(source.length, LARGEST_WORKBOOK);
  const sheets = [...(await cellsOf(source))];
  if (sheets.length === 0) throw notATable("The workbook has no sheet");
  checkParts(sheets.length);
  const asides = sheets.map(([, rows]) => asidesOf(rows));
  const isFormatted = typeof source !== "string";
  return sheets.map(([name, rows], i) => ({
    name,
    weight: weightOf(rows),
    grid: () => ({ rows, lineOf: (row) => row + 1, asides: asides.filter((_, k) => k !== i).flat(), isFormatted }),
  }));
}
