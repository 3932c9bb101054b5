// Put-call parity, C − P = D·(F − K), by a regression that stale quotes cannot pull.
import { median } from "../../../numerics/math/statistics.ts";
import type { Quote } from "./quote.ts";

export interface ParityPair {
  readonly strike: number;
  readonly call: Quote;
  readonly put: Quote;
  /** C − P, and how far it can be trusted. */
  readonly difference: number;
  readonly tolerance: number;
}

export interface ParityFit {
  readonly forward: number;
  readonly discount: number;
  /** The standard error of the discount, if the tolerances were standard errors. */
  readonly discountError: number;
}

/** A belief about the discount, which counts as one more observation. */
export interface DiscountPrior {
  readonly discount: number;
  readonly error: number;
}

export function pairsOf(quotes: readonly Quote[]): ParityPair[] {
  const puts = new Map(quotes.filter(({ side, price }) => side === -1 && price > 0).map((put) => [put.strike, put]));
  const pairs = quotes.flatMap((call) => {
    const put = call.side === 1 && call.price > 0 ? puts.get(call.strike) : undefined;
    if (!put) return [];
    const halfSpread = Math.hypot(call.ask - call.bid, put.ask - put.bid) / 2;
    const tolerance = Math.max(halfSpread || 0, 2e-5 * call.strike);
    return [{ strike: call.strike, call, put, difference: call.price - put.price, tolerance }];
  });
  return [...new Map(pairs.map((pair) => [pair.strike, pair])).values()].sort((a, b) => a.strike - b.strike);
}

/** Siegel's repeated median of the slopes, which stands until half the pairs are wrong. */
export function roughDiscount(pairs: readonly ParityPair[]): number {
  const some = pairs.filter((_, i) => i % Math.ceil(pairs.length / 40) === 0);
  const slopesFrom = (pair: ParityPair): number[] =>
    some
      .filter((other) => other !== pair)
      .map((other) => (pair.difference - other.difference) / (other.strike - pair.strike));
  return median(some.map((pair) => median(slopesFrom(pair))));
}

/** Reweighted least squares with Tukey's biweight. It needs two pairs, or one and a prior. */
export function fitParity(pairs: readonly ParityPair[], prior?: DiscountPrior): ParityFit {
  let discount = pairs.length > 1 && !(prior && prior.error < 1e-6) ? roughDiscount(pairs) : (prior?.discount ?? 1);
  let forward = median(pairs.map(({ strike, difference }) => strike + difference / discount));
  let discountError = Infinity;
  for (let iteration = 0; iteration < 12; iteration++) {
    const misses = pairs.map(
      ({ strike, difference, tolerance }) => (difference - discount * (forward - strike)) / tolerance,
    );
    const cutoff = Math.max(1, 7 * median(misses.map(Math.abs)));
    const weights = pairs.map(({ tolerance }, i) => (Math.max(0, 1 - (misses[i] / cutoff) ** 2) / tolerance) ** 2);
    const total = (term: (pair: ParityPair) => number): number =>
      pairs.reduce((sum, pair, i) => sum + weights[i] * term(pair), 0);
    const [centre, level] = [total(({ strike }) => strike), total(({ difference }) => difference)].map(
      (sum) => sum / total(() => 1),
    );
    const belief = prior ? prior.error ** -2 : 0;
    const information = belief + total(({ strike }) => (strike - centre) ** 2);
    if (!(information > 0)) break;
    const covariation = total(({ strike, difference }) => (centre - strike) * (difference - level));
    discount = (belief * (prior?.discount ?? 0) + covariation) / information;
    forward = centre + level / discount;
    discountError = 1 / Math.sqrt(information);
  }
  return { forward, discount, discountError };
}

/** Those whose strikes are nearest the forward. */
export function nearestPairs(pairs: readonly ParityPair[], count: number): ParityPair[] {
  return pairs.toSorted((a, b) => Math.abs(a.difference) - Math.abs(b.difference)).slice(0, count);
}
