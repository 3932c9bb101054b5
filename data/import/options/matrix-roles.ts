// The roles in a matrix of volatilities: expiries one way, and strikes or deltas the other.
import type { Role } from "../../../core/datasets/read-options.ts";
import { median } from "../../../core/numerics/math/statistics.ts";
import { isValue, typeOf } from "../cells/cells.ts";
import { parseNumber } from "../cells/numbers.ts";
import { sampleOf, type Column, type Table } from "../cells/table.ts";
import { counterWords, dateWords, elapsedWords, keyOf, wordsFor } from "../cells/vocabulary.ts";
import { codingOf } from "../tables/time-columns.ts";
import { parseDeltaLabel } from "./deltas.ts";

const MOST_EXPIRIES: number = 60;

/** The columns headed "ATM", "25D RR" and the like. */
export function deltaColumns({ columns }: Table): Column[] {
  const labelOf = ({ label, group }: Column): string => (parseDeltaLabel(label) ? label : `${group} ${label}`);
  const heads = columns.filter((column) => column.type === "number" && parseDeltaLabel(labelOf(column)));
  return heads.filter((column) => parseDeltaLabel(labelOf(column))?.kind !== "atm").length > 1 ? heads : [];
}

export function holdsDeltaLabels(table: Table, column: Column): boolean {
  const cells = sampleOf(table, column);
  return (
    cells.length > 2 &&
    cells.every(parseDeltaLabel) &&
    cells.some((cell) => parseDeltaLabel(cell)?.kind === "atm" || /d/i.test(cell))
  );
}

/** Strikes down and expiries across, or the reverse. */
export function matrixRoles(table: Table, isKnownChain: boolean): Role[] | undefined {
  const used = table.columns.filter((column) => column.type !== "empty" || column.label !== "");
  const [corner, ...across] = used;
  const heads = across.filter((column) => isValue(typeOf(column.label)));
  if (heads.length < 2 || heads.length < across.length - 3) return undefined;
  const [first = ""] = corner.label.split(/[\\/]/);
  const named = (["strike", "moneyness", "expiry", "term", "delta"] as const).find((role) =>
    wordsFor(role).has(keyOf(first)),
  );
  // Under 90%, 100% and 110%, a few dates are expiries, and many or named ones a history of volatilities.
  const mayExpire = !dateWords.has(corner.key) && table.rows.length <= MOST_EXPIRIES;
  const isSurface =
    isKnownChain ||
    (mayExpire &&
      heads.every(({ label }) => label.trim().endsWith("%")) &&
      heads.some(({ label }) => parseNumber(label, ".") > 100));
  const axis =
    named !== "strike" && holdsDeltaLabels(table, corner)
      ? "delta"
      : (named ?? (isSurface && corner.type === "date" ? "expiry" : undefined));
  // A table of dates against tenors is a history of yield curves.
  const isTime =
    [dateWords, elapsedWords, counterWords].some((words) => words.has(corner.key)) ||
    codingOf(table, corner) === "compact";
  if (axis === undefined && (isTime || corner.type !== "number")) return undefined;
  const isHistory = axis === "term" || (!isKnownChain && table.rows.length > 2 * MOST_EXPIRIES && axis === "expiry");
  if (isHistory && corner.type === "date") return undefined;
  const size = (cells: readonly string[]): number =>
    median(cells.map((cell) => (/[dwmy]$/i.test(cell.trim()) ? 0 : parseNumber(cell, ".") || 0)));
  const down = axis ?? (size(sampleOf(table, corner)) > size(heads.map(({ label }) => label)) ? "strike" : "term");
  const role = down === "expiry" && corner.type === "number" && !codingOf(table, corner) ? "term" : down;
  const extra = (column: Column): Role =>
    (["forward", "spot", "rate", "dividendYield", "discount"] as const).find((name) =>
      wordsFor(name).has(column.key),
    ) ??
    (column.type === "date" && role === "term" && wordsFor("expiry").has(column.key)
      ? "expiry"
      : column.type === "number"
        ? "matrix"
        : "ignore");
  return table.columns.map((column) => (column === corner ? role : heads.includes(column) ? "matrix" : extra(column)));
}
