// Text to a grid.
import Papa from "papaparse";
import type { ReadOptions } from "../../../core/datasets/read-options.ts";
import { quoted } from "../../../core/base/text.ts";
import { frequencies, mean } from "../../../core/numerics/math/statistics.ts";
import { filledCells, isValue, typeOf } from "../cells/cells.ts";
import type { GridRow, Grid } from "../cells/grid.ts";
import { checkCells, checkLineLimits, shortened } from "../cells/limits.ts";
import { readError, type Reading } from "../cells/reading.ts";

type Delimiter = NonNullable<ReadOptions["delimiter"]>;

/** In order of preference. "none" splits at a character that no file holds. */
const DELIMITERS: Readonly<Record<Delimiter, { readonly character: string; readonly name: string }>> = {
  tab: { character: "\t", name: "tabs" },
  ";": { character: ";", name: "semicolons" },
  "|": { character: "|", name: "pipes" },
  ",": { character: ",", name: "commas" },
  none: { character: "\u001f", name: "nothing" },
  space: { character: " ", name: "spaces" },
};
const SAMPLED_LINES: number = 40;
/** Characters parsed at a time. */
const PIECE: number = 1 << 19;

function papa(text: string, delimiter: Delimiter, quoteChar: string = '"'): Papa.ParseResult<string[]> {
  return Papa.parse<string[]>(text, { delimiter: DELIMITERS[delimiter].character, newline: "\n", quoteChar });
}

