// Picks the header among the rows above the data, and names the columns.
import type { ColumnType } from "../../../core/datasets/summary.ts";
import { filledCells, isBlank, isValue, typeOf } from "../cells/cells.ts";
import type { GridRow } from "../cells/grid.ts";
import type { Naming } from "../cells/table.ts";
import {
  counterWords,
  dateWords,
  elapsedWords,
  wordsFor,
  keyOf,
  optionWords,
  priceWords,
  seriesWords,
  unitWords,
} from "../cells/vocabulary.ts";

/** In any column but the first, a leading "%" is a unit, as in "% Change". */
const COMMENT_MARK: RegExp = /^[#%] ?(?=\p{L})/u;

export function isKnownName(cell: string): boolean {
  const key = keyOf(cell);
  return (
    key.length > 1 && [dateWords, priceWords, seriesWords, ...optionWords.values()].some((words) => words.has(key))
  );
}

function isUnit(cell: string): boolean {
  return /^\s*([([].*[)\]]|[^\p{L}\d]+)\s*$/u.test(cell) || unitWords.has(keyOf(cell));
}

function headerScore(row: GridRow, types: readonly ColumnType[]): number {
  const used = types.flatMap((type, column) => (type === "empty" ? [] : [column]));
  const cells = used.map((column) => row.at(column) ?? "");
  const filled = filledCells(cells);
  if (filled.length < Math.min(used.length - 1, 0.6 * used.length) || filled.length === 0) return 0;
  // A row of metadata may say "Quarter" or "Month" over every column of numbers.
  const isFrequency = (cell: string): boolean =>
    dateWords.has(keyOf(cell)) &&
    used.filter((column) => row.at(column) === cell && types[column] === "number").length > 1;
  const worth = (cell: string): number =>
    isKnownName(cell) ? (isFrequency(cell) ? 0.3 : 2) : isUnit(cell) || isValue(typeOf(cell)) ? 0.3 : 1;
  // A label and a date, such as that of the release, head nothing.
  if (filled.length === 2 && typeOf(filled[1]) === "date" && typeOf(filled[0]) === "text") return 0.5;
  // The time column is often left unnamed, while a row of metadata always has a label there.
  const corner = isBlank(cells[0]) && cells.length > 1 ? 1.2 : 0;
  const overhang = filledCells(row.slice(types.length)).length;
  return corner + filled.reduce((score, cell) => score + worth(cell), 0) - overhang / 2 + new Set(filled).size / 1000;
}

/** The index of the row that best names the columns, or −1. Among equals, the nearest to the data wins. */
export function findHeader(above: readonly GridRow[], types: readonly ColumnType[]): number {
  // The last of several lines of comment is a header only if it has a word for each column.
  const isComment = (row: GridRow, i: number): boolean =>
    row[0] === "#" && above[i - 1]?.[0] === "#" && row.length !== types.length + 1;
  const scores = above.map((row, i) => {
    const isMark =
      /^"?sep=|^```/i.test(row.at(0) ?? "") ||
      isComment(row, i) ||
      (row[0] === "#" && above[i + 1]?.[0] === "#" && /\p{L}/u.test(above[i + 1].join()));
    return isMark ? 0 : headerScore(row, types);
  });
  const best = Math.max(0, ...scores);
  return best > 0 ? scores.lastIndexOf(best) : -1;
}

/** R leaves the row names unnamed, and some files double a separator in the header alone. */
function align(header: GridRow, types: readonly ColumnType[], isIndexed: boolean): GridRow {
  const width = types.findLastIndex((type) => type !== "empty") + 1;
  const filled = filledCells(header);
  const overhangs = header.slice(types.length).some((cell) => !isBlank(cell));
  if (
    filled.length === width &&
    (overhangs || types.slice(0, width).some((type, i) => i > 0 && type !== "empty" && isBlank(header.at(i) ?? "")))
  )
    return filled;
  // Each row may start with a separator that the header lacks.
  const names = header.findLastIndex((cell) => !isBlank(cell)) + 1;
  if (types[0] === "empty" && !isBlank(header.at(0) ?? "") && names === width - 1) return ["", ...header];
  // The unnamed column is the last, if a name for dates already stands over the dates.
  const linesUp = header.some(
    (name, i) => i > 0 && /date|expir/i.test(name) && types[i] === "date" && types[i + 1] !== "date",
  );
  const unnamedLead =
    !linesUp &&
    header.length === width - 1 &&
    types.length === width &&
    !dateWords.has(keyOf(header[0])) &&
    (types[0] !== "number" ||
      (isIndexed && ![counterWords, elapsedWords, wordsFor("strike")].some((words) => words.has(keyOf(header[0])))));
  return unnamedLead ? ["", ...header] : header;
}

/** A merged cell in a row of group names leaves blanks to its right. */
function fillRight(row: GridRow, width: number): string[] {
  let last = "";
  return Array.from({ length: width }, (_, column) => (last = row.at(column)?.trim() || last));
}

/** A row of group names or tickers, as opposed to a title or a row of metadata. */
function namesGroups(row: GridRow | undefined): boolean {
  const filled = filledCells(row ?? []);
  return filled.length > 1 && !filled.some((cell) => cell.includes(":") || isValue(typeOf(cell)));
}

function tidy(cell: string | undefined): string {
  return (cell ?? "")
    .normalize("NFC")
    .replace(/\p{Cf}/gu, "")
    .replace(/\s+/g, " ")
    .trim();
}

/** `isIndexed` says that the first column rises from row to row in whole numbers, as row numbers and compact dates do. */
export function nameColumns(
  above: readonly GridRow[],
  header: number,
  types: readonly ColumnType[],
  isIndexed: boolean,
): Naming[] {
  // In "# date open close", split at spaces, the comment mark is no name.
  const main =
    header < 0
      ? []
      : align(
          above[header].slice(above[header][0] === "#" && above[header].length > types.length ? 1 : 0),
          types,
          isIndexed,
        );
  const others = header < 0 ? [] : [above[header - 1], above[header + 1]].filter(namesGroups);
  const labels = types.map((type, column) => {
    // A name that is merged down two header rows stands in the upper one.
    const upper = tidy(others.at(0)?.at(column));
    const own =
      tidy(main.at(column)).replace(column === 0 ? COMMENT_MARK : /^# ?(?=\p{L})/u, "") ||
      (isKnownName(upper) ? upper : "");
    const below = above.slice(header + 1).map((row) => tidy(row.at(column)));
    const dateName = below.find((cell) => dateWords.has(keyOf(cell)));
    return header >= 0 && type === "date" && !dateWords.has(keyOf(own)) ? (dateName ?? own) : own;
  });
  const groups = others.length === 0 ? [] : fillRight(others[0], types.length);
  const taken = new Set<string>();
  return labels.map((label, column) => {
    const group = groups.at(column) ?? "";
    const twins = labels.flatMap((other, i) => (other === label ? [groups.at(i)] : []));
    const toldApart = twins.length > 1 && new Set(twins).size === twins.length;
    const stem = label === "" ? `Column ${column + 1}` : toldApart ? `${label} ${group}`.trim() : label;
    let name = stem;
    for (let copy = 2; taken.has(name); copy++) name = `${stem} (${copy})`;
    taken.add(name);
    return { name, label, group };
  });
}
