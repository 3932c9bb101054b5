import { labelsOf } from "../../core/analyses/registry.ts";
import { estimateRows } from "../../core/presentation/text/result-tables.ts";
import type { Result, Row } from "../../core/base/result.ts";
import { cellIn, columnsIn } from "../../core/presentation/text/table-text.ts";
import { sourcesOf } from "../../core/datasets/selection.ts";

/** Excel's own limits. */
const [LONGEST_SHEET_NAME, LONGEST_CELL]: readonly number[] = [31, 32_767];
/** In characters, of the columns that hold words. */
const WIDTHS: ReadonlyMap<string, number> = new Map(Object.entries({ text: 110, table: 32, title: 32, meaning: 50 }));

export function sheetsOf(result: Result): [name: string, rows: readonly Row[]][] {
  const { verdict, conventions, checks = [], warnings, covariance, spec, version } = result;
  const notes = [
    ["title", result.title],
    ["verdict", verdict.text],
    ...Object.entries(conventions),
    ...checks.filter(({ passed }) => passed).map(({ name, message }) => [name, message]),
    ...warnings.map(({ code, message }) => [code, message]),
    ...sourcesOf(spec).flatMap(({ path, sha256 }) =>
      typeof sha256 === "string" ? [["input", `${String(path)}, SHA-256 ${sha256}`]] : [],
    ),
    ["version", version],
  ];
  const covariances = covariance?.names.flatMap((first, i) =>
    covariance.names.map((second, j) => ({ first, second, covariance: covariance.matrix[i][j] })),
  );
  // Programs read the keys and the places of cells, so titles and units come after them.
  const labels = labelsOf(result);
  const estimates = estimateRows(result).map((row, i) => {
    const [name, estimate] = [String(row.name), Object.values(result.estimates).at(i)];
    const { title, storedUnit: unit = null } = estimate ? labels.estimate(name) : labels.statistic(name);
    return { ...row, title, unit, meaning: estimate?.meaning ?? null };
  });
  const columns = Object.entries(result.tables).flatMap(([sheet, rows]) =>
    columnsIn(rows).map((column) => {
      const { title, storedUnit: unit = null } = labels.column(sheet, column);
      return { sheet, table: labels.tableTitle(sheet), column, title, unit };
    }),
  );
  return Object.entries({
    estimates,
    notes: notes.map(([item, text]) => ({ item, text })),
    ...(covariances?.length && { covariance: covariances }),
    ...result.tables,
    columns,
  });
}

/** Text is stored as text, which Excel never evaluates. */
export async function toWorkbook(sheets: readonly (readonly [string, readonly Row[]])[]): Promise<Uint8Array> {
  const { utils, write } = await import("@e965/xlsx");
  const book = utils.book_new();
  for (const [name, rows] of sheets) {
    const head = columnsIn(rows);
    const cells = rows.map((row) =>
      head
        .map((column) => cellIn(row, column))
        .map((cell) => (typeof cell === "string" ? cell.slice(0, LONGEST_CELL) : cell)),
    );
    const sheet = utils.aoa_to_sheet([head, ...cells], { dense: true });
    sheet["!cols"] = head.map((column) => ({ wch: WIDTHS.get(column) ?? Math.max(13, column.length + 2) }));
    utils.book_append_sheet(book, sheet, name.replace(/\W/g, " ").slice(0, LONGEST_SHEET_NAME), true);
  }
  return write(book, { type: "buffer", bookType: "xlsx", compression: true }) as Uint8Array;
}
