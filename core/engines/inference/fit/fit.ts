// Maximum likelihood. A search that ends anywhere but at a proper maximum, or on a bound, is refused.
import { DriftlabError } from "../../../base/errors.ts";
import { covarianceOf, type MatrixRows } from "../../../numerics/math/linear-algebra.ts";
import { moved } from "../../../numerics/math/minimise.ts";
import type { Diffusion } from "../../../models/parts/model.ts";
import type { Parameters } from "../../../models/parts/parameters.ts";
import { formatNumber, listOf } from "../../../base/text.ts";
import { climb, coordinatesFor, freeParameters, type Setting, type Summit } from "./coordinates.ts";
import { likelihoodOf, methodsFor, obstacleTo, type Likelihood } from "../diffusion/likelihood.ts";
import { scalesOf, type Path } from "../../../datasets/path.ts";
import { choiceOf, modelOf, unconstrained } from "./problem.ts";
import { methodTitles, type Constraints, type EstimateSpec, type Method } from "./options.ts";
import { cellsOf, jointAxes, singleSteps, twoSteps } from "../diffusion/starts.ts";
import { structureOf, type Values } from "../diffusion/structure.ts";

export interface Fit extends Summit, Setting {
  readonly method: Method;
  readonly path: Path;
  readonly likelihood: Likelihood;
}

type Start = Pick<Summit, "values"> & { readonly axes?: MatrixRows };

function fitFrom(
  setting: Setting,
  method: Method,
  path: Path,
  start: Start,
  likelihood: Likelihood = likelihoodOf(setting.model, method, path),
): Fit {
  const { model, constraints, scales } = setting;
  const free = freeParameters(setting);
  const common = { model, constraints, scales, method, path, likelihood };
  if (method !== "two-step") return { ...common, ...climb(setting, likelihood.total, start, free) };
  const { diffusion, drift } = twoSteps(setting, singleSteps(path), start.values);
  const coordinates = coordinatesFor(setting, drift.values, free);
  return {
    ...common,
    values: drift.values,
    logLikelihood: likelihood.total(drift.values),
    converged: diffusion.converged && drift.converged,
    coordinates,
    point: coordinates.toPoint(drift.values),
    axes: jointAxes(free, diffusion, drift),
    onBound: [...diffusion.onBound, ...drift.onBound],
  };
}

/** Pooled cells hide the extremes, where their fit may be undefined. It is then drawn towards the plain guess. */
function definedStart(likelihood: Likelihood, best: Start, plain: Values): Start {
  if (Number.isFinite(likelihood.total(best.values))) return best;
  const blends = [0.001, 0.01, 0.1, 0.3, 0.6, 1].map((share) =>
    best.values.map((value, i) => value + share * (plain[i] - value)),
  );
  return { values: blends.find((values) => Number.isFinite(likelihood.total(values))) ?? best.values };
}

