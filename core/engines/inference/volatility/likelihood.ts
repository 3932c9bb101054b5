// A volatility model's likelihood, with its analytic gradient.
import { typical } from "../../../datasets/clock.ts";
import type { Path } from "../../../datasets/path.ts";
import type { Parameters } from "../../../models/parts/parameters.ts";
import { isLogged } from "../../../models/volatility/frame.ts";
import { nameBeside, type VolatilityModel } from "../../../models/volatility/model.ts";
import type { Likelihood, Values } from "../fit/search.ts";
import { passesOver, type Pass, type Passes } from "./pass.ts";
import { normalScores, stepQuantiles } from "./predictive.ts";

export interface VolatilityLikelihood extends Likelihood {
  readonly passAt: Passes;
}

/** The step in years, and the next one's variance. A hidden one has the median v0, and a logarithm that is uncertain. */
function lastState({ base, noise, process }: VolatilityModel, { filter }: Pass, { steps }: Path): Parameters {
  const { variances, weights } = filter.varianceAt(steps.length);
  const expected = (f: (log: number) => number): number =>
    variances.reduce((total, variance, j) => total + weights[j] * f(Math.log(variance)), 0);
  const centre = expected((log) => log);
  const state = {
    period: typical(steps),
    ...(noise.volatility !== "constant" && { v0: Math.exp(centre) }),
    ...(process.isHidden && { v0Spread: Math.sqrt(expected((log) => (log - centre) ** 2)) }),
  };
  return Object.fromEntries(Object.entries(state).map(([name, value]) => [nameBeside(base, name), value]));
}

export function volatilityLikelihood(model: VolatilityModel, path: Path): VolatilityLikelihood {
  const passAt = passesOver(model, path);
  const terms = (values: Values): Float64Array => passAt(values).terms();
  const derivatives = { terms, gradient: (values: Values): number[] => passAt(values).gradient() };
  return {
    passAt,
    terms,
    total: Object.assign((values: Values) => passAt(values).logLikelihood, { derivatives }),
    residuals: (values) => normalScores(passAt(values)),
    quantiles: (values, probability, first) =>
      stepQuantiles(passAt(values), path, isLogged(model.base), probability, first),
    state: (values) => lastState(model, passAt(values), path),
    isTrusted: () => true,
  };
}
