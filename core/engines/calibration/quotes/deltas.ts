// The strike at which a volatility that is quoted by delta applies (Reiswich and Wystup 2010).
import { refuse } from "../../../base/errors.ts";
import { warningsFrom, type Warning } from "../../../base/result.ts";
import { listOf } from "../../../base/text.ts";
import type { OptionChain } from "../../../datasets/dataset.ts";
import { zeroRateOf } from "../../../models/market/curves.ts";
import { normalCdf, normalQuantile } from "../../../numerics/math/normal.ts";
import { findRoot } from "../../../numerics/math/scalar-search.ts";
import { atmTitles, deltaTitles, type CalibrateSpec } from "../options/spec.ts";

interface DeltaQuote {
  readonly years: number;
  readonly volatility: number;
  /** NaN where the file has none. */
  readonly forward: number;
  readonly rate: number;
  readonly dividendYield: number;
}

const DEFAULTS = { deltaConvention: "spot", atmConvention: "delta-neutral" } as const;

/** log(K/F) at which ±(K/F)·Φ(±d₂) is `delta`. A call's rises and then falls with the strike, and the market takes the fall. */
function premiumAdjusted(delta: number, total: number, unadjusted: number): number {
  const side = Math.sign(delta);
  const excess = (k: number): number => Math.exp(k) * normalCdf(side * (-k / total - total / 2)) - Math.abs(delta);
  const slope = (d2: number): number => total * normalCdf(d2) - Math.exp(-(d2 ** 2) / 2) / Math.sqrt(2 * Math.PI);
  const from = side < 0 ? unadjusted - 10 * total : -total * (findRoot(slope, -total, 10, 1e-12) + total / 2);
  return excess(from) * excess(unadjusted) < 0 ? findRoot(excess, from, unadjusted, 1e-12) : NaN;
}

/** `delta` is negative for a put, and 0 at the money. NaN where no strike has it. */
export function strikeAtDelta(delta: number, quote: DeltaQuote, spot: number | undefined, spec: CalibrateSpec): number {
  const {
    deltaConvention = DEFAULTS.deltaConvention,
    atmConvention = DEFAULTS.atmConvention,
    dividendYield = quote.dividendYield || 0,
  } = spec;
  const [{ years }, rate] = [quote, spec.rate === undefined ? quote.rate || 0 : zeroRateOf(spec.rate)(quote.years)];
  const forward = quote.forward || (spot ?? NaN) * Math.exp((rate - dividendYield) * years);
  if (spot === undefined && !(quote.forward > 0)) {
    const message =
      "The volatilities are quoted by delta, so their strikes depend on the market. Give the spot, the domestic rate, and the foreign rate as the dividend yield.";
    refuse("spot", message, "missing-spot");
  }
  const [total, isAdjusted] = [quote.volatility * Math.sqrt(years), deltaConvention.endsWith("adjusted")];
  if (!(total > 0)) return NaN;
  if (delta === 0) {
    const neutral = forward * Math.exp(((isAdjusted ? -1 : 1) * total ** 2) / 2);
    return { "delta-neutral": neutral, forward, spot: spot ?? NaN }[atmConvention];
  }
  const hasYield = spot === undefined || !(quote.forward > 0) || dividendYield !== 0;
  const foreignDiscount = hasYield ? Math.exp(-dividendYield * years) : (forward / spot) * Math.exp(-rate * years);
  const own = delta / (deltaConvention.startsWith("spot") ? foreignDiscount : 1);
  if (!(Math.abs(own) < 1)) return NaN;
  const unadjusted = total * (total / 2 - Math.sign(own) * normalQuantile(Math.abs(own)));
  return forward * Math.exp(isAdjusted ? premiumAdjusted(own, total, unadjusted) : unadjusted);
}

export function deltaConventions({ quotes }: OptionChain, spec: CalibrateSpec): Record<string, string> {
  const { deltaConvention = DEFAULTS.deltaConvention, atmConvention = DEFAULTS.atmConvention } = spec;
  const deltas = `${deltaTitles[deltaConvention]}. At the money: ${atmTitles[atmConvention].toLowerCase()}. A butterfly is the smile's own strangle, and not a broker's.`;
  return quotes.delta ? { deltas } : {};
}

export function deltaWarnings({ quotes }: OptionChain, spec: CalibrateSpec): Warning[] {
  const assumed = [
    spec.deltaConvention === undefined && "a spot delta without the premium (--delta-convention)",
    spec.atmConvention === undefined &&
      quotes.delta?.includes(0) &&
      "a delta-neutral straddle at the money (--atm-convention)",
    spec.dividendYield === undefined &&
      !quotes.dividendYield &&
      !quotes.forward.some(Number.isFinite) &&
      "a foreign rate or yield of zero (--dividend-yield)",
  ].filter((text) => typeof text === "string");
  return warningsFrom({
    "delta-convention":
      quotes.delta &&
      assumed.length > 0 &&
      `The strikes assume ${listOf(assumed)}. Markets differ, and this moves the smile's wings: set what applies to yours.`,
  });
}
