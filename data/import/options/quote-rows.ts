// The rows of an option file to quotes, for each of the ways that they are laid out.
import type { QuoteField } from "../../../core/datasets/dataset.ts";
import type { Role, SidedRole } from "../../../core/datasets/read-options.ts";
import { DAY } from "../../../core/datasets/time.ts";
import { typeOf } from "../cells/cells.ts";
import { ChainFields } from "./chain-fields.ts";
import { sidedRole, type Side } from "./chain-roles.ts";
import { hasPercentSigns } from "../tables/number-columns.ts";
import { readError, type Reading } from "../cells/reading.ts";
import { cellOf, type Column, type Table } from "../cells/table.ts";

export type ParsedQuote = Partial<Record<Exclude<QuoteField, "root">, number>> & { root?: string };

export interface QuoteRows {
  readonly quotes: ParsedQuote[];
  /** Whether the strikes are shares of the spot, such as 0.9 or 90%. */
  readonly relative: boolean;
}

/** What a row says that holds for both its call and its put. */
function sharedByRow(table: Table, fields: ChainFields): (row: number) => ParsedQuote {
  const strike = fields.numbers(fields.column("strike", "moneyness"));
  const expiry = fields.times(fields.column("expiry"));
  const quoted = fields.times(fields.column("quoted"));
  const years = fields.terms(fields.column("term"));
  const forward = fields.positive(fields.column("forward"));
  const rate = fields.decimals(fields.column("rate"), "rateUnit");
  const weight = fields.numbers(fields.column("weight"));
  const root = fields.column("root");
  return (row) => ({
    line: table.lines[row],
    root: root && cellOf(table.rows[row], root).trim(),
    strike: strike[row],
    expiry: expiry[row],
    quoted: quoted[row],
    years: years[row],
    forward: forward[row],
    rate: rate[row],
    weight: weight[row],
  });
}

function oneSide(
  fields: ChainFields,
  shared: (row: number) => ParsedQuote,
  side: Side | undefined,
): (row: number) => ParsedQuote {
  const column = (role: SidedRole): Column | undefined => fields.column(...(side ? [sidedRole(side, role)] : []), role);
  const [bid, ask, price] = (["bid", "ask", "price"] as const).map((role) => fields.positive(column(role)));
  const volatility = fields.decimals(column("volatility"), "volatilityUnit");
  const contracts = fields.contracts(column("symbol"));
  const typeColumn = side ? undefined : fields.column("type");
  const types = fields.sides(typeColumn);
  const either = (own: number | undefined, other: number | undefined): number | undefined =>
    Number.isFinite(own) ? own : other;
  return (row) => {
    const [quote, contract] = [shared(row), contracts[row]];
    const sameDay = contract && Math.abs(contract.expiry - (quote.expiry ?? NaN)) < DAY;
    return {
      ...quote,
      root: contract?.root || quote.root,
      side: side ? (side === "call" ? 1 : -1) : either(types[row], contract?.side ?? (typeColumn ? NaN : 0)),
      strike: either(quote.strike, contract?.strike),
      expiry: sameDay ? Math.max(contract.expiry, quote.expiry ?? NaN) : either(quote.expiry, contract?.expiry),
      bid: bid[row],
      ask: ask[row],
      price: price[row],
      volatility: volatility[row],
    };
  };
}

/** One quote a row, or a call and a put side by side. */
export function listedQuotes(table: Table, roles: readonly Role[], fields: ChainFields, reading: Reading): QuoteRows {
  if (!fields.column("strike", "moneyness", "symbol", "callSymbol", "putSymbol")) {
    throw readError("missing-column", "No column holds the strike or an option symbol. Say which one does.", "roles");
  }
  if (!roles.some((role) => /bid|ask|price|volatility/i.test(role))) {
    const message = "No column holds prices, bids and asks, or implied volatilities. Say which one does.";
    throw readError("missing-column", message, "roles");
  }
  const shared = sharedByRow(table, fields);
  const sides = (["call", "put"] as const).filter((side) => roles.some((role) => role.startsWith(side)));
  if (sides.length === 2) reading.note("Each row holds a call and a put.");
  const readers = (sides.length > 0 ? sides : [undefined]).map((side) => oneSide(fields, shared, side));
  const strike = fields.column("strike");
  const relative = strike ? hasPercentSigns(table, strike) : fields.column("moneyness") !== undefined;
  return { quotes: table.rows.flatMap((_, row) => readers.map((read) => read(row))), relative };
}

function inPercent(heads: readonly Column[]): boolean {
  return heads.filter(({ label }) => label.includes("%")).length > heads.length / 2;
}

/** The header's cells are read as a column of their own, with the same rules as any other. */
function headerAxis(
  table: Table,
  heads: readonly Column[],
  role: Role,
  reading: Reading,
): { fields: ChainFields; at: (index: number) => ParsedQuote } {
  const rows = heads.map(({ label }) => [inPercent(heads) && /^atmf?$/i.test(label) ? "100%" : label]);
  const type = role === "expiry" ? "date" : "number";
  const column: Column = { index: 0, name: "header", label: "", group: "", key: "", type };
  const axis: Table = { ...table, columns: [column], rows, lines: new Int32Array(rows.length).fill(table.headerLine) };
  const fields = new ChainFields(axis, [role], reading);
  fields.settleDateOrder();
  return { fields, at: sharedByRow(axis, fields) };
}

export function matrixQuotes(table: Table, roles: readonly Role[], fields: ChainFields, reading: Reading): QuoteRows {
  const heads = table.columns.filter(({ index }) => roles[index] === "matrix");
  if (heads.some(({ label }) => /^\d+ ?[dΔ]? ?(p|c|put|call|rr|bf)$/i.test(label))) {
    const message =
      "These volatilities are quoted by delta, whose conventions vary by market. Export them by strike or moneyness.";
    throw readError("quoted-by-delta", message, "kind");
  }
  const strike = fields.column("strike", "moneyness");
  const volatilities = heads.map((column) => fields.decimals(column, "volatilityUnit", heads));
  const shared = sharedByRow(table, fields);
  const timeRole = heads.some(({ label }) => typeOf(label) === "date") ? "expiry" : "term";
  const across = headerAxis(table, heads, strike ? timeRole : "strike", reading);
  const layout = strike ? "strikes down and expiries" : "expiries down and strikes";
  reading.note(`Read as a matrix of volatilities, with ${layout} across.`);
  fields.unread.push(...across.fields.unread);
  const quotes = heads.flatMap((_, index) => {
    const { strike: level, expiry, years } = across.at(index);
    const own = strike ? { expiry, years } : { strike: level };
    return table.rows.flatMap((__, row) =>
      volatilities[index][row] > 0 ? [{ ...shared(row), ...own, side: 0, volatility: volatilities[index][row] }] : [],
    );
  });
  const relative = strike ? roles[strike.index] === "moneyness" || hasPercentSigns(table, strike) : inPercent(heads);
  return { quotes, relative };
}
