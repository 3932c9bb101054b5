// A check of the forecast on an end of the series that a second fit has not seen.
import { countOf, formatPercent } from "../../../base/text.ts";
import { criticalValue, normalCdf } from "../../../numerics/math/normal.ts";
import { linspace } from "../../../numerics/math/statistics.ts";
import { partOf, type Path } from "../../../datasets/path.ts";
import { fitCheck, type FitCheck } from "../checks/findings.ts";
import { refit, type Fit } from "../fit/fit.ts";
import type { EstimateSpec } from "../fit/options.ts";
import { freeParameters, maximise } from "../fit/search.ts";
import { isVolatilityFit } from "../volatility/fitter.ts";
import { fanOf, MOST_DATES, type SimulatedBands } from "./fan.ts";

const FEWEST_HELD_OUT: number = 10;

export interface Holdout extends SimulatedBands {
  /** The observations at which the fan is given. The first is the last that the fit saw. */
  readonly indices: number[];
  readonly steps: number;
  /** The share of held-out steps that fell inside their own one-step 90% interval, and the test that it is 90%. */
  readonly coverage: number;
  readonly pValue: number;
}

/** A hidden volatility's Hessian is costly, so its search stops short of one, and keeps its own measure of the errors. */
function fitOn(fit: Fit, path: Path): Fit | undefined {
  if (!isVolatilityFit(fit) || !fit.model.process.isHidden) return refit(fit, path);
  const likelihood = fit.fitter.likelihoodOf(fit.model, fit.method, path);
  const maximum = maximise(
    fit,
    likelihood.total,
    { values: fit.values, axes: fit.hessianAxes ?? fit.axes },
    freeParameters(fit),
    true,
  );
  return maximum.converged ? { ...fit, path, likelihood, ...maximum } : undefined;
}

/** Those of the steps after the earlier fit's own. A filter runs on into them from the start. */
function laterResiduals(fit: Fit, { values, path: seen }: Fit): Float64Array {
  const [{ model, fitter, method, path }, fitted] = [fit, seen.steps.length];
  if (isVolatilityFit(fit))
    return fitter
      .likelihoodOf(model, method, { ...path, fitted })
      .residuals(values)
      .subarray(fitted);
  return fitter.likelihoodOf(model, method, partOf(path, fitted, path.steps.length)).residuals(values);
}

/** Undefined where too little would be held out, or the rest cannot be fitted. */
export function holdoutOf(fit: Fit, spec: EstimateSpec): Holdout | undefined {
  const { path } = fit;
  const last = path.steps.length;
  const steps = Math.round(spec.forecast.holdout * last);
  const earlier = steps >= FEWEST_HELD_OUT ? fitOn(fit, partOf(path, 0, last - steps)) : undefined;
  if (!earlier) return undefined;
  const bound = criticalValue(0.9);
  const coverage = laterResiduals(fit, earlier).filter((residual) => Math.abs(residual) < bound).length / steps;
  // The second term is the error in the fitted volatility, as it moves the coverage.
  const error = Math.sqrt((0.9 * 0.1) / steps + 0.0576 / (last - steps));
  const pValue = Math.min(1, 2 * normalCdf(-(Math.abs(coverage - 0.9) - 0.5 / steps) / error));
  const indices = linspace(last - steps, last, 1 + Math.min(steps, MOST_DATES)).map(Math.round);
  const stops = { times: indices.map((i) => path.times[i]), counts: indices.map((i) => i - indices[0]) };
  return { indices, steps, coverage, pValue, ...fanOf(earlier, stops, spec) };
}

export function holdoutCheck({ steps, coverage, pValue }: Holdout): FitCheck {
  const found = `Of the last ${countOf(steps, "step")}, unseen by a second fit, ${formatPercent(coverage)} fell inside their 90% intervals`;
  return fitCheck(
    "holdout",
    pValue,
    `${found}, so the next step's interval can be used.`,
    `${found}, so the fan is too ${coverage < 0.9 ? "narrow" : "wide"} for recent data. Fit a recent date range before using it.`,
  );
}
