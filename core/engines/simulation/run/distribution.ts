// The law of the discounted payoff, from a sample of it.
import type { Row } from "../../../base/result.ts";
import { momentsOf } from "../../../numerics/math/moments.ts";
import { criticalValue } from "../../../numerics/math/normal.ts";
import { quantileOfSorted, rankOf } from "../../../numerics/math/statistics.ts";

const BINS: number = 60;
const PROBABILITIES: readonly number[] = [0.001, 0.01, 0.025, 0.05, 0.25, 0.5, 0.75, 0.95, 0.975, 0.99, 0.999];
/** A quantile is given only when this many paths lie beyond it. */
const FEWEST_BEYOND: number = 10;

/** Even bins over all but the outer thousandths, which join the end bins. A common zero is a row of its own. */
export function histogramOf(ascending: Float64Array): Row[] {
  const zeros = rankOf(ascending, 0) - rankOf(ascending, -Number.MIN_VALUE);
  const atom = zeros > 0.02 * ascending.length ? [{ from: 0, to: 0, share: zeros / ascending.length }] : [];
  const rest = atom.length > 0 ? ascending.filter((value) => value !== 0) : ascending;
  if (rest.length === 0) return atom;
  const [low, high] = [0.001, 0.999].map((probability) => quantileOfSorted(rest, probability));
  const count = high > low ? BINS : 1;
  const edge = (bin: number): number => low + ((high - low) * bin) / count;
  const rank = (bin: number): number => (bin === 0 ? 0 : bin === count ? rest.length : rankOf(rest, edge(bin)));
  const bins = Array.from({ length: count }, (_, bin) => ({
    from: edge(bin),
    to: edge(bin + 1),
    share: (rank(bin + 1) - rank(bin)) / ascending.length,
  }));
  return [...atom, ...bins];
}

/** Each quantile with its interval from order statistics, and the mean of the tail beyond it with its error. */
export function quantilesOf(ascending: Float64Array, level: number): Row[] {
  const count = ascending.length;
  return PROBABILITIES.filter((p) => p === 0.5 || Math.min(p, 1 - p) * count >= FEWEST_BEYOND).map((probability) => {
    const reach = criticalValue(level) * Math.sqrt((probability * (1 - probability)) / count);
    const [low, value, high] = [-reach, 0, reach].map((shift) => quantileOfSorted(ascending, probability + shift));
    const share = Math.min(probability, 1 - probability);
    const size = Math.max(1, Math.round(share * count));
    const tail = momentsOf(probability <= 0.5 ? ascending.subarray(0, size) : ascending.subarray(count - size));
    const shortfallError = Math.sqrt((tail.squares / size + (1 - share) * (tail.mean - value) ** 2) / size);
    return { probability, value, low, high, expectedShortfall: tail.mean, shortfallError };
  });
}
