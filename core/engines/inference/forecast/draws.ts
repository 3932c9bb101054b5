// Random draws of a fit's parameters, which carry its uncertainty into a forecast.
import { dot } from "../../../numerics/math/linear-algebra.ts";
import { combination, moved } from "../../../numerics/math/minimise.ts";
import { clamp, sum } from "../../../numerics/math/statistics.ts";
import type { RandomStream } from "../../../numerics/random/stream.ts";
import type { Fit } from "../fit/fit.ts";
import type { Values } from "../fit/search.ts";
import { persistenceOf } from "../volatility/derived.ts";
import { isVolatilityFit } from "../volatility/fitter.ts";

/** Once this many suspect draws have had at least this chance on average, the normal law is trusted for the rest. */
const [TRIALS, TRUSTED]: readonly number[] = [24, 0.5];
const MOST_REDRAWS: number = 20;

/** How many times wider the fit's errors are than the Hessian's, in variance, where they are widest. */
function inflationOf({ axes, hessianAxes = axes, point }: Fit): number {
  const varianceOf = (own: Fit["axes"], k: number): number => sum(own.map((axis) => axis[k] ** 2));
  return Math.max(1, ...point.map((_, k) => varianceOf(axes, k) / varianceOf(hessianAxes, k) || 1));
}

/**
 * Draws come from the normal law, in the coordinates of the fit. That law can reach a persistence at which the variance
 * explodes, and which the data reject. So a draw that halves the distance to 1 is kept only as often as its likelihood allows.
 */
export function parameterDraws(fit: Fit, random: RandomStream): () => Values {
  const { coordinates, point, axes } = fit;
  const recursive = isVolatilityFit(fit) && !fit.model.process.isHidden ? fit : undefined;
  const suspect = recursive ? (1 + persistenceOf(recursive, fit.values)) / 2 : Infinity;
  const [inflation, chances] = [inflationOf(fit), new Array<number>()];
  const isKept = (values: Values, normals: readonly number[]): boolean => {
    if (!recursive || suspect >= 1 || persistenceOf(recursive, values) < suspect) return true;
    if (chances.length === TRIALS && sum(chances) >= TRUSTED * TRIALS) return true;
    const drop = (fit.logLikelihood - fit.likelihood.total(values)) / inflation;
    const chance = Math.min(1, Math.exp(dot(normals, normals) / 2 - drop)) || 0;
    if (chances.length < TRIALS) chances.push(chance);
    return random.uniform() < chance;
  };
  return () => {
    for (let attempt = 0; attempt < MOST_REDRAWS; attempt++) {
      const normals = axes.map(() => random.normal());
      const shifted = moved(point, combination(axes, normals, point.length), 1);
      const values = coordinates.toValues(shifted.map((value, k) => clamp(value, ...coordinates.bounds[k])));
      if (isKept(values, normals)) return values;
    }
    return fit.values;
  };
}
