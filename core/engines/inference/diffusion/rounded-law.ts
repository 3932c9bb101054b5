// What rounding to a grid does to a normal move. A width is the grid's spacing over the move's standard deviation.
import { normalCdf, normalQuantile } from "../../../numerics/math/normal.ts";
import { clamp, extent } from "../../../numerics/math/statistics.ts";
import { RandomStream } from "../../../numerics/random/stream.ts";

const MOST_NODES: number = 24;
/** A move that is less likely than this keeps its plain residual, since the filter's sums would lose it. */
const LEAST_CHANCE: number = 1e-9;

/**
 * The variance that rounding adds to a move, over the move's own. It is width²/6 on a fine grid, and less on a coarse
 * one, where both ends of a move are rounded alike.
 */
export function roundingNoise(width: number): number {
  if (width > 5) return width * Math.sqrt(2 / Math.PI) - 1;
  let shared = 0;
  for (let k = 1; k < width; k++) shared += Math.exp((-2 * (Math.PI * k) ** 2) / width ** 2) / k ** 2;
  return width ** 2 * (1 / 6 - shared / Math.PI ** 2);
}

/**
 * Residuals that are independent standard normals although the series was rounded. A filter follows where in its tick
 * the unrounded value lies, and each probability transform is drawn evenly within the tick that was seen. The stream
 * is fixed, so the checks do not depend on the spec's seed.
 */
export function roundedResiduals(plain: Float64Array, widths: Float64Array): Float64Array {
  const nodes = clamp(Math.ceil(2 * extent(widths)[1]) || 0, 2, MOST_NODES);
  const random = new RandomStream(0, 2 ** 29);
  const [weights, below, edges] = [nodes, nodes + 1, 2 * nodes].map((size) => new Float64Array(size));
  weights.fill(1 / nodes);
  return plain.map((residual, t) => {
    const gap = widths[t] / nodes;
    // The nodes are a grid too, and add gap²/12 of their own.
    const spread = Math.sqrt(Math.max(1 - gap ** 2 / 12, 0.5));
    for (let d = 0; d < edges.length; d++) edges[d] = normalCdf((residual + (d - nodes + 0.5) * gap) / spread);
    below.fill(0);
    for (let from = 0; from < nodes; from++)
      for (let to = 0; to <= nodes; to++) below[to] += weights[from] * edges[to - from + nodes - 1];
    const [chance, draw] = [below[nodes] - below[0], random.uniform()];
    const isLost = !(chance > LEAST_CHANCE);
    for (let to = 0; to < nodes; to++) weights[to] = isLost ? 1 / nodes : (below[to + 1] - below[to]) / chance;
    if (isLost) return residual / Math.sqrt(1 + roundingNoise(widths[t]));
    return normalQuantile(clamp(below[0] + draw * chance, 1e-15, 1 - 1e-15));
  });
}
