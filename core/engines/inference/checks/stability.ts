// Tests that the model is the same from the start of the series to its end.
import { autocovariances, mean, sum } from "../../../numerics/math/statistics.ts";
import { kolmogorovTail } from "../../../numerics/special/kolmogorov.ts";
import { estimated, sensitivities } from "../fit/fit.ts";
import type { Values } from "../fit/search.ts";
import type { Fits } from "../uncertainty/sandwich.ts";

export interface ChangePoint {
  /** The first step of the second regime. */
  readonly step: number;
  /** The volatility after it over that before. */
  readonly ratio: number;
  readonly pValue: number;
  /** The running sum of the squared residuals' excess, scaled to be a Brownian bridge where nothing changes. */
  readonly bridge: Float64Array;
}

/** Newey and West's estimate of n·Var(mean), which allows for dependence between neighbours. */
function longRunVariance(values: Float64Array): number {
  const lags = Math.floor(4 * (values.length / 100) ** (2 / 9));
  return sum(
    autocovariances(values, lags).map((covariance, lag) => (lag === 0 ? 1 : 2 * (1 - lag / (lags + 1))) * covariance),
  );
}

function bridgeOf(values: Float64Array): Float64Array {
  const [centre, scale] = [mean(values), Math.sqrt(values.length * longRunVariance(values))];
  let total = 0;
  return values.map((value) => (total += (value - centre) / scale));
}

/** The least-squares change point of De Gregorio and Iacus (2008), tested in a way that allows fat tails. */
export function findChangePoint(residuals: Float64Array): ChangePoint {
  const squares = residuals.map((value) => value * value);
  const bridge = bridgeOf(squares);
  let furthest = 0;
  for (let i = 1; i < bridge.length - 1; i++) if (Math.abs(bridge[i]) > Math.abs(bridge[furthest])) furthest = i;
  const step = furthest + 1;
  const ratio = Math.sqrt(mean(squares.subarray(step)) / mean(squares.subarray(0, step)));
  return { step, ratio, pValue: kolmogorovTail(Math.abs(bridge[furthest])), bridge };
}

/**
 * Nyblom's (1989) test for each estimated parameter, on the running sum of each step's pull on its estimate. The
 * p-values are the upper tail of Cramér and von Mises's law, multiplied by the number of parameters. `standIns`
 * gives the quantity that is tested under each name.
 */
export function constancyPValues(fits: Fits, standIns: (values: Values) => Values): Map<string, number> {
  const { hessian: fit, scores } = fits;
  const loadings = sensitivities(fit, standIns);
  const entries = estimated(fit).map((j, _, all): [string, number] => {
    const pulls = new Float64Array(fit.path.steps.length);
    scores.forEach((score, k) => score.forEach((value, i) => (pulls[i] += loadings[k][j] * value)));
    const statistic = mean(bridgeOf(pulls).map((value) => value * value));
    const tail = (2 * Math.exp((-(Math.PI ** 2) * statistic) / 2)) / Math.sqrt(Math.PI ** 3 * statistic);
    return [fit.model.parameters[j].name, Math.min(1, all.length * tail)];
  });
  return new Map(entries);
}
