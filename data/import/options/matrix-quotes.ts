// A matrix of volatilities to quotes.
import type { Role } from "../../../core/datasets/read-options.ts";
import { finiteMedian } from "../../../core/numerics/math/statistics.ts";
import { typeOf } from "../cells/cells.ts";
import { parseTenor } from "../cells/numbers.ts";
import { readError, type Reading } from "../cells/reading.ts";
import { cellOf, columnsWith, type Column, type Table } from "../cells/table.ts";
import { hasPercentSigns } from "../tables/number-columns.ts";
import { ChainFields } from "./chain-fields.ts";
import { deltaLabelsOf, looksLikeDeltas, parseDeltaLabel, smileFrom, type DeltaLabel } from "./deltas.ts";
import { deltaColumns } from "./matrix-roles.ts";
import { sharedByRow } from "./quote-rows.ts";
import type { ParsedQuote, QuoteRows } from "./quotes.ts";

/** Currencies' volatilities can be a few percent, so a lower median than usual already means percent. */
const PERCENT_ABOVE: number = 1.8;

function inPercent(heads: readonly Column[]): boolean {
  return heads.filter(({ label }) => label.includes("%")).length > heads.length / 2;
}

/** The header's cells are read as a column of their own, with the same rules as any other. */
function headerAxis(
  table: Table,
  heads: readonly Column[],
  isTime: boolean,
  outer: ChainFields,
  reading: Reading,
): (index: number) => ParsedQuote {
  const role = !isTime ? "strike" : heads.some(({ label }) => typeOf(label) === "date") ? "expiry" : "term";
  if (!isTime && heads.every(({ label }) => parseTenor(label) > 0)) {
    const message =
      "The table has expiries against tenors, as a grid of at-the-money swaptions has, and no strikes. Give the volatilities of one tenor, by expiry and strike.";
    throw readError("missing-column", message, "roles");
  }
  const rows = heads.map(({ label }) => [inPercent(heads) && /^atmf?$/i.test(label) ? "100%" : label]);
  const column: Column = {
    index: 0,
    name: "header",
    label: "",
    group: "",
    key: "",
    type: role === "expiry" ? "date" : "number",
  };
  const axis: Table = { ...table, columns: [column], rows, lines: new Int32Array(rows.length).fill(table.headerLine) };
  const fields = new ChainFields(axis, [role], reading);
  fields.settleDateOrder();
  const at = sharedByRow(axis, fields);
  outer.unread.push(...fields.unread);
  return (index) => {
    const { strike, expiry, years } = at(index);
    return isTime ? { expiry, years } : { strike };
  };
}

/** A cell of the table: what its row and column say of it, and its number. */
type DeltaCell = readonly [quote: ParsedQuote, label: DeltaLabel | undefined, value: number];

export function deltaQuotes(cells: readonly DeltaCell[], reading: Reading): QuoteRows {
  const smiles = Map.groupBy(cells, ([{ root, quoted, expiry, years }]) => [root, quoted, expiry, years].join());
  const quotes = [...smiles.values()].flatMap((own) =>
    smileFrom(own.flatMap(([, label, value]) => (label ? [[label, value] as const] : []))).map((point) => ({
      ...own[0][0],
      ...point,
      side: 0,
    })),
  );
  const unused = cells.filter(([, label, value]) => label && Number.isFinite(value)).length - quotes.length;
  if (unused > 0)
    reading.note(
      "A risk reversal or a butterfly is used only with the other, and with the at-the-money volatility. Repeated quotes count as their mean.",
    );
  const size = finiteMedian(quotes.map(({ volatility }) => volatility)) ?? 0;
  const isPercent =
    reading.decide("volatilityUnit", () => (size > PERCENT_ABOVE ? "percent" : "decimal")) === "percent";
  reading.note(
    `Volatilities are quoted by delta, and are read as ${isPercent ? "percentages" : "decimals"}. A delta with no side is a call's. Calibration finds the strikes.`,
  );
  return {
    quotes: quotes.map((quote) => ({ ...quote, volatility: quote.volatility / (isPercent ? 100 : 1) })),
    relative: false,
  };
}

export function matrixQuotes(table: Table, roles: readonly Role[], fields: ChainFields, reading: Reading): QuoteRows {
  const heads = columnsWith(table, roles, "matrix");
  const [strike, delta, shared] = [
    fields.column("strike", "moneyness"),
    fields.column("delta"),
    sharedByRow(table, fields),
  ];
  const labels = heads.map(({ label, group }) =>
    !parseDeltaLabel(label) && parseDeltaLabel(`${group} ${label}`) ? `${group} ${label}` : label,
  );
  const corner = table.columns
    .filter(({ index }) => roles[index] !== "matrix")
    .map(({ label }) => label)
    .join();
  const hasDeltasAcross =
    !strike &&
    !delta &&
    (deltaColumns(table).length > 0 ||
      /delta/i.test(corner) ||
      (looksLikeDeltas(labels) && !/strike|money/i.test(corner)));
  const across = hasDeltasAcross
    ? (): ParsedQuote => ({})
    : headerAxis(table, heads, Boolean(strike ?? delta), fields, reading);
  const eachCell = <T>(make: (quote: ParsedQuote, column: number, row: number) => T[]): T[] =>
    heads.flatMap((_, column) =>
      table.rows.flatMap((__, row) => make({ ...shared(row), ...across(column) }, column, row)),
    );
  if (delta ?? hasDeltasAcross) {
    const named = deltaLabelsOf(delta ? table.rows.map((row) => cellOf(row, delta)) : labels);
    return deltaQuotes(
      eachCell((quote, column, row): DeltaCell[] => [
        [quote, named[delta ? row : column], fields.numbers(heads[column])[row]],
      ]),
      reading,
    );
  }
  const volatilities = heads.map((column) => fields.decimals(column, "volatilityUnit", heads));
  reading.note(
    `Read as a matrix of volatilities, with ${strike ? "strikes down and expiries" : "expiries down and strikes"} across.`,
  );
  const quotes = eachCell((quote, column, row) =>
    volatilities[column][row] > 0 ? [{ ...quote, side: 0, volatility: volatilities[column][row] }] : [],
  );
  const relative = strike ? roles[strike.index] === "moneyness" || hasPercentSigns(table, strike) : inPercent(heads);
  return { quotes, relative };
}

/** One quote to a row, with a delta in place of the strike. */
export function listedDeltaQuotes(table: Table, fields: ChainFields, delta: Column, reading: Reading): QuoteRows {
  const [shared, values, sides] = [
    sharedByRow(table, fields),
    fields.numbers(fields.column("volatility")),
    fields.sides(fields.column("type")),
  ];
  const labels = deltaLabelsOf(table.rows.map((row) => cellOf(row, delta)));
  return deltaQuotes(
    labels.map((label, row) => [
      shared(row),
      label?.kind === "call" && sides[row] === -1 ? { ...label, kind: "put" } : label,
      values[row],
    ]),
    reading,
  );
}
