// Put-call parity for American options. Each price loses its premium for early exercise, which depends on the forward that is sought.
import { clamp, evenSample, median, sum } from "../../../numerics/math/statistics.ts";
import type { ParityPair } from "../quotes/parity.ts";
import type { Carry } from "./carry.ts";
import { Converter } from "./premium.ts";

export interface PairedExpiry {
  readonly years: number;
  readonly pairs: readonly ParityPair[];
}

export interface ForwardFit {
  readonly forward: number;
  /** Each pair's miss of parity, over its tolerance. */
  readonly misses: readonly number[];
}

const MOST_PAIRS: number = 9;
/** A pair is of use while its cheaper option is worth this share of the one nearest the money. */
const LEAST_VALUE: number = 0.03;
/** Mids are seldom off by more than this share of their half-spreads, nor a lattice by more than this share of a price. */
const [MID_ERROR, MODEL_ERROR]: readonly number[] = [0.4, 0.001];
const LONGEST_STEP: number = 0.05;

const cheaperOf = ({ call, put }: ParityPair): number => Math.min(call.price, put.price);

/** A few pairs on both sides of the money. Last prices have no spread, so their tolerance is the scatter among neighbours. */
export function sampleOfPairs(pairs: readonly ParityPair[]): ParityPair[] {
  const greatest = Math.max(...pairs.map(cheaperOf));
  const useful = pairs.filter((pair) => cheaperOf(pair) >= LEAST_VALUE * greatest);
  const bends = useful.slice(1, -1).map(({ strike, difference }, i) => {
    const [left, right] = [useful[i], useful[i + 2]];
    const share = (strike - left.strike) / (right.strike - left.strike);
    return Math.abs(difference - left.difference - share * (right.difference - left.difference));
  });
  const scatter = bends.length > 2 ? median(bends) : 0;
  return evenSample(useful.length > 1 ? useful : pairs, MOST_PAIRS).map((pair) => ({
    ...pair,
    tolerance: Math.hypot(
      pair.call.ask > 0 ? MID_ERROR * pair.tolerance : Math.max(pair.tolerance, scatter),
      MODEL_ERROR * Math.max(pair.call.price, pair.put.price),
    ),
  }));
}

/** Its square is Huber's smooth loss: a miss counts as its square up to about 1, and then by its size. */
export function softened(miss: number): number {
  return Math.sign(miss) * Math.sqrt(2 * (Math.sqrt(1 + miss * miss) - 1));
}

export function lossOf(misses: readonly number[]): number {
  return sum(misses.map((miss) => softened(miss) ** 2));
}

/** The step that brings misses + step·slopes nearest to zero under Cauchy's weights, which ignore stale pairs, and its error per unit of miss. */
export function robustStep(misses: readonly number[], slopes: readonly number[]): { step: number; error: number } {
  let [step, information] = [0, 0];
  for (let pass = 0; pass < 8; pass++) {
    const left = misses.map((miss, i) => miss + step * slopes[i]);
    const scale = Math.max(1, median(left.map(Math.abs)));
    const weights = left.map((miss) => 1 / (1 + (miss / scale) ** 2));
    information = sum(slopes.map((slope, i) => weights[i] * slope * slope));
    step -= sum(slopes.map((slope, i) => weights[i] * slope * left[i])) / information || 0;
  }
  return { step, error: 1 / Math.sqrt(information) };
}

/** The option that is out of the money against the spot gives the volatility, and so the premium of the other. */
function missesUnder({ years, pairs }: PairedExpiry, carry: Carry): number[] {
  const converter = new Converter(carry, years);
  return pairs.map(({ strike, call, put, difference, tolerance }) => {
    const [outside, inside] = strike < carry.spot ? [put, call] : [call, put];
    const { premium, volatility } = converter.convert(outside);
    const other = volatility > 0 ? converter.premiumAt(inside, volatility) : 0;
    const european = difference - outside.side * (premium - other);
    return (european - converter.discount * (converter.forward - strike)) / tolerance;
  });
}

/** Gauss and Newton's method with secant slopes. A call that is sure to be exercised before a dividend has none. */
export function fitForward(
  expiry: PairedExpiry,
  carryFor: (forward: number) => Carry,
  start: number,
  mostSteps: number,
): ForwardFit {
  const first = carryFor(start);
  let [forward, misses] = [start, missesUnder(expiry, first)];
  let slopes = expiry.pairs.map(({ tolerance }) => -first.discount(expiry.years) / tolerance);
  for (let taken = 0; ; taken++) {
    const step = clamp(robustStep(misses, slopes).step, -LONGEST_STEP * forward, LONGEST_STEP * forward);
    if (taken === mostSteps || Math.abs(step) < (taken === 0 ? 2e-5 : 2e-4) * forward)
      return { forward: forward + step, misses: misses.map((miss, i) => miss + step * slopes[i]) };
    const [before, after] = [misses, missesUnder(expiry, carryFor(forward + step))];
    [forward, misses, slopes] = [forward + step, after, after.map((miss, i) => (miss - before[i]) / step)];
  }
}
