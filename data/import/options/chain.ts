// A table to an option chain.
import type { OptionChain, Unread } from "../../../core/datasets/dataset.ts";
import type { Role } from "../../../core/datasets/read-options.ts";
import { DAY, isoDate, parseIso } from "../../../core/datasets/time.ts";
import { mergeUnread } from "../../../core/datasets/unread.ts";
import { extent, finiteMedian, rankOf } from "../../../core/numerics/math/statistics.ts";
import { formatNumber } from "../../../core/base/text.ts";
import { parseTenor } from "../cells/numbers.ts";
import { readError, type Reading } from "../cells/reading.ts";
import type { Table } from "../cells/table.ts";
import { ChainFields } from "./chain-fields.ts";
import { sideNamed } from "./chain-roles.ts";
import { completeContracts, scaleStrikes } from "./contracts.ts";
import { checkChain, checkSizes, checkSpots, dateContractMonths } from "./doubts.ts";
import { listedDeltaQuotes, matrixQuotes } from "./matrix-quotes.ts";
import { settleVolatilityModel } from "./normal-volatilities.ts";
import { listedQuotes } from "./quote-rows.ts";
import { byField, type QuoteRows, type Quotes } from "./quotes.ts";
import { datesAround, expiryFromName, spotAround, termsInHeading, type StatedDate } from "./surroundings.ts";
import { findValuation, inNewYork } from "./valuation.ts";

/** Each heading gives its quotes what no column does. */
function fillFromHeadings(quotes: Quotes, { headings }: Table, reading: Reading): void {
  const [lines, terms] = [
    headings.map(({ line }) => line),
    headings.map(({ text }) => termsInHeading(text, reading.choices.dateOrder)),
  ];
  for (const field of ["expiry", "years", "forward", "rate"] as const) {
    if (quotes[field].some(Number.isFinite) || terms.every((own) => Number.isNaN(own[field]))) continue;
    quotes[field] = quotes.line.map((line) => (line > lines[0] ? terms[rankOf(lines, line) - 1][field] : NaN));
    if (field === "expiry") reading.note("Expiries come from the dated headings between the rows.");
  }
}

function fillExpiry(quotes: Quotes, dates: readonly StatedDate[], reading: Reading): void {
  if (quotes.expiry.some(Number.isFinite) || quotes.years.some(Number.isFinite)) return;
  const { asked, partName, fileName, sheets } = reading;
  const stated = dates.find(({ meaning, times }) => meaning === "expiry" && times.length === 1)?.times[0];
  const ofPart = expiryFromName(partName, sheets.length > 1);
  const expiry = asked.expiry === undefined ? (stated ?? ofPart ?? expiryFromName(fileName)) : parseIso(asked.expiry);
  if (expiry === undefined && parseTenor(partName) > 0) {
    quotes.years.fill(parseTenor(partName));
    return reading.note("Each sheet's name is its time to expiry.");
  }
  if (expiry === undefined) return reading.note("The file does not say when the options expire. Calibration will ask.");
  const source =
    stated !== undefined ? "the file's title" : ofPart === undefined ? "the file's name" : "its sheet's or file's name";
  if (asked.expiry === undefined) reading.note(`The expiry, ${isoDate(expiry)}, comes from ${source}.`);
  quotes.expiry.fill(expiry);
}

/** Prices with no type take it from a name such as "Calls". */
function fillSide(quotes: Quotes, reading: Reading): void {
  const sidesIn = (name: string): string[] => [
    ...new Set(name.split(/[^\p{L}]+/u).flatMap((word) => (word.length > 2 ? (sideNamed(word) ?? []) : []))),
  ];
  const [side] = [reading.partName, reading.fileName].map(sidesIn).find((sides) => sides.length === 1) ?? [];
  if (!side || quotes.side.some(Boolean) || ![quotes.ask, quotes.price].some((prices) => prices.some(Number.isFinite)))
    return;
  reading.note(`No column gives the type, so by its name the table is taken to hold ${side}s.`);
  quotes.side.fill(side === "call" ? 1 : -1);
}

function listedSpot(fields: ChainFields): number | undefined {
  const times = fields.times(fields.column("quoted"));
  const [, latest] = extent(times);
  return finiteMedian(fields.positive(fields.column("spot")).filter((_, row) => !(times[row] < latest - DAY / 2)));
}

function findSpot(
  table: Table,
  fields: ChainFields,
  quotes: Quotes,
  relative: boolean,
  reading: Reading,
): number | undefined {
  if (reading.asked.spot !== undefined) return reading.asked.spot;
  const listed = listedSpot(fields);
  if (listed !== undefined) return listed;
  const strikes: [number, number] = relative || quotes.delta ? [0, Infinity] : extent(quotes.strike);
  const stated = spotAround(table.surroundings, reading.choices.decimal ?? ".", strikes);
  if (stated !== undefined) reading.note(`The spot, ${formatNumber(stated, 10)}, comes from outside the table.`);
  return stated;
}

