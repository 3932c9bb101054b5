// What interrupts the rows of data: blank rows, repeated headers, headings, and further tables.
import { filledCells, isBlank, typeOf } from "../cells/cells.ts";
import type { GridRow, Grid } from "../cells/grid.ts";
import type { Reading } from "../cells/reading.ts";
import { holdsDate } from "../cells/dated-text.ts";
import { keyOf, wordsFor } from "../cells/vocabulary.ts";
import type { Table, Heading } from "../cells/table.ts";

function isLoneText(row: GridRow): boolean {
  // Nearly every row is ruled out by its first few cells.
  if (row.length > 2 && row[1] !== "" && row[2] !== "") return false;
  const filled = filledCells(row);
  return filled.length === 1 && /\p{L}{3}/u.test(filled[0]) && typeOf(filled[0]) !== "empty";
}

/** Under other names, the dates start again. */
function startsAgain(rows: readonly GridRow[], index: number, first: number): boolean {
  const names = filledCells(rows[index]);
  const isNew = first > 0 && names.length > 1 && rows[index].some((cell, i) => cell !== rows[first - 1][i]);
  const restarts = rows[index + 1][0] === rows[first][0] && typeOf(rows[first][0]) === "date";
  return isNew && restarts && rows[first + 1][0] !== rows[first][0] && names.every((cell) => typeOf(cell) === "text");
}

/** Where a second table starts, after a blank row: at new names, or at a title with no date above them. Else the end. */
export function endOfFirstTable(rows: readonly GridRow[], first: number): number {
  for (let index = first + 1; index < rows.length - 2; index++) {
    if (!rows[index - 1].every(isBlank)) continue;
    if (startsAgain(rows, index, first)) return index;
    if (!isLoneText(rows[index]) || holdsDate(rows[index].join(" "))) continue;
    const below = rows.slice(index + 1, index + 4).map(filledCells);
    const next = below.find((cells) => cells.length > 1);
    if (next?.every((cell) => typeOf(cell) === "text")) return index;
  }
  return rows.length;
}

/** Dated headings are looked for only in wide tables, where a lone cell cannot be a row of data. */
export function dataRowsOf(
  grid: Grid,
  [first, last]: readonly [number, number],
  headerRow: number,
  reading: Reading,
): Pick<Table, "rows" | "lines" | "headings"> {
  const header = headerRow < 0 ? undefined : grid.rows[headerRow];
  const isHeading = (row: GridRow): boolean =>
    filledCells(header ?? []).length > 4 && isLoneText(row) && holdsDate(row.join(" "));
  const headingAt = (index: number): Heading => ({ line: grid.lineOf(index), text: grid.rows[index].join(" ").trim() });
  const mayHaveHeadings = grid.rows
    .slice(Math.max(0, headerRow - 1), headerRow + 1)
    .flat()
    .some((cell) => cell.length > 1 && (/strike/i.test(cell) || wordsFor("strike").has(keyOf(cell))));
  const rows: GridRow[] = [];
  const headings: Heading[] = [];
  const lines = new Int32Array(Math.max(last - first + 1, 0));
  for (let index = first; index <= last; index++) {
    const row = grid.rows[index];
    if (row.every(isBlank)) continue;
    if (header && row[0] === header[0] && row.every((cell, i) => cell === header[i])) {
      reading.note("The header is repeated among the data, and was passed over there.");
    } else if (mayHaveHeadings && isHeading(row)) headings.push(headingAt(index));
    else lines[rows.push(row) - 1] = grid.lineOf(index);
  }
  // The first section's heading stands just above the data. Above the header, a lone one may be a title.
  const above = [first - 1, first - 2].find(
    (at) => at >= 0 && mayHaveHeadings && (headings.length > 0 || at > headerRow) && isHeading(grid.rows[at]),
  );
  if (above !== undefined) headings.unshift(headingAt(above));
  return { rows, lines: lines.subarray(0, rows.length), headings };
}
