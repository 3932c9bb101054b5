// The forward and discount of each expiry: from parity where it works, and otherwise from the next best source.
import { refuse } from "../../../base/errors.ts";
import { clamp, finiteMedian, sum } from "../../../numerics/math/statistics.ts";
import { logLinear } from "../../../models/surface/curves.ts";
import { premiumIn } from "../american/early-exercise.ts";
import type { Expiry } from "../quotes/expiries.ts";
import { fitParity, pairsOf, roughDiscount, type ParityPair, type ParityFit } from "../quotes/parity.ts";
import { styleOfRoot } from "../quotes/settlement.ts";
import type { CalibrateSpec } from "../options/spec.ts";

export interface PricedExpiry extends Expiry {
  readonly forward: number;
  readonly discount: number;
  readonly source: "parity" | "file" | "spot" | "other expiries";
}

export interface Forwards {
  readonly priced: readonly PricedExpiry[];
  /** Expiries whose calls and puts are not plain options, such as binaries. */
  readonly notVanilla: readonly Expiry[];
  readonly american: boolean;
  /** The level that the forward curve starts from. */
  readonly spot: number;
  /** Whether a rate of zero had to be assumed. */
  readonly assumedRate: boolean;
}

/** How far one expiry's rate is believed to stray from the chain's. Short expiries say almost nothing of their own. */
const RATE_SPREAD: number = 0.02;
/** Early exercise matters least near the money, so American parity keeps to this many strikes. */
const NEAR_THE_MONEY: number = 6;

function statedIn({ quotes }: Expiry, field: "forward" | "rate" | "dividendYield" | "american"): number | undefined {
  return finiteMedian(quotes.map((quote) => quote[field]));
}

function nearest(pairs: readonly ParityPair[], count: number): ParityPair[] {
  return pairs.toSorted((a, b) => Math.abs(a.difference) - Math.abs(b.difference)).slice(0, count);
}

/** Early exercise keeps options deep in the money at their intrinsic value, which bends the parity line. */
function bendsParity(pairs: readonly ParityPair[]): boolean {
  if (pairs.length < 12) return false;
  const { forward, discount } = fitParity(pairs.slice(0, pairs.length >> 1));
  const deep = pairs.slice(-Math.ceil(pairs.length / 5));
  return deep.every(({ strike, difference, tolerance }) => discount * (forward - strike) - difference > tolerance);
}

function looksAmerican(expiries: readonly Expiry[], pairs: readonly ParityPair[][]): boolean {
  const styles = expiries.map(
    (expiry) => ["european", "american"][statedIn(expiry, "american") ?? NaN] ?? styleOfRoot(expiry.root),
  ) as (string | undefined)[];
  if (styles.some((style) => style !== undefined))
    return styles.filter((style) => style === "american").length > styles.length / 2;
  return pairs.filter(bendsParity).length > pairs.length / 3;
}

function pooledRate(expiries: readonly Expiry[], fits: readonly (ParityFit | undefined)[]): number | undefined {
  const known = fits.flatMap((fit, i) => (fit ? [{ ...fit, years: expiries[i].years }] : []));
  const weights = known.map(({ years, discountError }) => 1 / ((discountError / years) ** 2 + RATE_SPREAD ** 2));
  const informed = sum(weights) > 0.1 ** -2;
  return informed
    ? sum(known.map(({ discount, years }, i) => (-weights[i] * Math.log(discount)) / years)) / sum(weights)
    : undefined;
}

/** American parity says nothing of the rate, so the growth of the forwards stands in for it. */
function growthRate(
  expiries: readonly Expiry[],
  fits: readonly (ParityFit | undefined)[],
  dividendYield: number,
): number | undefined {
  const known = fits.flatMap((fit, i) => (fit ? [{ forward: fit.forward, years: expiries[i].years }] : []));
  const [first, last] = [known.at(0), known.at(-1)];
  if (!first || !last || last.years - first.years < 0.25) return undefined;
  return clamp(Math.log(last.forward / first.forward) / (last.years - first.years) + dividendYield, 0, 0.2);
}

/** Takes each option's estimated premium for early exercise out of its price before applying parity. */
function americanParity(pairs: readonly ParityPair[], discount: number, spot: number): ParityFit {
  const near = nearest(pairs, NEAR_THE_MONEY);
  const prior = { discount, error: 1e-9 };
  let fit = fitParity(near, prior);
  for (let pass = 0; pass < 2; pass++) {
    const carry = { spot, ...fit };
    const european = near.map((pair) => ({
      ...pair,
      difference: pair.difference - premiumIn(pair.call, carry) + premiumIn(pair.put, carry),
    }));
    fit = fitParity(european, prior);
  }
  return fit;
}

