// Bouchard 6.5: Robbins and Monro's recursion x ← x − γₙ(1{X ≤ x} − p).
import type { Estimate, Row } from "../../base/result.ts";
import { normalEstimate } from "../../numerics/math/interval.ts";
import { refuse } from "../../base/errors.ts";
import { quantileOfSorted, sorted } from "../../numerics/math/statistics.ts";
import { formatNumber, formatPercent } from "../../base/text.ts";

const FEWEST_BEYOND: number = 50;

/** The gain γₙ = 1/(n·density) is the most efficient. The density comes from the spacing of the draws. */
export function recursiveQuantile(
  draws: Float64Array,
  probability: number,
  level: number,
): { estimate: Estimate; path: Row[] } {
  const tail = Math.min(probability, 1 - probability);
  if (tail * draws.length < FEWEST_BEYOND) {
    const message = `Under ${FEWEST_BEYOND} of the ${formatNumber(draws.length)} draws that it sees lie beyond this quantile. Take more draws, keep more, or choose a milder one.`;
    refuse("quantile", message);
  }
  const [ascending, reach] = [sorted(draws), tail * (tail * draws.length) ** -0.25];
  const slope =
    (quantileOfSorted(ascending, probability + reach) - quantileOfSorted(ascending, probability - reach)) / (2 * reach);
  const first = Math.ceil(10 / tail);
  let x = quantileOfSorted(sorted(draws.subarray(0, first)), probability);
  const after = (count: number): Estimate =>
    normalEstimate(x, slope * Math.sqrt((probability * (1 - probability)) / count), level, "robbins-monro");
  const path: Row[] = [];
  for (let count = first + 1, shown = 0; count <= draws.length; count++) {
    x -= (slope / count) * (Number(draws[count - 1] <= x) - probability);
    if (count < 1.04 * shown && count < draws.length) continue;
    const { low, high } = after((shown = count));
    path.push({ draws: count, value: x, low, high });
  }
  return { estimate: { ...after(draws.length), meaning: `Quantile at ${formatPercent(probability, 6)}` }, path };
}
