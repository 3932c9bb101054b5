// A table to an option chain.
import { quoteFields, type OptionChain, type QuoteField, type Unread } from "../../../core/datasets/dataset.ts";
import type { Role } from "../../../core/datasets/read-options.ts";
import { DAY, isoDate, parseIso, startOfDay } from "../../../core/datasets/time.ts";
import { mergeUnread } from "../../../core/datasets/unread.ts";
import { extent, finiteMedian } from "../../../core/numerics/math/statistics.ts";
import { formatNumber } from "../../../core/base/text.ts";
import { ChainFields } from "./chain-fields.ts";
import { listedQuotes, matrixQuotes, type ParsedQuote } from "./quote-rows.ts";
import { readError, type Reading } from "../cells/reading.ts";
import { datesAround, expiryFromName, findTime, spotAround } from "../tables/surroundings.ts";
import type { Table } from "../cells/table.ts";

type Quotes = Record<QuoteField, Float64Array>;

function byField(rows: readonly ParsedQuote[], roots: readonly string[]): Quotes {
  const valueOf = (quote: ParsedQuote, field: QuoteField): number =>
    field === "root" ? roots.indexOf(quote.root ?? "") : (quote[field] ?? NaN);
  return Object.fromEntries(
    quoteFields.map((field) => [field, Float64Array.from(rows, (quote) => valueOf(quote, field))]),
  ) as Quotes;
}

/** OptionMetrics, whose type column is `cp_flag`, writes strikes in thousandths. */
function scaleStrikes(quotes: Quotes, { columns }: Table, reading: Reading): void {
  const inThousandths =
    columns.some(({ key }) => key === "cpflag") && quotes.strike.every((strike) => !(strike % 10 > 0 || strike < 500));
  const scale = reading.decide("strikeScale", () => (inThousandths ? 0.001 : 1));
  if (scale === 1) return;
  reading.note(`Strikes are multiplied by ${scale}.`);
  quotes.strike = quotes.strike.map((strike) => Number((strike * scale).toPrecision(12)));
}

function fillExpiry(quotes: Quotes, { headings }: Table, stated: number | undefined, reading: Reading): void {
  if (quotes.expiry.some(Number.isFinite) || quotes.years.some(Number.isFinite)) return;
  if (headings.length > 0) {
    const dates = headings.map(({ text }) => findTime(text, reading.choices.dateOrder) ?? NaN);
    quotes.expiry = quotes.line.map((line) => dates[headings.findLastIndex((heading) => heading.line < line)] ?? NaN);
    return reading.note("Expiries come from the dated headings between the rows.");
  }
  const named = expiryFromName(reading.fileName);
  const given = reading.asked.expiry;
  const expiry = given === undefined ? (stated ?? named) : parseIso(given);
  if (expiry === undefined) return reading.note("The file does not say when the options expire. Calibration will ask.");
  if (given === undefined)
    reading.note(`The expiry, ${isoDate(expiry)}, comes from the file's ${stated === undefined ? "name" : "title"}.`);
  quotes.expiry.fill(expiry);
}

function findValuation(quotes: Quotes, stated: number | undefined, reading: Reading): number | undefined {
  if (reading.asked.valuationDate !== undefined) return parseIso(reading.asked.valuationDate);
  const [earliest, latest] = extent(quotes.quoted);
  if (latest - earliest >= DAY / 2)
    reading.note(
      `The quotes run from ${isoDate(earliest)} to ${isoDate(latest)}. Only those of the valuation date are calibrated.`,
    );
  if (latest > -Infinity) return latest;
  const implied = finiteMedian(
    quotes.expiry.map((expiry, i) => startOfDay(expiry) - Math.round(quotes.years[i] * 365) * DAY),
  );
  const valuation = implied ?? stated;
  const source = implied === undefined ? "the lines around the table" : "each expiry less its time to run";
  if (valuation !== undefined) reading.note(`The valuation date, ${isoDate(valuation)}, comes from ${source}.`);
  return valuation;
}

