// Maximum likelihood for any model, and the errors that follow from the Hessian.
import { covarianceOf } from "../../../numerics/math/linear-algebra.ts";
import { moved } from "../../../numerics/math/minimise.ts";
import { scalesOf, type Path } from "../../../datasets/path.ts";
import type { Model } from "../../../models/parts/model.ts";
import type { Noise } from "../../../models/volatility/model.ts";
import {
  maximise,
  freeParameters,
  type FitProblem,
  type Maximum,
  type Likelihood,
  type Values,
  type Start,
} from "./search.ts";
import { modelChoice, noiseOf } from "./problem.ts";
import type { EstimateSpec, Method } from "./options.ts";

export interface Fit<M extends Model = Model> extends Maximum, FitProblem<M> {
  readonly method: Method;
  readonly path: Path;
  readonly likelihood: Likelihood;
  /** Where `axes` are those of other errors, further searches start along these. */
  readonly hessianAxes?: Maximum["axes"];
}

function fitFrom(problem: FitProblem, method: Method, path: Path, start: Start, likelihood: Likelihood): Fit {
  const { model, fitter, constraints, scales } = problem;
  const maximum =
    fitter.estimateBy?.(method, problem, path, start.values) ??
    maximise(problem, likelihood.total, start, freeParameters(problem));
  return { model, fitter, constraints, scales, method, path, likelihood, ...maximum };
}

/** A start from pooled steps may be undefined at the extremes. It is then drawn towards the plain guess. */
function definedStart(likelihood: Likelihood, best: Start, plain: Values): Start {
  if (Number.isFinite(likelihood.total(best.values))) return best;
  const blends = [0.001, 0.01, 0.1, 0.3, 0.6, 1].map((share) =>
    best.values.map((value, i) => value + share * (plain[i] - value)),
  );
  return { values: blends.find((values) => Number.isFinite(likelihood.total(values))) ?? best.values };
}

/** Tries each method in turn. One that is followed by another is passed over if it cannot be trusted. */
export function attemptFit(unscaled: Omit<FitProblem, "scales">, methods: readonly Method[], path: Path): Fit {
  const asked = { ...unscaled, scales: scalesOf(path) };
  const problem = { ...asked, constraints: asked.fitter.constrain?.(asked, path) ?? asked.constraints };
  const { best, plain, found } = problem.fitter.startsFor(problem, path);
  let firstFailure: Fit | undefined;
  for (const [rank, method] of methods.entries()) {
    const likelihood = problem.fitter.likelihoodOf(problem.model, method, path);
    if (found) return { ...problem, method, path, likelihood, ...found };
    const isLast = rank === methods.length - 1;
    const start = definedStart(likelihood, best, plain);
    if (!isLast && !likelihood.isTrusted(start.values)) continue;
    let fit = fitFrom(problem, method, path, start, likelihood);
    if (!fit.converged && likelihood.isTrusted(fit.values)) {
      const other = fitFrom(problem, method, path, { values: plain }, likelihood);
      // A lesser peak is no answer while the first search was still rising above it.
      if (other.converged && !(other.logLikelihood < fit.logLikelihood - 0.01)) fit = other;
    }
    if (fit.converged && (isLast || likelihood.isTrusted(fit.values))) return fit;
    firstFailure ??= { ...fit, converged: false };
    // Where the exact likelihood has no maximum, an approximation's would be an artefact.
    if (method === "exact" && Number.isFinite(fit.logLikelihood)) break;
  }
  if (firstFailure) return firstFailure;
  throw new RangeError("no method was given");
}

/** What another thread needs to repeat a fit on other paths. */
export interface WarmStart extends Pick<Fit, "method" | "constraints" | "scales" | "values" | "axes"> {
  readonly choice: EstimateSpec["model"];
  readonly noise: Noise;
}

/** What comes back from it. */
export interface Replicate {
  readonly values: Values;
  readonly errors: readonly number[];
}

export function warmStartOf({ model, method, constraints, scales, values, ...fit }: Fit): WarmStart {
  const axes = fit.hessianAxes ?? fit.axes;
  return { choice: modelChoice(model), noise: noiseOf(model), method, constraints, scales, values, axes };
}

/** The same fit on another path, started from this one, and afresh if that fails. Undefined if it has no proper maximum. */
export function refit(
  from: FitProblem & Start & Pick<Fit, "method" | "hessianAxes">,
  path: Path,
  starts: "warm" | "all" = "all",
): Fit | undefined {
  const { model, fitter, method } = from;
  const start = { values: from.values, axes: from.hessianAxes ?? from.axes };
  const warm = fitFrom(from, method, path, start, fitter.likelihoodOf(model, method, path));
  const fit = warm.converged || starts === "warm" ? warm : attemptFit(from, [method], path);
  return fit.converged ? fit : undefined;
}

/** How each function in `f` moves along each axis of the fit: the delta method. */
export function sensitivities(
  { coordinates, point, axes }: Maximum,
  f: (values: Values) => readonly number[],
  step: number = 1e-4,
): number[][] {
  return axes.map((axis) => {
    const [up, down] = [step, -step].map((length) => f(coordinates.toValues(moved(point, axis, length))));
    return up.map((value, i) => (value - down[i]) / (2 * step));
  });
}

/** Of all the parameters. The rows of those that are fixed or on a bound are zero. */
export function covarianceIn(fit: Maximum): number[][] {
  return covarianceOf(
    sensitivities(fit, (values) => values),
    fit.values.length,
  );
}

export function standardErrors(fit: Maximum): number[] {
  return covarianceIn(fit).map((row, i) => Math.sqrt(row[i]));
}

/** The parameters that the data determine: neither fixed nor on a bound. */
export function estimated({ coordinates, onBound }: Maximum): number[] {
  return coordinates.free.filter((i) => !onBound.includes(i));
}

/** Infinite where it is unbounded. */
export type Interval = readonly [low: number, high: number];
/** By the index of the parameter, for those that a method applies to. */
export type Intervals = ReadonlyMap<number, Interval>;
