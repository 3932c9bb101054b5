// The law of one observed step under a model.
import { DriftlabError } from "../errors.ts";
import { substitute } from "../formula/build.ts";
import { evaluator } from "../formula/evaluate.ts";
import { parseFormula } from "../formula/parse.ts";
import { noncentralLogDensity, noncentralNormalScore } from "../math/chi-squared.ts";
import { LOG_SQRT_TWO_PI } from "../math/normal.ts";
import type { GaussianStep, Model, Parameters, SquareRootStep } from "../models/model.ts";

export const methods = ["exact", "euler"] as const;
export type Method = (typeof methods)[number];

export interface StepLaw {
  logDensity(from: number, to: number, dt: number): number;
  /** Φ⁻¹ of the step's distribution function: standard normal when the model is right. */
  residual(from: number, to: number, dt: number): number;
}

export function bestMethod(model: Model): Method {
  return model.transition ? "exact" : "euler";
}

export function stepLaws(model: Model, method: Method): (parameters: Parameters) => StepLaw {
  if (method === "euler") return eulerLaws(model);
  const { transition } = model;
  if (!transition) {
    const message = `The ${model.title} model has no exact likelihood. Use the method "euler".`;
    throw new DriftlabError("bad-option", message, { field: "method" });
  }
  if (transition.law === "chi-squared") return (p) => squareRootLaw(rememberLast((dt) => transition.step(p, dt)));
  return (parameters) => {
    const law = gaussianLaw(rememberLast((dt) => transition.step(parameters, dt)));
    return transition.law === "normal" ? law : onLogarithms(law);
  };
}

/** Most steps are as long as the one before. */
function rememberLast<T>(stepFor: (dt: number) => T): (dt: number) => T {
  let last: { dt: number; step: T } | undefined;
  return (dt) => {
    if (last?.dt !== dt) last = { dt, step: stepFor(dt) };
    return last.step;
  };
}

function gaussianLaw(stepFor: (dt: number) => GaussianStep): StepLaw {
  const residual = (from: number, to: number, dt: number): number => {
    const { decay, shift, variance } = stepFor(dt);
    return (to - decay * from - shift) / Math.sqrt(variance);
  };
  return {
    residual,
    logDensity: (from, to, dt) =>
      -0.5 * (residual(from, to, dt) ** 2 + Math.log(stepFor(dt).variance)) - LOG_SQRT_TWO_PI,
  };
}

/** The density stays that of the level, so likelihoods compare across models. */
function onLogarithms(law: StepLaw): StepLaw {
  return {
    logDensity: (from, to, dt) => law.logDensity(Math.log(from), Math.log(to), dt) - Math.log(to),
    residual: (from, to, dt) => law.residual(Math.log(from), Math.log(to), dt),
  };
}

function squareRootLaw(stepFor: (dt: number) => SquareRootStep): StepLaw {
  return {
    logDensity(from: number, to: number, dt: number): number {
      const { decay, scale, degrees } = stepFor(dt);
      return degrees > 0 ? noncentralLogDensity(to / scale, degrees, (decay * from) / scale) - Math.log(scale) : NaN;
    },
    residual(from: number, to: number, dt: number): number {
      const { decay, scale, degrees } = stepFor(dt);
      return noncentralNormalScore(to / scale, { degrees, noncentrality: (decay * from) / scale });
    },
  };
}

/** A normal step with the drift and volatility frozen at the start. */
function eulerLaws(model: Model): (parameters: Parameters) => StepLaw {
  const coefficients = [model.drift, model.diffusion].map(parseFormula);
  return (parameters) => {
    const values = new Map(Object.entries(parameters));
    const [drift, diffusion] = coefficients.map((coefficient) => evaluator(substitute(coefficient, values), ["x"]));
    const state = new Float64Array(1);
    let spread = NaN;
    const residual = (from: number, to: number, dt: number): number => {
      state[0] = from;
      spread = diffusion(state) * Math.sqrt(dt);
      return (to - from - drift(state) * dt) / spread;
    };
    return {
      residual,
      logDensity: (from, to, dt) => -0.5 * residual(from, to, dt) ** 2 - Math.log(spread) - LOG_SQRT_TWO_PI,
    };
  };
}