function findSpot(
  table: Table,
  fields: ChainFields,
  quotes: Quotes,
  relative: boolean,
  reading: Reading,
): number | undefined {
  if (reading.asked.spot !== undefined) return reading.asked.spot;
  const times = fields.times(fields.column("quoted"));
  const [, latest] = extent(times);
  const listed = finiteMedian(
    fields.positive(fields.column("spot")).filter((_, row) => !(times[row] < latest - DAY / 2)),
  );
  if (listed !== undefined) return listed;
  const strikes: [number, number] = relative ? [0, Infinity] : extent(quotes.strike);
  const stated = spotAround(table.surroundings, reading.choices.decimal ?? ".", strikes);
  if (stated !== undefined) reading.note(`The spot, ${formatNumber(stated, 10)}, comes from outside the table.`);
  return stated;
}

/** Crypto venues quote in the coin: an option deep in the money then costs far less than its intrinsic value. */
function looksPricedInCoin(quotes: Quotes, spot: number | undefined): boolean {
  const prices = quotes.ask.map((ask, i) => ask || quotes.price[i]);
  // With no spot the strikes must stand in for it, which is safe only when they dwarf every price.
  const strike = finiteMedian(quotes.strike) ?? NaN;
  const level = spot ?? finiteMedian(quotes.forward) ?? (strike > 300 * extent(prices)[1] ? strike : NaN);
  const shares = prices.map((price, i) => {
    const intrinsic = quotes.side[i] * (1 - quotes.strike[i] / level);
    return intrinsic > 0.02 ? price / intrinsic : NaN;
  });
  return level > 50 && (finiteMedian(shares) ?? Infinity) < Math.min(8, level / 10);
}

function convertCoinPrices(quotes: Quotes, spot: number | undefined, reading: Reading): void {
  if (reading.decide("priceUnit", () => (looksPricedInCoin(quotes, spot) ? "underlying" : "currency")) === "currency")
    return;
  if (spot === undefined && !quotes.forward.some(Number.isFinite)) {
    const message = "The prices are in units of the underlying, and the file does not give its price. Give the spot.";
    throw readError("missing-spot", message, "spot");
  }
  reading.note(
    "Prices are in units of the underlying, and were converted at each quote's forward, or else at the spot.",
  );
  for (const field of ["bid", "ask", "price"] as const)
    quotes[field] = quotes[field].map((price, i) => price * (quotes.forward[i] || (spot ?? NaN)));
}

export function buildChain(table: Table, roles: readonly Role[], lostRows: Unread, reading: Reading): OptionChain {
  const fields = new ChainFields(table, roles, reading);
  fields.settleDateOrder();
  const quotesOf = roles.includes("matrix") ? matrixQuotes : listedQuotes;
  const { quotes: rows, relative } = quotesOf(table, roles, fields, reading);
  const roots = [...new Set(rows.map((quote) => quote.root ?? ""))];
  const quotes = byField(rows, roots);
  scaleStrikes(quotes, table, reading);
  const stated = datesAround(table.surroundings, reading.choices.dateOrder);
  fillExpiry(quotes, table, stated.expiry, reading);
  const valuation = findValuation(quotes, stated.valuation, reading);
  let spot = findSpot(table, fields, quotes, relative, reading);
  if (relative) {
    const whole = (finiteMedian(quotes.strike) ?? 1) > 5 ? 100 : 1;
    const level = (spot ??= whole);
    quotes.strike = quotes.strike.map((share) => (share / whole) * level);
    reading.note(`Strikes are shares of the spot, which is ${formatNumber(level)}.`);
  }
  convertCoinPrices(quotes, spot, reading);
  return {
    kind: "options",
    quotes,
    roots,
    hasMarkets: roles.some((role) => /bid/i.test(role)) && roles.some((role) => /ask/i.test(role)),
    spot: spot ?? null,
    valuation: valuation ?? null,
    unread: mergeUnread([lostRows, ...fields.unread]),
  };
}
