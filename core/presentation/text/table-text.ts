// A table as text, the same from the page and from the command line.
import type { Cell, Row } from "../../base/result.ts";

export type TableFormat = "csv" | "tsv" | "tex";

/** Every column that any row has, in order of first appearance. */
export function columnsIn(rows: readonly Row[]): string[] {
  const names = new Set<string>();
  for (const row of rows) for (const name in row) names.add(name);
  return [...names];
}

export function cellIn(row: Row, column: string): Cell {
  return Object.hasOwn(row, column) ? (row[column] ?? null) : null;
}

/** Text that a spreadsheet would take for a formula gets a leading apostrophe. A negative number is none. */
function spreadsheetCell(cell: Cell): string {
  if (typeof cell !== "string") return String(cell ?? "");
  const isFormula = /^(?:[\t\r]|\s*[=+\-@＝＋－＠])/.test(cell) && !/^-[\d.]+$/.test(cell);
  const text = isFormula ? `'${cell}` : cell;
  return isFormula || /[",;\t\r\n]|^ | $/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

const GREEK = { α: "alpha", γ: "gamma", ε: "varepsilon", θ: "theta", κ: "kappa", σ: "sigma", Δ: "Delta" };
const LATEX_WORDS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    ...{ "\\": "\\textbackslash{}", "~": "\\textasciitilde{}", "^": "\\textasciicircum{}", "[": "{[}", "*": "{*}" },
    ...{ "<": "$<$", ">": "$>$", "|": "$|$", "√": "$\\surd$", "±": "$\\pm$", "²": "$^2$", "−": "$-$", "–": "--" },
    ...Object.fromEntries(Object.entries(GREEK).map(([letter, name]) => [letter, `$\\${name}$`])),
  }),
);

function latexCell(cell: Cell): string {
  if (typeof cell === "number")
    return `$${String(Number.isInteger(cell) ? cell : Number(cell.toPrecision(6))).replace(/e\+?(.+)/, " \\times 10^{$1}")}$`;
  return String(cell ?? "–").replace(
    /[^]/gu,
    (letter) =>
      LATEX_WORDS.get(letter) ?? (/[&%$#_{}]/.test(letter) ? `\\${letter}` : /\s/.test(letter) ? " " : letter),
  );
}

/** CSV and TSV keep every digit. LaTeX keeps six, and needs no package. */
export function tableText(rows: readonly Row[], format: TableFormat): string {
  const head = columnsIn(rows);
  const lines: Cell[][] = [head, ...rows.map((row) => head.map((column) => cellIn(row, column)))];
  if (format !== "tex")
    return lines.map((cells) => `${cells.map(spreadsheetCell).join(format === "csv" ? "," : "\t")}\n`).join("");
  const alignment = head.map((column) => (rows.some((row) => typeof row[column] === "number") ? "r" : "l")).join("");
  const [first, ...rest] = lines.map((cells) => `${cells.map(latexCell).join(" & ")} \\\\`);
  return [`\\begin{tabular}{${alignment}}`, "\\hline", first, "\\hline", ...rest, "\\hline", "\\end{tabular}", ""].join(
    "\n",
  );
}
