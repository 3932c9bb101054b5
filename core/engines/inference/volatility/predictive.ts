// The law of each step given those before it: a mixture of the shocks' law over that of the variance.
import { normalQuantile } from "../../../numerics/math/normal.ts";
import { findRoot } from "../../../numerics/math/scalar-search.ts";
import { RandomStream } from "../../../numerics/random/stream.ts";
import type { Path } from "../../../datasets/path.ts";
import type { VarianceLaw } from "../../../models/volatility/filters/filter.ts";
import { shockBatch, type ShockLaw } from "../../../models/volatility/shocks/law.ts";
import type { Pass } from "./pass.ts";

/** The least tail that a normal score can stand for, 37 deviations out. */
const LEAST_TAIL: number = 1e-300;

/** The chance of an e below `size` on side −1, or above it on side 1. */
function tailOf(
  law: ShockLaw,
  { variances, weights }: VarianceLaw,
  rounding: number,
  size: number,
  side: number,
): number {
  let total = 0;
  for (let j = 0; j < weights.length; j++) {
    const variance = variances[j] + rounding;
    total += weights[j] * law.tail(size / Math.sqrt(variance), side, rounding / variance);
  }
  return total;
}

/**
 * Φ⁻¹ of each step's distribution function. On a price grid it is drawn evenly from the probability of the move's
 * tick, under the law with only its start rounded. That stream is fixed, so the checks do not depend on the seed.
 */
export function normalScores({ moves: { sizes, rounding }, law, filter }: Pass): Float64Array {
  const random = new RandomStream(0);
  return sizes.map((size, i) => {
    const [own, side, variance] = [rounding?.[i] ?? 0, size < 0 ? -1 : 1, filter.varianceAt(i)];
    const tailAt = (ticks: number): number => tailOf(law, variance, own / 2, size + ticks * Math.sqrt(6 * own), side);
    const draw = own > 0 ? random.uniform() : 0;
    const tail = own > 0 ? (1 - draw) * tailAt(-0.5) + draw * tailAt(0.5) : tailAt(0);
    return -side * normalQuantile(Math.max(tail, LEAST_TAIL));
  });
}

export function meanVariance({ variances, weights }: VarianceLaw): number {
  return variances.reduce((total, variance, j) => total + weights[j] * variance, 0);
}

/** The level that each step from `first` on was to end below with this probability. */
export function stepQuantiles(
  pass: Pass,
  path: Path,
  inLogs: boolean,
  probability: number,
  first: number,
): Float64Array {
  const { moves, law, filter } = pass;
  const [side, tail] = probability < 0.5 ? [-1, probability] : [1, 1 - probability];
  return moves.sizes.subarray(first).map((observed, k) => {
    const step = first + k;
    const [variance, rounding] = [filter.varianceAt(step), moves.rounding?.[step] ?? 0];
    // By Cantelli's inequality, no quantile of a law with unit variance lies further out than this.
    const reach = Math.sqrt((meanVariance(variance) + rounding) / tail);
    const excess = (size: number): number => tailOf(law, variance, rounding, size, side) - tail;
    if (!(excess(-reach) * excess(reach) < 0)) return NaN;
    const shift = (findRoot(excess, -reach, reach, 1e-9) - observed) * Math.exp(moves.logScales[step]);
    return inLogs ? path.values[step + 1] * Math.exp(shift) : path.values[step + 1] + shift;
  });
}

/** The chance that each step held a jump, given the series up to its end. Undefined for shocks without jumps. */
export function jumpChances({ moves: { sizes, rounding }, law, filter }: Pass): Float64Array | undefined {
  if (!law.jumpChance) return undefined;
  const batch = shockBatch(1);
  return sizes.map((size, i) => {
    const { variances, weights } = filter.varianceAt(i);
    let [all, jumps] = [0, 0];
    weights.forEach((weight, j) => {
      const variance = variances[j] + (rounding?.[i] ?? 0);
      [batch.shocks[0], batch.blurs[0]] = [size / Math.sqrt(variance), (rounding?.[i] ?? 0) / variance];
      law.fillLogDensities(batch, 1);
      const mass = (weight * Math.exp(batch.logDensities[0])) / Math.sqrt(variance);
      [all, jumps] = [all + mass, jumps + mass * (law.jumpChance?.(batch.shocks[0], batch.blurs[0]) ?? 0)];
    });
    return all > 0 ? jumps / all : 1;
  });
}

/** What the filter expected of each step. */
export function expectedVariances({ moves, filter }: Pass): Float64Array {
  return moves.sizes.map((_, i) => meanVariance(filter.varianceAt(i)));
}
