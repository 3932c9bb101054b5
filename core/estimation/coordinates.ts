// Coordinates in which the likelihood is nearly quadratic whatever the series' units.
import { evaluator } from "../formula/evaluate.ts";
import { parseFormula } from "../formula/parse.ts";
import { mean, sum } from "../math/statistics.ts";
import type { Model, Parameters } from "../models/model.ts";

export interface Path {
  readonly values: Float64Array;
  /** Years from each value to the next. */
  readonly steps: Float64Array;
}

export interface Coordinates {
  readonly starts: readonly (readonly number[])[];
  toParameters(point: readonly number[]): Parameters;
}

/**
 * θ gives way to the drift at the mean level, κ(θ − x̄), which stays finite as κ passes through 0.
 * σ gives way to the logarithm of σ·x̄^γ, which is nearly independent of γ.
 */
export function coordinatesFor(model: Model, path: Path): Coordinates {
  const names = model.parameters.map(({ name }) => name);
  const centre = mean(model.transition?.law === "lognormal" ? path.values.map(Math.log) : path.values);
  const logLevel = names.includes("gamma") ? mean(path.values.map(Math.log)) : 0;
  const startAt = (gamma: number): number[] => {
    const logSigma = Math.log(volatilityGiven(model, path, gamma)) + gamma * logLevel;
    const start: Parameters = { mu: 0, kappa: 2 / sum(path.steps), theta: 0, sigma: logSigma, gamma };
    return names.map((name) => start[name]);
  };
  return {
    starts: (names.includes("gamma") ? [0.5, 0, 1.5] : [0]).map(startAt),
    toParameters(point: readonly number[]): Parameters {
      const parameters = Object.fromEntries(names.map((name, i) => [name, point[i]]));
      if ("theta" in parameters) parameters.theta = centre + parameters.theta / parameters.kappa;
      parameters.sigma = Math.exp(parameters.sigma - ("gamma" in parameters ? parameters.gamma * logLevel : 0));
      return parameters;
    },
  };
}

/** σ from the quadratic variation. */
function volatilityGiven(model: Model, { values, steps }: Path, gamma: number): number {
  const shape = evaluator(parseFormula(model.diffusion), ["x", "sigma", "gamma"]);
  return Math.sqrt(mean(steps.map((dt, i) => ((values[i + 1] - values[i]) / shape([values[i], 1, gamma])) ** 2 / dt)));
}
