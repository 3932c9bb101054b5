// The rows of an option file to quotes: one to a row, or a call and a put side by side.
import type { Role, SidedRole } from "../../../core/datasets/read-options.ts";
import { DAY } from "../../../core/datasets/time.ts";
import { extent } from "../../../core/numerics/math/statistics.ts";
import { isBlank } from "../cells/cells.ts";
import { readError, type Reading } from "../cells/reading.ts";
import { cellOf, type Column, type Table } from "../cells/table.ts";
import { hasPercentSigns } from "../tables/number-columns.ts";
import type { ChainFields } from "./chain-fields.ts";
import { sidedRole, type Side } from "./chain-roles.ts";
import type { ParsedQuote, QuoteRows } from "./quotes.ts";

/** Merged cells, or a value that is written once, leave a column blank under its first row. */
function filledDown(values: Float64Array, { rows }: Table, column: Column | undefined): Float64Array {
  const blanks = rows.map((row) => column !== undefined && isBlank(cellOf(row, column)));
  if (blanks[0] || blanks.filter(Boolean).length <= rows.length / 2) return values;
  let last = NaN;
  return values.map((value, row) => (blanks[row] ? last : (last = value)));
}

/** What a row says that holds for both its call and its put. */
export function sharedByRow(table: Table, fields: ChainFields): (row: number) => ParsedQuote {
  const strike = fields.numbers(fields.column("strike", "moneyness"));
  const expiry = filledDown(fields.times(fields.column("expiry")), table, fields.column("expiry"));
  const quoted = fields.quotedTimes();
  const years = filledDown(fields.terms(fields.column("term")), table, fields.column("term"));
  const forward = fields.positive(fields.column("forward"));
  const [first, last] = extent(quoted);
  const spot = fields.positive(last - first >= DAY / 2 ? fields.column("spot") : undefined);
  const rate = fields.decimals(fields.column("rate"), "rateUnit");
  const weight = fields.numbers(fields.column("weight"));
  const dividendYield = fields.decimals(fields.column("dividendYield"), "rateUnit");
  const discount = fields.positive(fields.column("discount"));
  const [root, exercise, settlement] = (["root", "exercise", "settlement"] as const).map((role) => fields.column(role));
  const textOf = (column: Column | undefined, row: number): string =>
    column ? cellOf(table.rows[row], column).trim() : "";
  return (row) => ({
    line: table.lines[row],
    root: root && cellOf(table.rows[row], root).trim(),
    strike: strike[row],
    expiry: expiry[row],
    quoted: quoted[row],
    years: years[row],
    forward: forward[row],
    spot: spot[row],
    rate: rate[row],
    weight: weight[row],
    dividendYield: dividendYield[row],
    discount: discount[row],
    american: { a: 1, e: 0 }[textOf(exercise, row).charAt(0).toLowerCase()],
    isMorning: /^(1|true|am|open)/i.test(textOf(settlement, row)),
  });
}

function oneSide(
  fields: ChainFields,
  shared: (row: number) => ParsedQuote,
  side: Side | undefined,
): (row: number) => ParsedQuote {
  const column = (role: SidedRole): Column | undefined => fields.column(...(side ? [sidedRole(side, role)] : []), role);
  const [bid, ask, price] = (["bid", "ask", "price"] as const).map((role) => fields.positive(column(role)));
  const [volatility, bidVolatility, askVolatility] = (["volatility", "bidVolatility", "askVolatility"] as const).map(
    (role) => fields.decimals(column(role), "volatilityUnit"),
  );
  const hasMarket = column("bidVolatility") !== undefined && column("askVolatility") !== undefined;
  const contracts = fields.contracts(column("symbol"));
  const typeColumn = side ? undefined : fields.column("type");
  const types = fields.sides(typeColumn);
  return (row) => ({
    ...shared(row),
    contract: contracts[row],
    side: side ? (side === "call" ? 1 : -1) : typeColumn ? types[row] : 0,
    bid: bid[row],
    ask: ask[row],
    price: price[row],
    volatility: hasMarket ? (bidVolatility[row] + askVolatility[row]) / 2 : volatility[row],
    ...(hasMarket && { bidVolatility: bidVolatility[row], askVolatility: askVolatility[row] }),
  });
}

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
  if (roles.some((role) => role.endsWith("kVolatility"))) reading.note("The bids and asks are volatilities.");
  const readers = (sides.length > 0 ? sides : [undefined]).map((side) => oneSide(fields, shared, side));
  const strike = fields.column("strike");
  const relative = strike ? hasPercentSigns(table, strike) : fields.column("moneyness") !== undefined;
  return { quotes: table.rows.flatMap((_, row) => readers.map((read) => read(row))), relative };
}
