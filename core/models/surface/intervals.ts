// Local variance over a stretch of time, for a solver or a simulation that holds it constant there.
import { clamp, linspace } from "../../numerics/math/statistics.ts";
import type { Surface } from "./surface.ts";

/** Gauss's two points on (0, 1). */
const POINTS: readonly number[] = [0.5 - Math.sqrt(3) / 6, 0.5 + Math.sqrt(3) / 6];

/** Strikes are evenly spaced within this many of the first expiry's standard deviations. */
const NEAR: number = 0.7;
/** A solver's strikes reach this normal score at the last expiry, within this factor of the spot. */
const [SOLVER_REACH, WIDEST]: readonly number[] = [3.8, 100];

export interface IntervalMeans {
  /** At each strike, the local variance weighted by the time that paths spend there, and that time per unit of log strike. */
  readonly variances: Float64Array;
  readonly weights: Float64Array;
}

/** Under these weights, Dupire's equation gives the interval's change in each call price. Each stretch between expiries has its own points. */
export function intervalMeans(surface: Surface, from: number, to: number, strikes: readonly number[]): IntervalMeans {
  const ends = [from, ...surface.expiries.filter((years) => years > from * (1 + 1e-9) && years < to * (1 - 1e-9)), to];
  const [variances, weights] = [new Float64Array(strikes.length), new Float64Array(strikes.length)];
  for (let i = 1; i < ends.length; i++) {
    const width = ends[i] - ends[i - 1];
    for (const years of POINTS.map((share) => ends[i - 1] + share * width)) {
      const [law, forward] = [surface.lawAt(years), surface.forward(years)];
      for (let j = 0; j < strikes.length; j++) {
        const k = Math.log(strikes[j] / forward);
        // Where no path goes, the mean is the plain one.
        const weight = (width / 2) * (law.density(k) * Math.exp(k) + 1e-200);
        variances[j] += weight * law.localVariance(k);
        weights[j] += weight;
      }
    }
  }
  return { variances: variances.map((total, j) => total / weights[j]), weights };
}

/** A price that grows by more than this factor over half an interval is too steep for Simpson's rule. */
const STEEPEST_GROWTH: number = 10;
/** Under this share of the forward, rounding swamps a price's differences. */
const LEAST_PRICE: number = 1e-9;

/**
 * The variances at which Dupire's equation on these very strikes gives the interval's change in each call price:
 * σ² = 2·Δc / (x²·∫δ²c dt). Unlike samples of the local variance, they miss no trough that lies between two strikes.
 */
export function gridVariances(surface: Surface, from: number, to: number, strikes: readonly number[]): Float64Array {
  const forward = surface.forward((from + to) / 2);
  const shares = strikes.map((strike) => strike / forward);
  const valuesAt = (years: number): number[] => {
    const law = years > 0 ? surface.lawAt(years) : undefined;
    return shares.map((share) => (law ? Math.exp(law.logTimeValue(Math.log(share))) : 0));
  };
  const [first, middle, last] = [from, (from + to) / 2, to].map(valuesAt);
  const held = shares.map((share, j) => (first[j] + 4 * middle[j] + last[j]) / 6 + Math.max(1 - share, 0));
  const law = surface.lawAt((from + to) / 2);
  return Float64Array.from(shares, (share, j) => {
    const [below, above] = [share - shares[j - 1], shares[j + 1] - share];
    const bend = ((held[j + 1] - held[j]) / above - (held[j] - held[j - 1]) / below) / (below + above);
    const variance = (last[j] - first[j]) / ((to - from) * share ** 2 * bend);
    const isSound =
      middle[j] > LEAST_PRICE && last[j] < STEEPEST_GROWTH * middle[j] && variance > 0 && variance < Infinity;
    return isSound ? variance : law.localVariance(Math.log(share));
  });
}

/** The strikes for a solver crowd near the spot, where the first expiry needs them, and reach as far as paths go by the last. */
export function solverStrikes({ expiries, splines, forward }: Surface, count: number): number[] {
  const [first, last] = [expiries[0], expiries[expiries.length - 1]];
  const ends = [-SOLVER_REACH, SOLVER_REACH].map((z) => Math.log(splines.lawAt(last).level(z)));
  const carry = Math.log(forward(last) / forward(0));
  const [low, high] = [ends[0] + Math.min(carry, 0), ends[1] + Math.max(carry, 0)].map((end) =>
    clamp(end, -Math.log(WIDEST), Math.log(WIDEST)),
  );
  const near = Math.max(
    NEAR * Math.log(splines.lawAt(first).level(1) / splines.lawAt(first).level(0)),
    (high - low) / 400,
  );
  const places = linspace(Math.asinh(low / near), Math.asinh(high / near), count);
  return places.map((u) => Number((forward(0) * Math.exp(near * Math.sinh(u))).toPrecision(7)));
}
