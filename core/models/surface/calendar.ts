// Calendar arbitrage. Moving the slopes by Δ changes the price at the strike g(x) by Σₘ cₘ(x)·Δₘ, with every cₘ > 0.
// There is none between two expiries if that sum is positive at every x, all the way from one map to the other.
import type { Numbers } from "../../numerics/math/statistics.ts";
import { SplineMap } from "./spline-map.ts";

/** The final check takes this many points in each cell, at these shares of the way from one map to the next. */
export const FINE_CHECKS: number = 6;
export const SHARES: readonly number[] = [0, 0.5, 1];

/** `perCell` points in each cell, and the last knot. */
export function checkPoints(knots: readonly number[], perCell: number): number[] {
  const within = knots
    .slice(1)
    .flatMap((to, i) => Array.from({ length: perCell }, (_, j) => knots[i] + ((to - knots[i]) * j) / perCell));
  return [...within, knots[knots.length - 1]];
}

/**
 * For each point, and for the two far wings, weights such that Σₘ weightₘ·Δₘ is the relative growth in total volatility
 * there. Beyond the knots growth moves steadily from the last knot's to the far wing's, so these cover every strike.
 */
export function growthWeights(map: SplineMap, points: readonly number[]): Float64Array[] {
  const size = map.slopes.length;
  const storage = new Float64Array(size * (points.length + 2));
  return Array.from({ length: points.length + 2 }, (_, i) => {
    const row = storage.subarray(i * size, (i + 1) * size);
    if (i < points.length) map.scaledPrice(points[i], row);
    else row[i === points.length ? 0 : size - 1] = 1;
    const scale = 1 / weighted(row, map.slopes);
    // Rounding can leave a weight just under zero.
    for (let m = 0; m < size; m++) row[m] = row[m] > 0 ? scale * row[m] : 0;
    return row;
  });
}

export function weighted(weights: Float64Array, values: Numbers): number {
  let total = 0;
  for (let m = 0; m < weights.length; m++) total += weights[m] * values[m];
  return total;
}

/** The least growth over all strikes, when a map's slopes change at the given rates. */
export function leastGrowth(map: SplineMap, change: Numbers, points: readonly number[]): number {
  const row = new Float64Array(change.length);
  const last = change.length - 1;
  let least = Math.min(change[0] / map.slopes[0], change[last] / map.slopes[last]);
  const growth = points.map((x) => {
    map.scaledPrice(x, row);
    return weighted(row, change) / weighted(row, map.slopes);
  });
  growth.forEach((value, i) => {
    // At a trough, a parabola dips by at most an eighth of the second difference. Twice that is allowed for.
    const [left = value, right = value] = [growth[i - 1], growth[i + 1]] as (number | undefined)[];
    least = Math.min(least, value <= left && value <= right ? value - (left + right - 2 * value) / 4 : value);
  });
  return least;
}

export function mapBetween(
  knots: readonly number[],
  from: readonly number[],
  to: readonly number[],
  share: number,
): SplineMap {
  return new SplineMap(
    knots,
    from.map((slope, m) => slope + share * (to[m] - slope)),
  );
}

export function leastGrowthBetween(knots: readonly number[], from: readonly number[], to: readonly number[]): number {
  const change = to.map((slope, m) => slope - from[m]);
  const points = checkPoints(knots, FINE_CHECKS);
  return Math.min(...SHARES.map((share) => leastGrowth(mapBetween(knots, from, to, share), change, points)));
}

/** The growth from one expiry to the next under a constant volatility, as a share of the later total volatility. */
export function naturalGrowth(earlier: number, later: number): number {
  return 1 - Math.sqrt(earlier / later);
}
