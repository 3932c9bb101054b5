// How far a sample's mean is from normal, judged by its third moment.
import { mergeMoments, momentsOf, noMoments, type Moments } from "../../../numerics/math/moments.ts";

export interface ThirdMoments extends Moments {
  /** Σ(x − mean)³. */
  readonly cubes: number;
  /** The largest (x − mean)², about the mean of the piece that it came in. */
  readonly largest: number;
}

export const noThirdMoments: ThirdMoments = { ...noMoments, cubes: 0, largest: 0 };

export function thirdMomentsOf(values: Float64Array): ThirdMoments {
  const moments = momentsOf(values);
  let [cubes, largest] = [0, 0];
  for (let i = 0; i < values.length; i++) {
    const gap = values[i] - moments.mean;
    cubes += gap * gap * gap;
    if (gap * gap > largest) largest = gap * gap;
  }
  return { ...moments, cubes, largest };
}

export function mergeThirdMoments(a: ThirdMoments, b: ThirdMoments): ThirdMoments {
  if (a.count === 0 || b.count === 0) return a.count === 0 ? b : a;
  const merged = mergeMoments(a, b);
  const cubesAbout = ({ count, mean, squares, cubes }: ThirdMoments): number =>
    cubes + 3 * (mean - merged.mean) * squares + count * (mean - merged.mean) ** 3;
  const largest = Math.max(
    ...[a, b].map((part) => Math.max(part.largest, Math.min(1, part.count) * (part.mean - merged.mean) ** 2)),
  );
  return { ...merged, cubes: cubesAbout(a) + cubesAbout(b), largest };
}

/**
 * The count over the squared skewness. For a rare digital it is the number of paths that pay. A 95% interval loses
 * about 0.23 over it in coverage, by the Edgeworth expansion of Student's statistic.
 */
export function effectiveCount({ squares, cubes }: ThirdMoments): number {
  return (squares ** 1.5 / cubes) ** 2;
}
