// What must be true of a chain that was read rightly, and the doubt where it is not.
import { DAY, isoDate, startOfDay, weekdayOf, YEAR } from "../../../core/datasets/time.ts";
import { extent, finiteMedian } from "../../../core/numerics/math/statistics.ts";
import { countOf, formatNumber, formatPercent, listOf, quoted } from "../../../core/base/text.ts";
import type { Role } from "../../../core/datasets/read-options.ts";
import { numbersIn } from "../cells/cells.ts";
import { MONTH_AND_NUMBER } from "../cells/dates.ts";
import type { Reading } from "../cells/reading.ts";
import { cellOf, sampleOf, type Column, type Table } from "../cells/table.ts";
import type { ParsedQuote, Quotes } from "./quotes.ts";

const LONGEST_TERM: number = 100;
const MONTH_ALONE: RegExp = /^(\d{4}[-/]?\d\d|\d\d?[-/]\d{4}|\p{L}{3,9}\.?[- ]?\d{4})$/u;

/** A contract month stands for its third Friday, as on most exchanges. */
export function dateContractMonths(
  rows: readonly ParsedQuote[],
  table: Table,
  column: Column | undefined,
  reading: Reading,
): void {
  if (!column) return;
  const isMonth = (cell: string): boolean => MONTH_ALONE.test(cell) || MONTH_AND_NUMBER.test(cell);
  const lines = new Set(table.lines.filter((_, row) => isMonth(cellOf(table.rows[row], column).trim())));
  const monthly = rows.filter(({ line = NaN }) => lines.has(line));
  const undated = monthly.filter(({ contract, expiry }) => !contract?.expiry && expiry);
  for (const quote of monthly) {
    const first = quote.expiry ?? NaN;
    quote.expiry = quote.contract?.expiry || first + (14 + ((12 - weekdayOf(first)) % 7)) * DAY;
  }
  const message = (): string =>
    `${quoted(column.name)} has months with no day, and each is taken as the third Friday, such as ${isoDate(undated[0].expiry ?? NaN)}. If yours differ, write the dates in full.`;
  if (undated.length > 0) reading.doubt({ code: "expiry-date", message: message() });
}

/** Symbols tell contracts of another size apart. Without them, only a column of sizes shows it. */
export function checkSizes(table: Table, roles: readonly Role[], reading: Reading): void {
  const column = table.columns.find(
    ({ key, index }) => /^(multiplier|contractsize|lotsize|csize)$/.test(key) && roles[index] === "ignore",
  );
  const sizes = column ? [...new Set(numbersIn(sampleOf(table, column)))] : [];
  if (!column || sizes.length < 2 || roles.some((role) => /root|symbol/i.test(role))) return;
  const message = `${quoted(column.name)} has the sizes ${listOf(sizes.map(String))}, and contracts of another size are on other terms. All are fitted together: give that column the role "root" (--role) to fit the most quoted.`;
  reading.doubt({ code: "conflicting-rows", message });
}

const valueOf = ({ ask, price, volatility }: Quotes, i: number): number => ask[i] || price[i] || volatility[i];

/** One option has one quote at one time. */
function checkRepeats(quotes: Quotes, reading: Reading): void {
  const { root, expiry, years, side, strike, quoted: times, line } = quotes;
  const [seen, lines] = [new Map<string, number>(), [] as number[]];
  for (const i of strike.keys()) {
    if (!(strike[i] > 0 && valueOf(quotes, i) > 0)) continue;
    const key = `${root[i]} ${expiry[i] || years[i]} ${side[i]} ${strike[i]} ${times[i]}`;
    if (Math.abs(valueOf(quotes, i) / (seen.get(key) ?? NaN) - 1) > 0.02) lines.push(line[i]);
    seen.set(key, valueOf(quotes, i));
  }
  if (lines.length < Math.max(3, 0.05 * seen.size) || !(side.some(Boolean) || quotes.volatility.some(Number.isFinite)))
    return;
  const message = `${countOf(lines.length, "quote repeats", "quotes repeat")} an option with another value, the first on line ${lines[0]}, and all are fitted together. The file may hold several snapshots, underlyings or contract sizes: give the column that tells them apart the role "quoted" or "root" (--role).`;
  reading.doubt({ code: "conflicting-rows", message });
}

