// A grid to a table: named columns over the rows of data, with titles and footers set apart.
import type { ColumnType } from "../../../core/datasets/summary.ts";
import { countOf, quoted } from "../../../core/base/text.ts";
import { range } from "../../../core/numerics/math/statistics.ts";
import { firstDataRow, lastDataRow, rowPatternOf } from "./body.ts";
import { filledCells, filledRows, isBlank, typeOf } from "../cells/cells.ts";
import type { GridRow, Grid } from "../cells/grid.ts";
import { findHeader, nameColumns } from "./header.ts";
import { checkColumns } from "../cells/limits.ts";
import { notATable, readError, type Reading } from "../cells/reading.ts";
import { dataRowsOf, endOfFirstTable } from "./sections.ts";
import type { Table } from "../cells/table.ts";
import { keyOf } from "../cells/vocabulary.ts";

function rowAtLine(grid: Grid, line: number, option: "headerLine" | "firstLine"): number {
  const row = grid.rows.findIndex((_, index) => grid.lineOf(index) >= line);
  if (row >= 0) return row;
  throw readError("bad-option", `The file ends before line ${line}. Choose an earlier line.`, option);
}

function noteSkipped(grid: Grid, indices: readonly number[], where: string, reading: Reading): void {
  if (indices.length === 0) return;
  const [first, last] = [indices[0], indices[indices.length - 1]].map(grid.lineOf);
  const text = quoted(filledCells(grid.rows[indices[0]]).join(" ").trim());
  const lines =
    first === last
      ? `Line ${first}, ${where} the data, was`
      : `${countOf(indices.length, "line")} ${where} the data (${first} to ${last}) were`;
  reading.note(`${lines} not read as data: ${text}${first === last ? "" : " …"}`);
}

function refuseWithoutData(grid: Grid): never {
  const filled = filledRows(grid.rows.slice(0, 50));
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
  checkColumns(region.slice(0, 100));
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

  const { rows, lines, headings } = dataRowsOf(grid, [first, last], header, reading);
  const types = completeTypes(rows, rowPatternOf(rows).types);
  const leads = rows.slice(0, 50).map((row) => Number(row[0]));
  const isIndexed = leads.every((lead, i) => Number.isInteger(lead) && (i === 0 || lead > leads[i - 1]));
  const columns = nameColumns(above, header, types, isIndexed).map((naming, index) => ({
    ...naming,
    index,
    key: keyOf(naming.label),
    type: types[index],
  }));
  const isExtra = (index: number): boolean => index !== header && !grid.rows[index].every(isBlank);
  const [before, after] = [range(0, first).filter(isExtra), range(last + 1, grid.rows.length).filter(isExtra)];
  noteSkipped(grid, before, "above", reading);
  noteSkipped(grid, after, "below", reading);
  const around = [...before, ...after].filter((index) => grid.lineOf(index) !== headings.at(0)?.line);
  const surroundings = [...around.slice(0, 100).map((index) => grid.rows[index]), ...grid.asides];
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
