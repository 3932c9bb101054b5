import type { Context } from "../../base/context.ts";
import { withoutEmpty, type Warning } from "../../base/result.ts";
import type { Series } from "../../datasets/dataset.ts";
import { selectObservations } from "../../datasets/observations.ts";
import { pathOf } from "../../datasets/path.ts";
import { seriesConventions, surroundingsTable, timeTable } from "../../datasets/series-tables.ts";
import { isDiffusion } from "../../models/diffusions/diffusion.ts";
import { examine } from "../../engines/inference/examine.ts";
import { fellerWarnings } from "../../engines/inference/diffusion/derived.ts";
import { fitVerdict } from "../../engines/inference/checks/verdict.ts";
import { candidateTask, criteriaOf } from "../../engines/inference/candidates.ts";
import { fewestObservations, fitSpec } from "../../engines/inference/fit-spec.ts";
import type { Fit } from "../../engines/inference/fit/fit.ts";
import { modelToSimulate } from "../../engines/inference/handover.ts";
import { baseOf, noiseOf, requireOptions } from "../../engines/inference/fit/problem.ts";
import { rollingTask } from "../../engines/inference/rolling.ts";
import {
  correctionTitles,
  errorTitles,
  intervalTitles,
  methodTitles,
  type EstimateSpec,
} from "../../engines/inference/fit/options.ts";
import { isAutonomous, structureOf } from "../../engines/inference/diffusion/structure.ts";
import { bootstrapTask } from "../../engines/inference/diffusion/bootstrap.ts";
import { assess } from "../../engines/inference/estimates.ts";
import { withSandwich } from "../../engines/inference/uncertainty/sandwich.ts";
import type { Correction } from "../../engines/inference/diffusion/correction.ts";
import type { Outcome, Runner } from "../../presentation/analysis.ts";
import { compareModels } from "./compare.ts";
import { explore, unexplored } from "./explore.ts";

function methodWarnings({ model, fitter, method, likelihood, values }: Fit, spec: EstimateSpec): Warning[] {
  if (!likelihood.isTrusted(values)) {
    const message =
      'Some steps are too long, or too near a boundary, for the Hermite expansion, so this fit may be off. Use "shoji-ozaki".';
    return [{ code: "expansion-fails", message }];
  }
  const [best] = fitter.methodsFor(model);
  const message = `The likelihood "${best}" fails on this series, so "${method}" stands in. It is less accurate over long steps and near a boundary.`;
  return spec.method === undefined && method !== best ? [{ code: "rougher-likelihood", message }] : [];
}

function conventionsOf({ model, method }: Fit, correction: Correction, spec: EstimateSpec): Record<string, string> {
  const isTimed = isDiffusion(model) && !isAutonomous(structureOf(model));
  const interval = spec.interval === "auto" && !isDiffusion(model) ? "wald" : spec.interval;
  return {
    likelihood: `${methodTitles[method]}, given the first observation.`,
    uncertainty: `${errorTitles[spec.errors]} standard errors. Intervals: ${intervalTitles[interval]}. Bias correction: ${correctionTitles[correction]}.`,
    units: `The series' own units, with time in years.${isTimed ? " The model's t is 0 at the first observation." : ""}`,
  };
}

export async function run(spec: EstimateSpec, series: Series, context: Context): Promise<Outcome<EstimateSpec>> {
  const observations = selectObservations(series, spec.data, fewestObservations(spec));
  const { times, timeKind, values, clock } = observations;
  const path = pathOf(values, clock.steps);
  const { fit: hessian, selection } = await fitSpec(spec, path, observations, context, 0.1);
  const { model } = hessian;
  requireOptions(spec, model);
  context.progress({ fraction: 0.1, message: "Measuring the uncertainty" });
  const fits = withSandwich(hessian);
  const fit = fits[spec.errors];
  const uncertainty = await assess(fits, spec, context);
  const { estimates, correction } = uncertainty;
  const examined = examine(fit, fits, observations, estimates.halfLife);
  const explored = spec.explore ? await explore(fit, observations, spec, context) : unexplored;
  const compared = spec.compare ? await compareModels(fit, context) : undefined;
  const checks = [...examined.checks, ...explored.checks];
  const tables = {
    series: timeTable(times, values, timeKind),
    ...examined.tables,
    ...uncertainty.tables,
    ...explored.tables,
    ...compared,
    surroundings: surroundingsTable(series, spec.data),
  };
  return {
    spec: {
      ...spec,
      ...(!selection && {
        model: typeof spec.model === "string" ? baseOf(model).name : spec.model,
        ...noiseOf(model),
        method: fit.method,
        correction,
      }),
      data: { ...spec.data, column: observations.column },
    },
    title: `${model.title} fit of ${observations.label}`,
    equation: model.equation(),
    verdict: fitVerdict(checks, fit.onBound.length > 0, compared?.comparison),
    estimates,
    covariance: { names: model.parameters.map(({ name }) => name), matrix: uncertainty.covariance },
    statistics: {
      logLikelihood: fit.logLikelihood,
      observations: values.length,
      years: fit.scales.years,
      ...criteriaOf(fit.coordinates.free.length, fit.logLikelihood, clock.steps.length),
      ...examined.statistics,
    },
    conventions: {
      ...seriesConventions(observations),
      ...conventionsOf(fit, correction, spec),
      ...explored.conventions,
    },
    warnings: [
      ...observations.warnings,
      ...methodWarnings(fit, spec),
      ...uncertainty.warnings,
      ...checks.filter(({ passed }) => !passed).map(({ code, message }) => ({ code, message })),
      ...fellerWarnings(estimates.fellerRatio),
      ...explored.warnings,
    ],
    checks: checks.map(({ name, title, passed, pValue, message }) => ({ name, title, passed, pValue, message })),
    tables: withoutEmpty(tables),
    model: modelToSimulate(fit),
  };
}

export const tasks: Runner["tasks"] = [bootstrapTask, rollingTask, candidateTask];
