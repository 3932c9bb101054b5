// A column of text to numbers, with the decimal mark decided from the whole table.
import type { SeriesColumn, Unread, UnreadCell } from "../../../core/datasets/dataset.ts";
import { nothingUnread, UNREAD_CELLS_KEPT } from "../../../core/datasets/unread.ts";
import { quoted } from "../../../core/base/text.ts";
import { isBlank, isMissing } from "../cells/cells.ts";
import { fractionStyleOf, parseFraction } from "../cells/fractions.ts";
import { parseNumber, type DecimalMark } from "../cells/numbers.ts";
import { readError, type Reading } from "../cells/reading.ts";
import { cellOf, sampleOf, withRowsWhere, type Column, type Table } from "../cells/table.ts";

/** Collects the cells of one column that are neither values nor marks for a missing one. */
export class UnreadCells implements Unread {
  count: number = 0;
  readonly cells: UnreadCell[] = [];

  add(line: number, column: string, text: string): void {
    if (this.count++ < UNREAD_CELLS_KEPT) this.cells.push({ line, column, text: text.trim().slice(0, 200) });
  }
}

/** Applies `parse` to each cell. Where it gives NaN and the cell is not marked missing, the cell is reported. */
export function readCells(table: Table, column: Column, parse: (text: string, row: number) => number): SeriesColumn {
  const { rows, lines } = table;
  const values = new Float64Array(rows.length);
  const unread = new UnreadCells();
  for (let row = 0; row < rows.length; row++) {
    const text = cellOf(rows[row], column);
    values[row] = parse(text, row);
    if (Number.isNaN(values[row]) && !isMissing(text)) unread.add(lines[row], column.name, text);
  }
  return { name: column.name, values, unread: { count: unread.count, cells: unread.cells } };
}

export function readNumbers(table: Table, column: Column, reading: Reading): SeriesColumn {
  const usual = reading.decide("decimal", () => guessDecimalMark(table, reading));
  const other = usual === "." ? "," : ".";
  // A spreadsheet that re-saves a file converts its numbers and leaves its text, so one column may differ.
  const { votes } = marksIn(sampleOf(table, column));
  const differs = votes[usual] === 0 && votes[other] > 1;
  const otherName = other === "." ? "point" : "comma";
  if (differs) reading.note(`${quoted(column.name)} can only be read with a decimal ${otherName}, and was.`);
  const [mark, style] = [differs ? other : usual, fractionStyleOf(sampleOf(table, column))];
  if (!style) return readCells(table, column, (text) => parseNumber(text, mark));
  reading.note(
    `${quoted(column.name)} is in fractions of a point: 110-16 or 110'16 is 110 and 16/32, and 450'2 is 450 and 2/8.`,
  );
  return readCells(table, column, (text) => parseFraction(text, style) || parseNumber(text, mark));
}

interface Marks {
  readonly readings: readonly { readonly text: string; readonly point: number; readonly comma: number }[];
  /** How many cells only that mark can read. */
  readonly votes: Readonly<Record<DecimalMark, number>>;
}

function marksIn(cells: readonly string[]): Marks {
  const readings = cells.map((text) => ({ text, point: parseNumber(text, "."), comma: parseNumber(text, ",") }));
  const onlyPoint = readings.filter(({ point, comma }) => !Number.isNaN(point) && Number.isNaN(comma)).length;
  const onlyComma = readings.filter(({ point, comma }) => Number.isNaN(point) && !Number.isNaN(comma)).length;
  return { readings, votes: { ".": onlyPoint, ",": onlyComma } };
}

function guessDecimalMark(table: Table, reading: Reading): DecimalMark {
  const numeric = table.columns.filter((column) => column.type === "number");
  const { readings, votes } = marksIn(
    numeric.flatMap((column) => sampleOf(table, column, Math.max(20, Math.ceil(5000 / numeric.length)))),
  );
  if (votes[","] > votes["."]) reading.note("Numbers use a decimal comma.");
  if (votes[","] + votes["."] > 0) return votes[","] > votes["."] ? "," : ".";
  const doubtful = readings.find(({ point, comma }) => point !== comma && !Number.isNaN(point));
  if (!doubtful) return ".";
  // "1.234" is a decimal unless semicolons suggest a country that groups thousands with a point.
  if (doubtful.text.includes(".") && reading.choices.delimiter !== ";") return ".";
  const message = `${quoted(doubtful.text.trim())} could be ${doubtful.point} or ${doubtful.comma}, and no other cell settles it. Say which is the decimal mark.`;
  const choices = [
    { label: `Point: ${doubtful.point}`, value: "." },
    { label: `Comma: ${doubtful.comma}`, value: "," },
  ];
  throw readError("ambiguous", message, "decimal", choices);
}

export function hasPercentSigns(table: Table, column: Column): boolean {
  const cells = sampleOf(table, column).filter((cell) => /[1-9]/.test(cell));
  return 2 * cells.filter((cell) => cell.includes("%")).length >= Math.max(1, cells.length);
}

/**
 * Rows with more cells than their neighbours, as when a thousands separator is not quoted. Their cells are in the
 * wrong columns, so they are left out and reported.
 */
export function withoutOverfullRows(table: Table): { table: Table; unread: Unread } {
  const isUsed = ({ label, type }: Column): boolean => label !== "" || (table.headerLine === 0 && type !== "empty");
  const width = table.columns.findLastIndex(isUsed) + 1;
  const isOverfull = (row: readonly string[]): boolean => row.length > width && !row.slice(width).every(isBlank);
  const unread = new UnreadCells();
  table.rows.forEach((row, i) => {
    if (isOverfull(row)) unread.add(table.lines[i], "too many cells", row.join(","));
  });
  if (unread.count === 0) return { table, unread };
  // Where nearly every row has them, the extra cells are a column with no name.
  const extras = table.columns.slice(width).every((column) => column.type !== "number");
  const widths = new Set(table.rows.map((row) => row.length));
  if (widths.size === 1 || (extras && table.columns.length > width)) return { table, unread: nothingUnread };
  const kept = withRowsWhere(table, (row) => !isOverfull(row));
  return { table: { ...kept, columns: table.columns.slice(0, width) }, unread };
}
