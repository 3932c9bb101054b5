// A workbook's bytes to the grid of one sheet.
import type { CellObject, WorkBook, WorkSheet } from "@e965/xlsx";
import { DAY, isoDate, isoMoment } from "../../../core/datasets/time.ts";
import { DriftlabError } from "../../../core/base/errors.ts";
import { didYouMean, listOf, quoted } from "../../../core/base/text.ts";
import { evenSample } from "../../../core/numerics/math/statistics.ts";
import { isBlank, isValue, typeOf } from "../cells/cells.ts";
import { fromSerial } from "../cells/dates.ts";
import type { GridRow, Grid } from "../cells/grid.ts";
import { LARGEST_WORKBOOK, checkCells, checkSize, shortened } from "../cells/limits.ts";
import { notATable, readError, type Reading } from "../cells/reading.ts";
import { checkUnpackedSize } from "./unpacked-size.ts";
import { keyOf, optionWords } from "../cells/vocabulary.ts";

/** The 1904 date system starts this many days later. */
const MAC_EPOCH_SHIFT: number = 1462;

/** A zip (.xlsx), a compound file (.xls), or the markup that some sites save under those names. */
export function isWorkbook(bytes: Uint8Array): boolean {
  const head = Buffer.from(bytes.subarray(0, 4096)).toString("latin1");
  return (
    head.startsWith("PK\x03\x04") ||
    head.startsWith("\xd0\xcf\x11\xe0") ||
    /^\W*<(?:[^]*<)?(table|Workbook)\b/i.test(head)
  );
}

function cellText(cell: CellObject | undefined, isDate: (format: string) => boolean, shift: number): string {
  if (cell?.v === undefined) return "";
  if (cell.t === "e") return cell.w ?? "#VALUE!";
  if (typeof cell.v !== "number") return cell.v instanceof Date ? cell.v.toISOString() : shortened(String(cell.v));
  const format = String(cell.z ?? "");
  if (format.includes("%") && !/["\\]%/.test(format)) return `${Number((cell.v * 100).toPrecision(15))}%`;
  if (!isDate(format) || !(cell.v >= 0 && cell.v < 200_000)) return String(cell.v);
  const time = fromSerial(cell.v + shift);
  return cell.v < 1 ? isoMoment(time).slice(11, 19) : time % DAY === 0 ? isoDate(time) : isoMoment(time);
}

async function readSheets(bytes: Uint8Array): Promise<Map<string, GridRow[]>> {
  const library = await import("@e965/xlsx");
  let book: WorkBook;
  try {
    if (bytes[0] === 0x50 && bytes[1] === 0x4b) await checkUnpackedSize(bytes);
    book = library.read(bytes, {
      dense: true,
      cellNF: true,
      cellText: false,
      cellFormula: false,
      cellHTML: false,
      raw: true,
    });
  } catch (error) {
    if (error instanceof DriftlabError) throw error;
    const message =
      "The file is an archive, or a workbook that is damaged or has a password; unpack it, or save it again as .xlsx or CSV.";
    throw new DriftlabError("not-a-table", message);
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

export async function readWorkbook(bytes: Uint8Array, reading: Reading): Promise<Grid> {
  checkSize(bytes.length, LARGEST_WORKBOOK);
  const sheets = await readSheets(bytes);
  const names = (reading.sheets = [...sheets.keys()]);
  if (names.length === 0) throw notATable("The workbook has no sheet");
  const chosen = reading.decide("sheet", () => {
    const weights = [...sheets.values()].map(weightOf);
    const fullest = names[weights.indexOf(Math.max(...weights))];
    const others = listOf(names.filter((name) => name !== fullest).map(quoted));
    if (others)
      reading.note(`The sheet ${quoted(fullest)} has the most data, and was read. The workbook also has ${others}.`);
    return fullest;
  });
  const rows = sheets.get(chosen);
  if (!rows) {
    const message = `There is no sheet ${quoted(chosen)}.${didYouMean(chosen, names)} The workbook has ${listOf(names.map(quoted))}.`;
    const choices = names.map((name) => ({ label: name, value: name }));
    throw readError("bad-option", message, "sheet", choices);
  }
  const asides = [...sheets].flatMap(([name, sheet]) => (name === chosen ? [] : asidesOf(sheet)));
  return { rows, lineOf: (row) => row + 1, asides };
}