/** Tries each method in turn. One that is followed by another is passed over if it cannot be trusted. */
export function attemptFit(model: Diffusion, methods: readonly Method[], path: Path, constraints: Constraints): Fit {
  const setting = { model, constraints, scales: scalesOf(path) };
  const steps = twoSteps(setting, cellsOf(setting, path));
  const together = steps.together();
  const best: Start = together.converged ? together : { values: steps.drift.values };
  let firstFailure: Fit | undefined;
  for (const [rank, method] of methods.entries()) {
    const likelihood = likelihoodOf(model, method, path);
    const isLast = rank === methods.length - 1;
    const start = definedStart(likelihood, best, steps.plain);
    if (!isLast && !likelihood.isTrusted(start.values)) continue;
    let fit = fitFrom(setting, method, path, start, likelihood);
    if (!fit.converged && likelihood.isTrusted(fit.values)) {
      const other = fitFrom(setting, method, path, { values: steps.plain }, likelihood);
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

function failureOf({ model, method, path, likelihood, values, logLikelihood, coordinates }: Fit): DriftlabError {
  const subject = `The ${model.name === "typed" ? "typed model's" : model.title} likelihood`;
  if (!Number.isFinite(logLikelihood)) {
    const i = Math.max(
      0,
      likelihood.terms(values).findIndex((term) => !Number.isFinite(term)),
    );
    const move = `the move from ${formatNumber(path.values[i])} to ${formatNumber(path.values[i + 1])}`;
    const inEuler = Number.isFinite(likelihoodOf(model, "euler", path).total(values));
    const remedy = inEuler
      ? `The ${methodTitles[method]} law rules that move out. Leave the method to Driftlab, or use "euler".`
      : "The diffusion must be positive and the drift finite at every observation. Check the formulas and any fixed values, or give starting values.";
    return new DriftlabError("not-converged", `${subject} is undefined at ${move}. ${remedy}`, {
      field: inEuler ? "method" : "model",
    });
  }
  const names = listOf(coordinates.free.map((i) => model.parameters[i].name));
  const cause =
    model.name === "typed"
      ? `The series may not tell ${names} apart. Fix or remove one, give starting values,`
      : "This happens when a series has no memory from one observation to the next, or lacks a feature that a parameter measures. Fix that parameter,";
  return new DriftlabError(
    "not-converged",
    `${subject} has no proper maximum. ${cause} or try another model or date range.`,
    { field: "model" },
  );
}

export function fitModel(model: Diffusion, path: Path, method?: Method, constraints: Constraints = unconstrained): Fit {
  const obstacle = method && obstacleTo(method, model);
  if (obstacle) {
    const message = `The ${model.name === "typed" ? "typed" : model.title} model ${obstacle}. Use "${methodsFor(model)[0]}", or leave the method out.`;
    throw new DriftlabError("bad-option", message, { field: "method" });
  }
  const fit = attemptFit(model, method ? [method] : methodsFor(model), path, constraints);
  if (!fit.converged) throw failureOf(fit);
  return fit;
}

/** What another thread needs to repeat a fit on other paths. */
export interface WarmStart extends Pick<Fit, "method" | "constraints" | "scales" | "values" | "axes"> {
  readonly choice: EstimateSpec["model"];
}

export function warmStartOf({ model, method, constraints, scales, values, axes }: Fit): WarmStart {
  return { choice: choiceOf(model), method, constraints, scales, values, axes };
}

/** The same fit on another path, started from this one, and afresh if that fails. Undefined if it has no proper maximum. */
export function refit(warmStart: WarmStart, path: Path, starts: "warm" | "all" = "all"): Fit | undefined {
  const { method, constraints } = warmStart;
  const model = modelOf(warmStart.choice);
  const warm = fitFrom({ ...warmStart, model }, method, path, warmStart);
  const fit = warm.converged || starts === "warm" ? warm : attemptFit(model, [method], path, constraints);
  return fit.converged ? fit : undefined;
}

export function parametersOf(model: Diffusion, values: Values): Parameters {
  return Object.fromEntries(structureOf(model).names.map((name, i) => [name, values[i]]));
}

/** How each function in `f` moves along each axis of the fit: the delta method. */
export function sensitivities(
  { coordinates, point, axes }: Summit,
  f: (values: Values) => readonly number[],
  step: number = 1e-4,
): number[][] {
  return axes.map((axis) => {
    const [up, down] = [step, -step].map((length) => f(coordinates.toValues(moved(point, axis, length))));
    return up.map((value, i) => (value - down[i]) / (2 * step));
  });
}

/** Of all the parameters. The rows of those that are fixed or on a bound are zero. */
export function covarianceIn(fit: Summit): number[][] {
  return covarianceOf(
    sensitivities(fit, (values) => values),
    fit.values.length,
  );
}

export function standardErrors(fit: Summit): number[] {
  return covarianceIn(fit).map((row, i) => Math.sqrt(row[i]));
}

/** The parameters that the data determine: neither fixed nor on a bound. */
export function estimated({ coordinates, onBound }: Summit): number[] {
  return coordinates.free.filter((i) => !onBound.includes(i));
}