/** One underlying has one spot at a time. */
export function checkSpots(spots: Float64Array, quotes: Quotes, reading: Reading): void {
  const [least, greatest] = extent(spots);
  if (!(greatest > 1.05 * least) || new Set(quotes.root).size > 1 || quotes.quoted.some(Number.isFinite)) return;
  const message = `The spot runs from ${formatNumber(least)} to ${formatNumber(greatest)}, so the rows are not of one moment, yet they are fitted together. Give a column of dates the role "quoted", or that column the role "forward" if it holds forwards (--role).`;
  reading.doubt({ code: "conflicting-rows", message });
}

/** How fast C − P falls with the strike. By parity that is the discount factor. */
export function paritySlope(rows: readonly ParsedQuote[]): number | undefined {
  const slopes = [
    ...Map.groupBy(rows, ({ root, expiry, years, quoted: time }) => [root, expiry, years, time].join()).values(),
  ].flatMap((own) => {
    const points = [...Map.groupBy(own, ({ strike = NaN }) => strike)]
      .filter(([, pair]) => pair.length === 2 && pair[0].side === -(pair[1].side ?? NaN))
      .map(([strike, pair]) => [
        strike,
        pair.reduce((total, { side = NaN, ask, price = NaN }) => total + side * (ask || price), 0),
      ])
      .filter((point) => point.every(Number.isFinite));
    return points.slice(1).map(([strike, difference], k) => (points[k][1] - difference) / (strike - points[k][0]));
  });
  return slopes.length > 2 ? finiteMedian(slopes) : undefined;
}

/** A rate of 0.1 may be 10% or 0.1%. At too high a rate, calls cost less than their bound, S − K·e^(−rT). */
function checkRate(quotes: Quotes, spot: number, valuation: number, reading: Reading): void {
  const rate = finiteMedian(quotes.rate) ?? 0;
  if (reading.asked.rateUnit || reading.choices.rateUnit !== "decimal" || rate < 0.06) return;
  const [asRead, asPercent] = [rate, rate / 100].map(
    (own) =>
      quotes.strike.filter((strike, i) => {
        const years = (quotes.expiry[i] - startOfDay(valuation)) / YEAR || quotes.years[i];
        return quotes.side[i] === 1 && (quotes.ask[i] || quotes.price[i]) < spot - strike * Math.exp(-own * years);
      }).length,
  );
  if (asRead < 3 || asPercent > asRead / 4) return;
  reading.doubtChoice("rateUnit", {
    code: "quote-unit",
    message: `The rate is read as ${formatPercent(rate)}, at which ${countOf(asRead, "call is", "calls are")} impossibly cheap. If it is ${formatNumber(rate)}%, say so (--rate-unit percent).`,
  });
}

const MOST_TERMS: number = 100;

export function checkChain(
  rows: readonly ParsedQuote[],
  quotes: Quotes,
  spot: number | undefined,
  valuation: number | undefined,
  reading: Reading,
): void {
  checkRepeats(quotes, reading);
  checkRate(quotes, spot ?? NaN, valuation ?? NaN, reading);
  const [, longest] = extent(quotes.years);
  if (longest > LONGEST_TERM)
    reading.doubt({
      code: "expiry-date",
      message: `The terms run to ${formatNumber(longest)} years, so they are misread, or the file holds no options. Check the roles (--role) and the unit (--term-unit).`,
    });
  const terms = new Set(quotes.years.filter((_, i) => Number.isNaN(quotes.expiry[i]))).size;
  if (terms > MOST_TERMS && terms > quotes.years.length / 3)
    reading.doubt({
      code: "expiry-date",
      message: `There are ${formatNumber(terms)} different terms, nearly one for each quote, so the quotes were taken at different times and are no chain. Keep those of one moment, or give a column of expiry dates (--role).`,
    });
  const slope = paritySlope(rows) ?? 1;
  const message = `Calls less puts change by ${formatNumber(slope, 3)} for each unit of strike, where parity allows about 1. The prices may be for a whole contract, or the strikes in another unit: scale the strikes to match (--strike-scale).`;
  if (slope > 3 || (slope > 0 && slope < 0.15 && reading.choices.priceUnit === "currency"))
    reading.doubt({ code: "quote-unit", message });
}
