// The score statistic (Σk)²/Σk² over a grid of thresholds, in one pass over the path.
import { NEGLIGIBLE, signedTouch } from "./likelihood.ts";
import { WALL_CLEARANCE } from "./path.ts";
import type { SkewPath } from "./process.ts";

const MOST_LEVELS: number = 4000;

export interface Grid {
  readonly first: number;
  readonly spacing: number;
  readonly count: number;
}

/** Levels half a stride apart and clear of the walls. On a lattice they fall midway between ticks. */
export function searchGrid({ values, lower, upper, stride, tick }: SkewPath): Grid {
  let first = lower + WALL_CLEARANCE * stride;
  let spacing = Math.max(stride / 2, (upper - lower) / MOST_LEVELS);
  if (tick > 0) {
    first = values[0] + (Math.ceil((first - values[0]) / tick - 0.5) + 0.5) * tick;
    spacing = Math.max(1, Math.round(spacing / tick)) * tick;
  }
  return { first, spacing, count: Math.max(1, Math.floor((upper - WALL_CLEARANCE * stride - first) / spacing) + 1) };
}

export function scanScores({ values, variances }: SkewPath, { first, spacing, count }: Grid): Float64Array {
  const sums = new Float64Array(count);
  const squares = new Float64Array(count);
  for (let i = 0; i < variances.length; i++) {
    const from = values[i] - first;
    const to = values[i + 1] - first;
    const reach = Math.sqrt(((to - from) * (to - from)) / 4 + (NEGLIGIBLE * variances[i]) / 2);
    const last = Math.min(count - 1, Math.floor(((from + to) / 2 + reach) / spacing));
    for (let level = Math.max(0, Math.ceil(((from + to) / 2 - reach) / spacing)); level <= last; level++) {
      const touch = signedTouch(from - level * spacing, to - level * spacing, variances[i]);
      sums[level] += touch;
      squares[level] += touch * touch;
    }
  }
  return sums.map((total, level) => (squares[level] > 1e-3 ? (total * total) / squares[level] : 0));
}
