// Bardou and Martinez's estimators, which use only the time spent in each band (Bardou 2005, chapter 4).
import { linspace, rankOf, sum } from "../math/statistics.ts";
import type { SkewPath } from "./process.ts";

/** The share of time spent at or below a level. */
export type Occupation = (level: number) => number;

export function occupationOf({ values, variances }: SkewPath): Occupation {
  const order = Uint32Array.from(variances.keys()).sort((a, b) => values[a] - values[b]);
  const ascending = Float64Array.from(order, (i) => values[i]);
  const cumulative = new Float64Array(order.length + 1);
  order.forEach((i, rank) => (cumulative[rank + 1] = cumulative[rank] + variances[i]));
  return (level) => cumulative[rankOf(ascending, level)] / cumulative[order.length];
}

/** α̂ = PL / (PL + (1 − P)R), with P the share of time above the threshold and L, R the widths below and above. */
export function occupationAlpha(
  path: SkewPath,
  occupation: Occupation,
  threshold: number,
): { alpha: number; stdError: number } {
  const [below, above] = [threshold - path.lower, path.upper - threshold];
  const share = 1 - occupation(threshold);
  const alpha = (share * below) / (share * below + (1 - share) * above);
  const spread = (alpha * above + (1 - alpha) * below) * (alpha * below + (1 - alpha) * above);
  return { alpha, stdError: Math.sqrt(((4 / 3) * alpha * (1 - alpha) * spread) / sum(path.variances)) };
}

export interface Contrast {
  readonly threshold: number;
  readonly contrast: number;
}

/** Split at the true threshold, neither side shows any skew about its own middle, so the two agree. */
export function contrastCurve({ lower, upper }: SkewPath, occupation: Occupation): Contrast[] {
  const upperHalf = (from: number, to: number): number => {
    const start = from === lower ? 0 : occupation(from);
    return (occupation(to) - occupation((from + to) / 2)) / (occupation(to) - start);
  };
  const margin = (upper - lower) / 20;
  return linspace(lower + margin, upper - margin, 361)
    .map((threshold) => ({ threshold, contrast: Math.abs(upperHalf(threshold, upper) - upperHalf(lower, threshold)) }))
    .filter(({ contrast }) => Number.isFinite(contrast));
}
