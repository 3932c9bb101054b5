// The statistics of the two tests, at each level that is searched. NaN marks a level with too few steps to judge.
import { sum } from "../../numerics/math/statistics.ts";
import { gatherTouches, sumsBelow, touchMoments, type Steps } from "./scan.ts";

/** Steps this many strides from a wall or a threshold are shortened by it. */
const SHADOW: number = 2;
const FEWEST_ON_A_SIDE: number = 20;

/**
 * total²/variance, once the totals have lost their straight-line trend in the level. A barrier is narrow, whereas mean
 * reversion and lopsided shocks lean on every level, and would otherwise pass for skew.
 */
function detrendedScores(levels: Float64Array, totals: Float64Array, variances: Float64Array): Float64Array {
  const weight = sum(variances);
  const centre = sum(levels.map((level, i) => level * variances[i])) / weight;
  const offsets = levels.map((level) => level - centre);
  const lean = sum(totals) / weight;
  const slope =
    sum(offsets.map((offset, i) => offset * totals[i])) /
      sum(offsets.map((offset, i) => offset * offset * variances[i])) || 0;
  return totals.map((total, i) =>
    variances[i] > 0.5 ? (total - variances[i] * (lean + slope * offsets[i])) ** 2 / variances[i] : NaN,
  );
}

/** The likelihood's own score, (Σk)²/Σk². */
export function touchScores(steps: Steps, levels: Float64Array, sigma: number): Float64Array {
  const touches = gatherTouches(
    steps,
    levels,
    Array.from(levels, () => [sigma, sigma] as const),
  );
  const [totals, variances] = [0, 1].map((moment) => levels.map((_, level) => touchMoments(touches, level)[moment]));
  return detrendedScores(levels, totals, variances);
}

/** n₋n₊/n · log²(ratio of the mean sizes of the moves above and below), clear of the level and of the outer ones. */
export function volatilityScores(steps: Steps, levels: Float64Array, stride: number): Float64Array {
  const { from, to, lengths } = steps;
  const [under, over] = [-SHADOW, SHADOW].map((side) =>
    sumsBelow(
      steps,
      levels.map((level) => level + side * stride),
      (i) => Math.abs(to[i] - from[i]) / Math.sqrt(lengths[i]),
    ),
  );
  const last = levels.length - 1;
  const fewest = Math.max(FEWEST_ON_A_SIDE, lengths.length / 50);
  return levels.map((_, i) => {
    const [below, above] = [under.counts[i] - under.counts[0], over.counts[last] - over.counts[i]];
    const ratio = ((over.totals[last] - over.totals[i]) * below) / ((under.totals[i] - under.totals[0]) * above);
    return Math.min(below, above) >= fewest && ratio > 0 && ratio < Infinity
      ? ((below * above) / (below + above)) * Math.log(ratio) ** 2
      : NaN;
  });
}
