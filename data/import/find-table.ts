// A grid to a table: named columns over the rows of data, with titles and footers set apart.
import type { ColumnType } from "../../core/datasets/summary.ts";
import { countOf, quoted } from "../../core/base/text.ts";
import { DriftlabError } from "../../core/base/errors.ts";
import { firstDataRow, lastDataRow, rowPatternOf } from "./body.ts";
import { isBlank, spread, typeOf } from "./cells.ts";
import type { GridRow, Grid } from "./grid.ts";
import { findHeader, nameColumns, type Naming } from "./header.ts";
import { MOST_COLUMNS } from "./limits.ts";
import { notATable, readError, type Reading } from "./reading.ts";
import { dataRowsOf, endOfFirstTable, type DataRows } from "./sections.ts";
import { keyOf } from "./vocabulary.ts";

export interface Column extends Naming {
  readonly index: number;
  /** The label as the vocabulary knows it. */
  readonly key: string;
  readonly type: ColumnType;
}

export interface Table extends DataRows {
  readonly columns: readonly Column[];
  readonly headerLine: number;
  /** The rows above and below the data, other than the header. */
  readonly surroundings: readonly GridRow[];
}

export function cellOf(row: GridRow, { index }: Column): string {
  return index < row.length ? row[index] : "";
}

/** Some of a column's cells that are not blank, from all along it. */
export function sampleOf(table: Table, column: Column, most: number = 300): string[] {
  return spread(table.rows, most)
    .map((row) => cellOf(row, column))
    .filter((cell) => !isBlank(cell));
}

function rowAtLine(grid: Grid, line: number, option: "headerLine" | "firstLine"): number {
  const row = grid.rows.findIndex((_, index) => grid.lineOf(index) >= line);
  if (row >= 0) return row;
  throw readError("bad-option", `The file ends before line ${line}. Choose an earlier line.`, option);
}

function noteSkipped(grid: Grid, indices: readonly number[], where: string, reading: Reading): void {
  if (indices.length === 0) return;
  const [first, last] = [indices[0], indices[indices.length - 1]].map(grid.lineOf);
  const text = quoted(
    grid.rows[indices[0]]
      .filter((cell) => !isBlank(cell))
      .join(" ")
      .trim(),
  );
  const lines =
    first === last
      ? `Line ${first}, ${where} the data, was`
      : `${countOf(indices.length, "line")} ${where} the data (${first} to ${last}) were`;
  reading.note(`${lines} not read as data: ${text}${first === last ? "" : " …"}`);
}

function refuseWithoutData(grid: Grid): never {
  const filled = grid.rows.slice(0, 50).flatMap((row, index) => (row.every(isBlank) ? [] : [index]));
  if (filled.length === 1) throw notATable("The file has one line and no rows of data");
  if (filled.length === 0) throw notATable("The file is empty");
  throw notATable(
    `The file has no rows of data, only text where numbers should be (line ${grid.lineOf(filled[1])}: ${quoted(grid.rows[filled[1]].join(", "))})`,
  );
}

export function findTable(grid: Grid, reading: Reading): Table {
  const { headerLine, firstLine, lastLine = Infinity } = reading.asked;
  const givenHeader = headerLine ? rowAtLine(grid, headerLine, "headerLine") : -1;
  const top = firstLine ? rowAtLine(grid, firstLine, "firstLine") : givenHeader + 1;
  const end =
    lastLine === Infinity ? grid.rows.length : grid.rows.findLastIndex((_, row) => grid.lineOf(row) <= lastLine) + 1;
  const region = grid.rows.slice(top, end);
  if (region.slice(0, 100).some((row) => row.length > MOST_COLUMNS))
    throw new DriftlabError(
      "file-too-large",
      `The file has more than ${MOST_COLUMNS} columns. Keep only those that you need.`,
    );
  const rough = rowPatternOf(region);
  const offset = rough.anchor < 0 ? -1 : firstLine ? 0 : firstDataRow(region, rough);
  if (offset < 0) refuseWithoutData(grid);
  const first = top + offset;
  const last =
    lastLine === Infinity
      ? top + lastDataRow(region.slice(0, endOfFirstTable(region, offset)), rough, offset)
      : end - 1;
  const above = grid.rows.slice(0, first);
  const header = headerLine === undefined ? findHeader(above, rough.types) : givenHeader < first ? givenHeader : -1;
  reading.choices.headerLine = header < 0 ? 0 : grid.lineOf(header);
  if (header < 0) reading.note("No header was found, so the columns are numbered.");

  const { rows, lines, headings } = dataRowsOf(
    grid,
    [first, last],
    header < 0 ? undefined : grid.rows[header],
    reading,
  );
  const types = completeTypes(rows, rowPatternOf(rows).types);
  const columns = nameColumns(above, header, types).map((naming, index) => ({
    ...naming,
    index,
    key: keyOf(naming.label),
    type: types[index],
  }));
  const isExtra = (index: number): boolean => index !== header && !grid.rows[index].every(isBlank);
  const before = Array.from(above.keys()).filter(isExtra);
  const after = Array.from({ length: grid.rows.length - last - 1 }, (_, i) => last + 1 + i).filter(isExtra);
  noteSkipped(grid, before, "above", reading);
  noteSkipped(grid, after, "below", reading);
  const surroundings = [
    ...[...before, ...after]
      .filter((index) => grid.lineOf(index) !== headings.at(0)?.line)
      .slice(0, 100)
      .map((index) => grid.rows[index]),
    ...grid.asides,
  ];
  return { columns, rows, lines, headings, headerLine: reading.choices.headerLine, surroundings };
}

/** A column that the sample found empty may have a few values elsewhere. */
function completeTypes(rows: readonly GridRow[], types: readonly ColumnType[]): ColumnType[] {
  return types.map((type, column) => {
    if (type !== "empty") return type;
    const row = rows.find((cells) => /\d/.test(cells.at(column) ?? ""));
    return row ? typeOf(row[column]) : type;
  });
}
