import { sum } from "../math/statistics.ts";

/** The chance that a Brownian bridge goes further than `reach` from zero. */
export function kolmogorovTail(reach: number): number {
  if (!(reach > 0.3)) return 1;
  return 2 * sum(Array.from({ length: 20 }, (_, k) => (-1) ** k * Math.exp(-2 * ((k + 1) * reach) ** 2)));
}
