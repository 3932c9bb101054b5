// The simple rival: a random walk with normal moves, whose variance is RiskMetrics' moving average of their squares.
import { LOG_SQRT_TWO_PI } from "../../numerics/math/normal.ts";
import { mean } from "../../numerics/math/statistics.ts";
import type { Path } from "../../datasets/path.ts";
import { coarseGridOf, spacingAt } from "../../datasets/tick.ts";
import { withinDomain } from "./bridge.ts";

export const DECAY: number = 0.94;
/** Of the starting variance. It keeps a long run of unchanged values from making the density infinite. */
const LEAST_SHARE: number = 1e-6;

/**
 * The log density of the level for each step after the first `seen`, with h′ = λh + (1 − λ)·move²/dt. The variance
 * starts at its mean over the steps seen, and on a price grid it is never less than the rounding's.
 */
export function rivalLogDensities(whole: Path, seen: number, inLogs: boolean): Float64Array {
  const { path, places } = withinDomain(whole, inLogs ? "positive" : "real");
  const { values, steps } = path;
  const moves = steps.map((_, i) => (inLogs ? Math.log(values[i + 1] / values[i]) : values[i + 1] - values[i]));
  const squares = moves.map((move, i) => (move * move) / steps[i]);
  const [start, grid] = [mean(squares.subarray(0, seen)), coarseGridOf(values.subarray(0, seen + 1))];
  let variance = start;
  const densities = moves.map((move, i) => {
    const rounding = grid ? (spacingAt(grid, values[i]) / (inLogs ? values[i] : 1)) ** 2 / 6 : 0;
    const own = Math.max(Math.max(variance, LEAST_SHARE * start) * steps[i], rounding);
    variance = DECAY * variance + (1 - DECAY) * squares[i];
    return -0.5 * (Math.log(own) + (move * move) / own) - LOG_SQRT_TWO_PI - (inLogs ? Math.log(values[i + 1]) : 0);
  });
  return Float64Array.from(places.subarray(seen), (place, k) =>
    place < 0 ? NaN : inLogs && whole.values[seen + k + 1] <= 0 ? -Infinity : densities[place],
  );
}
