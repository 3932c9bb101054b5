import type { Series } from "../datasets/dataset.ts";
import { requirePositive, selectObservations } from "../datasets/observations.ts";
import { blaming } from "../errors.ts";
import { bestMethod } from "../estimation/densities.ts";
import { checkResiduals, quantilePairs } from "../estimation/diagnostics.ts";
import { fitModel, type Fit } from "../estimation/fit.ts";
import { estimateSchema, type EstimateSpec } from "../estimation/spec.ts";
import { fellerWarnings, judgeFit } from "../estimation/verdict.ts";
import { criticalValue } from "../math/normal.ts";
import { sum } from "../math/statistics.ts";
import { modelNamed } from "../models/catalogue.ts";
import { modelEquation } from "../models/equation.ts";
import type { Model } from "../models/model.ts";
import type { Analysis, Outcome } from "./analysis.ts";
import type { Context } from "./context.ts";
import { normalEstimate, type Estimate } from "./result.ts";
import { seriesConventions, timeTable } from "./series-tables.ts";

const FEWEST_OBSERVATIONS: number = 10;

function estimatesOf(model: Model, fit: Fit, level: number): Record<string, Estimate> {
  const entries = model.parameters.map(({ name, meaning, range }, i): [string, Estimate] => {
    const [value, stdError] = [fit.parameters[name], Math.sqrt(fit.covariance[i][i])];
    const wald = { ...normalEstimate(value, stdError, level, "wald"), meaning };
    if (range !== "positive" || (wald.low ?? 0) > 0) return [name, wald];
    const factor = Math.exp((criticalValue(level) * stdError) / value);
    return [name, { ...wald, low: value / factor, high: value * factor, method: "wald-log" }];
  });
  return Object.fromEntries(entries);
}

function run(spec: EstimateSpec, series: Series, context: Context): Outcome<EstimateSpec> {
  const model = blaming("model", () => modelNamed(spec.model));
  const method = spec.method ?? bestMethod(model);
  const observations = selectObservations(series, spec.data, FEWEST_OBSERVATIONS);
  const { times, timeKind, values, clock } = observations;
  if (model.domain === "positive") {
    const subject = `The ${model.name.toUpperCase()} model`;
    requirePositive(observations, { subject, remedy: "Fit OU instead", field: "model" });
  }
  context.progress({ fraction: 0.1, message: "Maximising the likelihood" });
  const fit = fitModel(model, method, { values, steps: clock.steps });
  context.progress({ fraction: 0.9, message: "Checking the residuals" });
  const estimates = estimatesOf(model, fit, spec.level);
  const checks = checkResiduals(fit.residuals);
  const { verdict, warnings } = judgeFit(estimates, checks);
  const names = model.parameters.map(({ name }) => name);
  return {
    spec: { ...spec, model: model.name, method, data: { ...spec.data, column: observations.column } },
    title: `${model.title} fit of ${observations.label}`,
    equation: modelEquation(model),
    verdict,
    estimates,
    covariance: { names, matrix: fit.covariance },
    statistics: {
      logLikelihood: fit.logLikelihood,
      observations: values.length,
      years: sum(clock.steps),
      aic: 2 * names.length - 2 * fit.logLikelihood,
      bic: names.length * Math.log(clock.steps.length) - 2 * fit.logLikelihood,
      ...checks,
    },
    conventions: {
      ...seriesConventions(observations),
      likelihood: `${method === "exact" ? "Exact" : "Euler"}, given the first observation. Errors come from the Hessian.`,
      units: "The series' own units, with time in years.",
    },
    warnings: [...observations.warnings, ...warnings, ...fellerWarnings(model, fit.parameters)],
    tables: {
      series: timeTable(times, values, timeKind),
      residuals: timeTable(times.subarray(1), fit.residuals, timeKind),
      qq: quantilePairs(fit.residuals),
    },
    model: { name: model.name, x0: values[values.length - 1], parameters: fit.parameters },
  };
}

export const estimate: Analysis<EstimateSpec, "series"> = {
  name: "estimate",
  input: "series",
  schema: estimateSchema,
  tasks: [],
  run,
};
