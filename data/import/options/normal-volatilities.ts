// Volatilities of the level, as rates are quoted, and not of its logarithm.
import { finiteMedian } from "../../../core/numerics/math/statistics.ts";
import { formatNumber } from "../../../core/base/text.ts";
import { readError, type Reading } from "../cells/reading.ts";
import type { Table } from "../cells/table.ts";
import type { Quotes } from "./quotes.ts";

const NORMAL: RegExp =
  /(?<!log[-_ ]?)(?<![a-z])normal(?![a-z])|(?<!log[-_ ]?)norm(al)?_?vol|bachelier|\bbps?.?vol|vol.{0,10}\bbps?\b|\bn_?vol/i;
const TITLED: RegExp = /(normal|bachelier|bps?) (implied )?vol|vol\w* \((normal|bachelier|bp)/i;
/** Over the level, a normal volatility is about a Black one, and so lies within a factor of 10 of this. */
const TYPICAL: number = 0.3;

function guessModel(
  { columns, surroundings }: Table,
  level: number,
  size: number,
  reading: Reading,
): "black" | "normal" {
  const titles = surroundings
    .map((row) => row.join(" "))
    .filter((line) => TITLED.test(line) && !/black|log-? ?normal/i.test(line));
  const labels = columns
    .filter(({ index }) => /volatility|matrix/i.test(reading.roles?.[index] ?? ""))
    .map(({ label }) => label);
  if ([...labels, ...titles, reading.partName].some((text) => NORMAL.test(text))) return "normal";
  if (!(level < 0.25 && (size < 0.03 || (size > 0.6 && level < 0.1 && reading.choices.volatilityUnit === "percent"))))
    return "black";
  const message = `Volatilities of about ${formatNumber(reading.choices.volatilityUnit === "percent" ? 100 * size : size, 2)} on strikes of about ${formatNumber(level, 2)} look like normal (Bachelier) volatilities of a rate. Say which they are.`;
  throw readError("ambiguous", message, "volatilityModel", [
    { label: "Normal", value: "normal" },
    { label: "Black", value: "black" },
  ]);
}

/** Puts normal volatilities in the strikes' unit, from decimals, percent or basis points. */
export function settleVolatilityModel(
  quotes: Quotes,
  table: Table,
  relative: boolean,
  reading: Reading,
): "normal" | undefined {
  const size = finiteMedian(quotes.volatility);
  const level = finiteMedian(quotes.forward) ?? (relative ? undefined : finiteMedian(quotes.strike)) ?? NaN;
  const hasPrices = [quotes.ask, quotes.price].some((prices) => prices.some(Number.isFinite));
  if (
    size === undefined ||
    hasPrices ||
    reading.decide("volatilityModel", () => guessModel(table, level, size, reading)) === "black"
  )
    return undefined;
  // A rate future is priced at 100 less the rate, and its volatility in basis points is that of the rate.
  const isRateFuture = level > 85 && level < 101 && table.columns.some(({ label }) => /bp/i.test(label));
  const scale =
    level > 0 ? 100 ** Math.round(Math.log((TYPICAL * (isRateFuture ? 3 : level)) / size) / Math.log(100)) : 1;
  for (const field of ["volatility", "bidVolatility", "askVolatility"] as const)
    quotes[field]?.set(quotes[field].map((value) => value * scale));
  reading.note(
    `Volatilities are normal (Bachelier): about ${formatNumber(size * scale, 3)} a year, in the strikes' unit. Calibration turns them into Black's.`,
  );
  if (!(level > 0) || quotes.strike.some((strike) => strike < 0)) {
    const message =
      "Some strikes are not above zero, or are offsets from the forward, and a lognormal model has no place for those. Give absolute strikes, shifted above zero if need be.";
    reading.doubt({ code: "quote-unit", message });
  }
  return "normal";
}