const MOST_COINS: number = 100;

/** Crypto venues quote in the coin: an option deep in the money then costs far less than its intrinsic value. */
function looksPricedInCoin(quotes: Quotes, spot: number | undefined, valuation: number = NaN): boolean {
  const prices = quotes.ask.map((ask, i) =>
    quotes.strike[i] > 0 && !(Math.abs(quotes.quoted[i] - valuation) > DAY) ? ask || quotes.price[i] : NaN,
  );
  // With no spot the strikes must stand in for it, which is safe only when they dwarf every price.
  const strike = finiteMedian(quotes.strike) ?? NaN;
  const level = spot ?? finiteMedian(quotes.forward) ?? (strike > 300 * extent(prices)[1] ? strike : NaN);
  const shares = prices.map((price, i) => {
    const intrinsic = quotes.side[i] * (1 - quotes.strike[i] / level);
    return intrinsic > 0.02 ? price / intrinsic : NaN;
  });
  // No option costs this many coins, though one on a cheaper underlying in the same file may seem far under its value.
  return level > 50 && extent(prices)[1] < MOST_COINS && (finiteMedian(shares) ?? Infinity) < Math.min(8, level / 10);
}

function convertCoinPrices(
  quotes: Quotes,
  spot: number | undefined,
  valuation: number | undefined,
  reading: Reading,
): void {
  if (
    reading.decide("priceUnit", () => (looksPricedInCoin(quotes, spot, valuation) ? "underlying" : "currency")) ===
    "currency"
  )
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

/** Strikes that are shares of the spot become levels. Until a spot is given, it is 1 or 100. */
function asLevels(quotes: Quotes, spot: number | undefined, reading: Reading): number {
  const whole = (finiteMedian(quotes.strike) ?? 1) > 5 ? 100 : 1;
  const level = spot ?? whole;
  quotes.strike = quotes.strike.map((share) => (share / whole) * level);
  reading.note(`Strikes are shares of the spot, which is ${formatNumber(level)}.`);
  return level;
}

function quoteRowsOf(table: Table, roles: readonly Role[], fields: ChainFields, reading: Reading): QuoteRows {
  if (roles.includes("matrix")) return matrixQuotes(table, roles, fields, reading);
  const delta = fields.column("strike", "moneyness", "symbol") ? undefined : fields.column("delta");
  return delta && fields.column("volatility")
    ? listedDeltaQuotes(table, fields, delta, reading)
    : listedQuotes(table, roles, fields, reading);
}

export function buildChain(table: Table, roles: readonly Role[], lostRows: Unread, reading: Reading): OptionChain {
  const fields = new ChainFields(table, roles, reading);
  fields.settleDateOrder();
  const { quotes: rows, relative } = quoteRowsOf(table, roles, fields, reading);
  scaleStrikes(rows, table, listedSpot(fields) ?? (relative ? undefined : reading.asked.spot), reading);
  dateContractMonths(rows, table, fields.column("expiry"), reading);
  completeContracts(rows, reading);
  const roots = [...new Set(rows.map((quote) => quote.root ?? ""))];
  const quotes = byField(rows, roots);
  const stated = datesAround(table.surroundings, reading.choices.dateOrder).map((date) =>
    date.offset !== undefined && fields.isAmericanListed()
      ? { ...date, times: [...inNewYork(Float64Array.from(date.times, (time) => time - (date.offset ?? 0)))] }
      : date,
  );
  fillFromHeadings(quotes, table, reading);
  fillExpiry(quotes, stated, reading);
  fillSide(quotes, reading);
  const valuation = findValuation(quotes, stated, reading);
  const volatilityModel = settleVolatilityModel(quotes, table, relative, reading);
  const given = findSpot(table, fields, quotes, relative, reading);
  const spot = relative ? asLevels(quotes, given, reading) : given;
  convertCoinPrices(quotes, spot, valuation, reading);
  checkSpots(fields.positive(fields.column("spot")), quotes, reading);
  checkSizes(table, roles, reading);
  checkChain(rows, quotes, spot, valuation, reading);
  return {
    kind: "options",
    quotes,
    roots,
    hasMarkets: roles.some((role) => /bid$/i.test(role)) && roles.some((role) => /ask$/i.test(role)),
    ...(relative && given === undefined && { isSpotAssumed: true }),
    ...(volatilityModel && { volatilityModel }),
    spot: spot ?? null,
    valuation: valuation ?? null,
    unread: mergeUnread([lostRows, ...fields.unread]),
  };
}
