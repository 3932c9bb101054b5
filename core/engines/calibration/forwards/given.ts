// What the user and the file say of the rate, the yield and the dividends.
import { refuse } from "../../../base/errors.ts";
import { formatNumber } from "../../../base/text.ts";
import { YEAR, parseIso } from "../../../datasets/time.ts";
import { logLinear, zeroRateOf } from "../../../models/market/curves.ts";
import { finiteMedian, sum } from "../../../numerics/math/statistics.ts";
import type { Dividend } from "../american/carry.ts";
import type { CalibrateSpec } from "../options/spec.ts";
import type { Expiry } from "../quotes/expiries.ts";
import { openingMoment, valuationMoment } from "../quotes/settlement.ts";

type StatedField = "forward" | "rate" | "dividendYield" | "american";

export function statedIn({ quotes }: Expiry, field: StatedField): number | undefined {
  return finiteMedian(quotes.map((quote) => quote[field]));
}

export function statedRate(expiry: Expiry, { rate }: CalibrateSpec): number | undefined {
  return rate === undefined ? statedIn(expiry, "rate") : zeroRateOf(rate)(expiry.years);
}

export function statedYield(expiry: Expiry, { dividendYield }: CalibrateSpec): number {
  return dividendYield ?? statedIn(expiry, "dividendYield") ?? 0;
}

/** The user's curve, or else one through the file's rates. */
export function statedDiscount(
  expiries: readonly Expiry[],
  spec: CalibrateSpec,
): ((years: number) => number) | undefined {
  if (spec.rate !== undefined) {
    const rateTo = zeroRateOf(spec.rate);
    return (years) => Math.exp(-rateTo(years) * years);
  }
  const points = expiries.flatMap((expiry) => {
    const [{ years }, rate] = [expiry, statedIn(expiry, "rate")];
    return rate === undefined ? [] : [[years, { years, discount: Math.exp(-rate * years) }] as const];
  });
  return points.length > 0 ? logLinear(1, [...new Map(points).values()], "discount") : undefined;
}

/** Those that are still to come, up to `horizon`. A share goes ex-dividend at the opening. */
export function statedDividends(
  { dividends = [] }: CalibrateSpec,
  valuation: number | null,
  horizon: number,
  level: number | undefined,
): Dividend[] {
  const yearsTo = (at: string | number): number => {
    if (typeof at === "number") return at;
    if (valuation === null)
      refuse("dividends", "The file has no dates. Give each dividend's time in years, or give the valuation date.");
    return (openingMoment(parseIso(at)) - valuationMoment(valuation)) / YEAR;
  };
  const coming = dividends
    .map(({ at, amount }) => ({ years: yearsTo(at), amount, isImplied: false }))
    .filter(({ years }) => years > 0 && years <= horizon)
    .sort((a, b) => a.years - b.years);
  const total = sum(coming.map(({ amount }) => amount));
  if (level !== undefined && total > 0.8 * level) {
    const message = `The dividends add up to ${formatNumber(total)}, which a share of ${formatNumber(level)} cannot pay. Give each as cash per share, in the unit of the strikes.`;
    refuse("dividends", message);
  }
  return coming;
}
