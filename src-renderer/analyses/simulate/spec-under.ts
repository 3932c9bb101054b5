import type { Result } from "../../../core/base/result.ts";
import type { Draft } from "../../../core/datasets/records.ts";
import type { ModelSpec } from "../../../core/engines/simulation/options/model.ts";
import { volatilityModelIn } from "../../../core/engines/simulation/options/noise.ts";
import type { Parameters } from "../../../core/models/parts/parameters.ts";
import { startingState } from "../../../core/models/volatility/dynamics.ts";
import type { VolatilityModel } from "../../../core/models/volatility/model.ts";

/** A call out of the money on an index of the last quarter's moving averages, in which each series starts at 100. */
function indexContract(model: ModelSpec): Draft {
  const { variables = [] } = model;
  const terms = variables.map(({ variable, x0 }) => {
    const weight = Number((100 / variables.length / (Math.abs(Number(x0)) || 1)).toPrecision(4));
    return `${weight} * windowAverage(${variable}, 0.75, 1)`;
  });
  const payoff = `max(${terms.join(" + ")} - strike, 0)`;
  return {
    analysis: "simulate",
    model,
    steps: 12,
    payoff,
    parameters: { strike: 110 },
    varianceReduction: ["importance"],
  };
}

const MONTH_OF_STEPS: number = 21;

/** A put on a month of trading days. Fat tails in a logarithm leave a call with no finite mean. */
function shortPut(model: ModelSpec, fitted: VolatilityModel): Draft {
  const { x0, parameters = {} } = model;
  const { period } = startingState(fitted, parameters as Parameters);
  const strike = "K" in parameters ? "strike" : "K";
  return {
    analysis: "simulate",
    model,
    horizon: Number((MONTH_OF_STEPS * period).toPrecision(4)),
    payoff: `max(${strike} - x, 0)`,
    parameters: { [strike]: Number(Number(x0).toPrecision(4)) },
  };
}

/** Under a model that was just fitted: a call struck near today's level, or the chance of reaching a skew threshold. */
export function specUnder({ model }: Result): Draft {
  const { x0, surface, variables, parameters = {} } = model as ModelSpec;
  if (variables) return indexContract(model as ModelSpec);
  const fitted = volatilityModelIn(model as ModelSpec);
  if (fitted) return shortPut(model as ModelSpec, fitted);
  if ("threshold" in parameters && "alpha" in parameters) {
    const payoff = Number(x0) < Number(parameters.threshold) ? "maximum(x) >= level" : "minimum(x) <= level";
    return { analysis: "simulate", model, payoff, parameters: { level: parameters.threshold } };
  }
  const strike = "K" in parameters ? "strike" : "K";
  const horizon = Math.min(1, Number((surface?.slices.at(-1)?.years ?? 1).toPrecision(3)));
  return {
    analysis: "simulate",
    model,
    horizon,
    payoff: `max(x - ${strike}, 0)`,
    parameters: { [strike]: Number(Number(surface?.spot ?? x0).toPrecision(4)) },
  };
}
