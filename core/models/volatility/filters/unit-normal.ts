// The standard normal density on the whole numbers around any centre: the inner loop of the grid filter.
// With the centre f from the nearest, φ(k − f) = φ(k)·e^(−f²/2)·(e^f)^k, and |f| ≤ ½ lets short series give both powers.
import { normalDensity } from "../../../numerics/math/normal.ts";

/** Nodes on each side of the nearest. Those further out hold under 1e-9. */
export const REACH: number = 6;
const HEIGHTS: Float64Array = Float64Array.from({ length: REACH + 1 }, (_, k) => normalDensity(k));

function cosh(square: number): number {
  return 1 + square * (1 / 2 + square * (1 / 24 + square * (1 / 720 + square * (1 / 40320 + square / 3628800))));
}

function sinhOver(square: number): number {
  return 1 + square * (1 / 6 + square * (1 / 120 + square * (1 / 5040 + square * (1 / 362880))));
}

/** e^(−f²/2). */
function bell(square: number): number {
  const tail = 1 / 384 - square * (1 / 3840 - square * (1 / 46080 - square * (1 / 645120)));
  return 1 - square * (1 / 2 - square * (1 / 8 - square * (1 / 48 - square * tail)));
}

/** Adds each weight to `target`, spread around its centre, which is an index of `target` at least `REACH` inside it. */
export function spread(weights: Float64Array, centres: Float64Array, count: number, target: Float64Array): void {
  for (let j = 0; j < count; j++) {
    if (weights[j] === 0) continue;
    const nearest = (centres[j] + 0.5) | 0;
    const f = centres[j] - nearest;
    const even = cosh(f * f);
    const odd = f * sinhOver(f * f);
    let up = weights[j] * bell(f * f);
    let down = up;
    target[nearest] += HEIGHTS[0] * up;
    for (let k = 1; k <= REACH; k++) {
      target[nearest + k] += HEIGHTS[k] * (up *= even + odd);
      target[nearest - k] += HEIGHTS[k] * (down *= even - odd);
    }
  }
}

/** The reverse: the mean of `source` around each centre, and its slope in that centre. Both are 0 outside `source`. */
export function collect(
  source: Float64Array,
  centres: Float64Array,
  count: number,
  means: Float64Array,
  slopes: Float64Array,
): void {
  for (let j = 0; j < count; j++) {
    means[j] = slopes[j] = 0;
    if (!(centres[j] >= REACH && centres[j] < source.length - REACH - 1)) continue;
    const nearest = (centres[j] + 0.5) | 0;
    const f = centres[j] - nearest;
    const even = cosh(f * f);
    const odd = f * sinhOver(f * f);
    let up = bell(f * f);
    let down = up;
    let total = HEIGHTS[0] * up * source[nearest];
    let moment = 0;
    for (let k = 1; k <= REACH; k++) {
      const above = HEIGHTS[k] * (up *= even + odd) * source[nearest + k];
      const below = HEIGHTS[k] * (down *= even - odd) * source[nearest - k];
      total += above + below;
      moment += k * (above - below);
    }
    means[j] = total;
    slopes[j] = moment - f * total;
  }
}
