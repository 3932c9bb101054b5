// The histogram of the probability transforms, which is flat when the forecasts are right, and Pearson's test of that.
import { sum } from "../../numerics/math/statistics.ts";
import { chiSquaredTail } from "../../numerics/special/chi-squared.ts";
import { binomialBand } from "./binomial.ts";

/** The most of these that leaves enough in each bin for the χ² law. */
const BINS: readonly number[] = [20, 10, 5];
const FEWEST_IN_BIN: number = 5;

export interface Uniformity {
  readonly pValue: number;
  /** With the shares between which a right model's bin lies, at the confidence level. */
  readonly bins: Record<"from" | "to" | "share" | "low" | "high", number>[];
}

export function testUniformity(transforms: readonly number[], level: number): Uniformity {
  const total = transforms.length;
  const size = BINS.find((bins) => total >= FEWEST_IN_BIN * bins) ?? 2;
  const counts = new Array<number>(size).fill(0);
  for (const transform of transforms) counts[Math.min(size - 1, Math.floor(transform * size))]++;
  const [low, high] = binomialBand(total, 1 / size, level).map((count) => count / total);
  const expected = total / size;
  return {
    pValue: chiSquaredTail(sum(counts.map((count) => (count - expected) ** 2 / expected)), size - 1),
    bins: counts.map((count, bin) => ({ from: bin / size, to: (bin + 1) / size, share: count / total, low, high })),
  };
}