/** Aligned columns become single spaces, and spaces outside quotes go, since Papa Parse would keep both. */
function tidy(text: string, delimiter: Delimiter): string {
  if (delimiter === "space") {
    return text
      .replace(/^[ \t]+|(?<![ \t])[ \t]+$/gm, "")
      .replace(/("[^"\n]*")|[ \t]+/g, (_, inQuotes?: string) => inQuotes ?? " ");
  }
  const separator = DELIMITERS[delimiter].character;
  if (!text.includes(`${separator} "`) && !text.includes(`" ${separator}`)) return text;
  const quotedOrSpaces = new RegExp(`("[^"]*")(?: +(?=[${separator}]))?|(?<=[${separator}]) +(?=")`, "g");
  return text.replace(quotedOrSpaces, (_, inQuotes?: string) => inQuotes ?? "");
}

function splitLine(line: string, delimiter: Delimiter): GridRow {
  const { data, errors } = papa(line, delimiter);
  return (errors.length === 0 ? data : papa(line, delimiter, "\0").data).at(0)?.map(shortened) ?? [""];
}

function linesIn(text: string): string[] {
  return filledCells(text.split("\n"));
}

/** Lines from the start, the middle and the end. */
function sampleLines(text: string): string[] {
  const reach = 100_000;
  if (text.length <= 3 * reach) {
    const lines = linesIn(text);
    return lines.filter((_, i) => i % Math.ceil(lines.length / (3 * SAMPLED_LINES)) === 0);
  }
  const starts = [0, text.length >> 1, text.length - reach];
  return starts.flatMap((start) =>
    linesIn(text.slice(start, start + reach))
      .slice(start === 0 ? 0 : 1, -1)
      .slice(-SAMPLED_LINES),
  );
}

/** Rewards rows of one width whose cells are values. Splitting "1,5" in two would also do that, so a header must agree. */
function fitness(lines: readonly string[], delimiter: Delimiter): number {
  const rows = lines.map((line) => splitLine(tidy(line, delimiter), delimiter));
  const widths = rows.map((row) => row.length).sort((a, b) => a - b);
  const width = widths[widths.length >> 1];
  if (width === 1 && delimiter !== "none") return 0;
  const scores = rows.map((row) => {
    const cells = filledCells(row.slice(0, 30));
    const types = cells.map(typeOf);
    const split = types.filter(
      (type, i) => type === "text" && /\d[;|\t]|[;|\t]-?\d|\d,\S|\d [-−($€]*\d/.test(cells[i]),
    ).length;
    const values = types.filter(isValue).length - split;
    if (values > 0) return (row.length === width ? 1 : 0.5) * (1 + values / (10 * cells.length));
    return row.length === width ? 0.5 : 0;
  });
  return mean(scores);
}

/**
 * Tabs that give every row one width are the separators, and a space is then part of a cell, as in "1165 p" or "Agg Liq.".
 * That does not hold where a cell has several numbers, or where only spaces split the header.
 */
function areTabsSeparators(text: string, lines: readonly string[]): boolean {
  const rows = lines.map((line) => splitLine(line.trimEnd(), "tab"));
  const [[width, count]] = frequencies(rows.map((row) => row.length));
  if (width < 2 || count < 0.7 * rows.length) return false;
  if (rows.some((row) => row.length === width && row.some((cell) => /^\s*-?\d+\.\d+ +-?\d/.test(cell)))) return false;
  const top = linesIn(text.slice(0, 20_000));
  const first = top.findIndex((line) => splitLine(line, "tab").length > 1);
  const isHeaded = splitLine(top[first] ?? "", "tab").every((cell) => typeOf(cell) !== "number");
  return isHeaded || first < 1 || splitLine(tidy(top[first - 1], "space"), "space").length < width;
}

function guessDelimiter(text: string, reading: Reading): Delimiter {
  const declared = /^"?sep=(.)"?\n/i.exec(text.slice(0, 10))?.[1];
  const candidates = Object.keys(DELIMITERS) as Delimiter[];
  const stated = candidates.find((candidate) => DELIMITERS[candidate].character === declared);
  if (stated) return stated;
  const lines = sampleLines(text);
  if (lines.length === 0) return ",";
  const forSpaces = areTabsSeparators(text, lines) ? 0 : 0.98;
  const scores = candidates.map((candidate) => fitness(lines, candidate) * (candidate === "space" ? forSpaces : 1));
  const best = candidates[scores.indexOf(Math.max(...scores))];
  const delimiter =
    (best === "," || best === "none") && scores[candidates.indexOf("none")] > 0.9 ? oneColumnOrTwo(text, lines) : best;
  if (delimiter !== "," && delimiter !== "none")
    reading.note(`Columns are separated by ${DELIMITERS[delimiter].name}.`);
  return delimiter;
}

/** Every line reads as one value. "1,5" might still be two. */
function oneColumnOrTwo(text: string, lines: readonly string[]): Delimiter {
  const values = lines.filter((line) => typeOf(line) === "number");
  const example = values.find((line) => line.includes(","));
  if (example === undefined) return values.length > 0 || !lines.some((line) => line.includes(",")) ? "none" : ",";
  const header = linesIn(text.slice(0, 10_000)).find((_, i, all) => typeOf(all.at(i + 1) ?? "") === "number");
  if (header !== undefined && typeOf(header) === "text") return splitLine(header, ",").length > 1 ? "," : "none";
  if (values.some((line) => !line.includes(","))) return "none";
  const leads = values.map((line) => Number(line.split(",")[0]));
  if (leads.every((lead, i) => i === 0 || lead > leads[i - 1])) return ",";
  const message = `Lines such as ${quoted(example)} could be one number or two columns. Say which.`;
  const choices = [
    { label: "One number", value: "none" },
    { label: "Two columns", value: "," },
  ];
  throw readError("ambiguous", message, "delimiter", choices);
}

/** A quoted cell may hold line breaks, which put later rows on later lines. */
function lineNumbers(text: string, rows: readonly GridRow[]): Grid["lineOf"] {
  let breaks = 0;
  if (text.includes('"')) for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) breaks++;
  if (breaks < rows.length) return (row) => row + 1;
  let line = 1;
  const starts = Int32Array.from(rows, (cells) => {
    const start = line;
    line += cells.join("").split("\n").length;
    return start;
  });
  return (row) => starts[row];
}

/** Pieces end at a line break outside quotes. They give progress, and keep the parser's garbage small. Null on a stray quote. */
function splitInPieces(text: string, delimiter: Delimiter, reading: Reading): GridRow[] | null {
  const rows: GridRow[] = [];
  for (let [start, reach] = [0, PIECE]; start <= text.length;) {
    const lineEnd = text.indexOf("\n", start + reach);
    const end = lineEnd < 0 ? text.length : lineEnd;
    const { data, errors } = papa(text.slice(start, end), delimiter);
    if (errors.length > 0 && end === text.length) return null;
    if (errors.length > 0) {
      reach *= 2;
      continue;
    }
    // A copy of exactly the row's length is half the size of an array that grew.
    for (const cells of data) rows.push(cells.map(shortened));
    [start, reach] = [end + 1, PIECE];
    reading.progress(0.05 + (0.45 * end) / text.length, "Splitting the file into cells");
  }
  return rows;
}

/** Two ditto marks look like quotes around all the lines between them. Those lines are then as wide as a row, and start as one does. */
function swallowsRows(row: GridRow, delimiter: Delimiter): boolean {
  const lines = row.find((cell) => cell.includes("\n"))?.split("\n") ?? [];
  if (lines.length < 2 || lines[0].length > 100) return false;
  const cells = splitLine(lines[1], delimiter);
  return (
    cells.length > 1 &&
    Math.abs(cells.length - row.length) <= 1 &&
    cells.some((cell, i) => isValue(typeOf(cell)) && typeOf(cell) === typeOf(row.at(i) ?? ""))
  );
}

export function splitText(original: string, reading: Reading): Grid {
  checkLineLimits(original);
  const delimiter = reading.decide("delimiter", () => guessDelimiter(original, reading));
  // A file may write ="0050" to stop Excel from changing a cell.
  const text = tidy(
    original.includes('="') ? original.replace(/(?<=^|[,;\t])=(?="[^"\n]*"(?:$|[,;\t]))/gm, "") : original,
    delimiter,
  );
  const { character } = DELIMITERS[delimiter];
  for (let at = text.indexOf(character), count = 1; at >= 0; at = text.indexOf(character, at + 1)) checkCells(count++);
  const rows = splitInPieces(text, delimiter, reading);
  if (rows && !(text.includes('"') && rows.some((row) => swallowsRows(row, delimiter))))
    return { rows, lineOf: lineNumbers(text, rows), asides: [] };
  // A stray quote would swallow the lines after it.
  reading.note("A quotation mark is not closed, so each line was read on its own.");
  return { rows: text.split("\n").map((line) => splitLine(line, delimiter)), lineOf: (row) => row + 1, asides: [] };
}
