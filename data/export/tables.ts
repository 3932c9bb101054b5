import Papa from "papaparse";
import { bareEstimate, type Estimate, type Result, type Row } from "../../core/analyses/result.ts";
import { DriftlabError } from "../../core/errors.ts";
import { didYouMean, listOf, quoted } from "../../core/text.ts";

/** The estimates, and then the statistics, one to a row. */
export function estimateRows({ estimates, statistics }: Result): Row[] {
  const hasCorrections = Object.values(estimates).some(({ corrected }) => corrected !== undefined);
  const row = (name: string, { value, stdError, low, high, method, corrected }: Estimate): Row => ({
    ...{ name, value, stdError, low, high, method },
    ...(hasCorrections && { corrected: corrected ?? null }),
  });
  return [
    ...Object.entries(estimates).map(([name, estimate]) => row(name, estimate)),
    ...Object.entries(statistics).map(([name, value]) => ({ ...row(name, bareEstimate(0, "statistic")), value })),
  ];
}

/** A table by name. With no name, the one that holds the parameters. */
export function tableOf(result: Result, name: string = result.parameterTable ?? "estimates"): readonly Row[] {
  const tables = new Map([["estimates", estimateRows(result)], ...Object.entries(result.tables)]);
  const rows = tables.get(name);
  if (rows) return rows;
  const names = [...tables.keys()];
  throw new DriftlabError(
    "bad-option",
    `The result has no table ${quoted(name)}.${didYouMean(name, names)} It has ${listOf(names, "and", 20)}.`,
    { field: "table" },
  );
}

/** Text that a spreadsheet would take for a formula gets a leading apostrophe. */
export function toCsv(rows: readonly Row[]): string {
  return `${Papa.unparse([...rows], { newline: "\n", escapeFormulae: true })}\n`;
}

export async function toWorkbook(result: Result): Promise<Uint8Array> {
  const { utils, write } = await import("@e965/xlsx");
  const notes = [
    { item: "title", text: result.title },
    { item: "verdict", text: result.verdict.text },
    ...Object.entries(result.conventions).map(([item, text]) => ({ item, text })),
    ...(result.checks ?? []).filter(({ passed }) => passed).map(({ name, message }) => ({ item: name, text: message })),
    ...result.warnings.map(({ code, message }) => ({ item: code, text: message })),
  ];
  const book = utils.book_new();
  for (const [name, rows] of [
    ["estimates", estimateRows(result)] as const,
    ["notes", notes] as const,
    ...Object.entries(result.tables),
  ]) {
    utils.book_append_sheet(book, utils.json_to_sheet([...rows]), name);
  }
  return write(book, { type: "buffer", bookType: "xlsx", compression: true }) as Uint8Array;
}
