// The mean of scores that are correlated in time, and Diebold and Mariano's (1995) test that it is zero.
import type { Estimate } from "../../base/result.ts";
import { clamp, mean, range, sum } from "../../numerics/math/statistics.ts";
import { studentCdf, studentEstimate } from "../../numerics/special/student.ts";

/** Scores follow the volatility, which stays correlated for months, so only the slowest cosines are used. */
const MOST_COSINES: number = 8;

export interface MeanScore {
  readonly estimate: Estimate;
  /** Two-sided. */
  readonly pValue: number;
}

/**
 * The long-run variance is the mean square of Lⱼ = √(2/n)·Σ sₜ·cos(πj(t − ½)/n) over the first few j, which gives the
 * mean's t statistic as many degrees of freedom.
 */
export function meanScore(scores: readonly number[], level: number): MeanScore {
  const [count, value] = [scores.length, mean(scores)];
  const degrees = clamp(Math.floor(0.4 * count ** (2 / 3)), 1, MOST_COSINES);
  const squares = range(1, degrees + 1).map(
    (j) => sum(scores.map((score, t) => (score - value) * Math.cos((Math.PI * j * (t + 0.5)) / count))) ** 2,
  );
  const stdError = Math.sqrt(2 * mean(squares)) / count;
  return {
    estimate: { ...studentEstimate(value, stdError, level, degrees), method: "cosine" },
    pValue: value === 0 ? 1 : 2 * studentCdf(-Math.abs(value / stdError), degrees),
  };
}