/** C − P of plain options falls by about one for each unit of strike. Undefined with too few pairs to tell. */
function obeysParity({ years }: Expiry, pairs: readonly ParityPair[]): boolean | undefined {
  return pairs.length < 3 ? undefined : roughDiscount(pairs) > 0.6 * Math.exp(-0.3 * years);
}

/** Drops the roots that mostly disobey parity, and the pairs of any other expiry that does. */
function plainOptions(all: readonly Expiry[]): { expiries: Expiry[]; pairs: ParityPair[][] } {
  const checked = all.map((expiry) => {
    const pairs = pairsOf(expiry.quotes);
    return { expiry, pairs, obeys: obeysParity(expiry, pairs) };
  });
  const votes = (root: string, vote: boolean): number =>
    checked.filter(({ expiry, obeys }) => expiry.root === root && obeys === vote).length;
  const plain = checked.filter(({ expiry: { root } }) => votes(root, false) <= votes(root, true));
  return {
    expiries: plain.map(({ expiry }) => expiry),
    pairs: plain.map(({ pairs, obeys }) => (obeys === false ? [] : pairs)),
  };
}

export function forwardsOf(all: readonly Expiry[], knownSpot: number | undefined, spec: CalibrateSpec): Forwards {
  const { expiries, pairs } = plainOptions(all);
  const american = spec.exercise === "auto" ? looksAmerican(expiries, pairs) : spec.exercise === "american";
  const rough = pairs.map((own) => {
    if (own.length < 2) return undefined;
    return american ? fitParity(nearest(own, NEAR_THE_MONEY), { discount: 1, error: 1e-9 }) : fitParity(own);
  });
  const yieldOf = (expiry: Expiry): number => spec.dividendYield ?? statedIn(expiry, "dividendYield") ?? 0;
  const chainRate = american
    ? growthRate(expiries, rough, finiteMedian(expiries.map(yieldOf)) ?? 0)
    : pooledRate(expiries, rough);
  const rateOf = (expiry: Expiry): number | undefined => spec.rate ?? statedIn(expiry, "rate") ?? chainRate;
  const start = knownSpot ?? rough.find(Boolean)?.forward;

  const direct = expiries.map((expiry, i): PricedExpiry | undefined => {
    const discount = Math.exp(-(rateOf(expiry) ?? 0) * expiry.years);
    if (rough[i] && start !== undefined) {
      const fit = american
        ? americanParity(pairs[i], discount, start)
        : fitParity(pairs[i], { discount, error: RATE_SPREAD * expiry.years * (rateOf(expiry) === undefined ? 5 : 1) });
      return { ...expiry, forward: fit.forward, discount: fit.discount, source: "parity" };
    }
    const forward = statedIn(expiry, "forward");
    return forward === undefined ? undefined : { ...expiry, forward, discount, source: "file" };
  });
  const anchors = direct.filter((each) => each !== undefined);
  const spot = knownSpot ?? anchors.at(0)?.forward ?? NaN;
  if (knownSpot === undefined && anchors.length === 0 && expiries.length > 0) {
    const message =
      "The file has no forwards, and no calls and puts at the same strikes to imply them. Give the spot, and the rate and dividend yield if you know them.";
    refuse("spot", message, "missing-spot");
  }
  const priced = expiries.map((expiry, i): PricedExpiry => {
    if (direct[i]) return direct[i];
    const [rate, { years }] = [rateOf(expiry) ?? 0, expiry];
    const discount = Math.exp(-rate * years);
    return anchors.length === 0
      ? { ...expiry, forward: spot * Math.exp((rate - yieldOf(expiry)) * years), discount, source: "spot" }
      : { ...expiry, forward: logLinear(spot, anchors, "forward")(years), discount, source: "other expiries" };
  });
  // Forwards away from the spot show that there is carry, so prices from volatilities need a discount too.
  const needsRate = ({ source, quotes, forward }: PricedExpiry): boolean =>
    source === "spot" ||
    (source === "parity"
      ? american
      : quotes.some(({ price }) => price > 0) || Math.abs(forward / (knownSpot ?? forward) - 1) > 1e-3);
  const assumedRate = priced.some((each) => rateOf(each) === undefined && needsRate(each));
  const notVanilla = all.filter((expiry) => !expiries.includes(expiry));
  return { priced, notVanilla, american, spot, assumedRate };
}
