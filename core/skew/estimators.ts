import { bareEstimate, type Estimate, type Row } from "../analyses/result.ts";
import { DriftlabError } from "../errors.ts";
import { criticalValue } from "../math/normal.ts";
import { findRoot } from "../math/scalar-search.ts";
import { fitAlpha, gainAt, stepsNear, touchesAt, type AlphaFit } from "./likelihood.ts";
import { contrastCurve, occupationAlpha, occupationOf } from "./occupation.ts";
import type { SkewPath } from "./process.ts";
import { searchThreshold, thresholdInterval } from "./search.ts";
import type { SkewSpec } from "./spec.ts";

export interface SkewFit {
  readonly alpha: Estimate;
  readonly threshold: Estimate;
  readonly tables: Readonly<Record<string, readonly Row[]>>;
}

/** The α that a likelihood-ratio test keeps, at the given threshold. */
function likelihoodAlpha(path: SkewPath, { alpha, threshold, gain, information }: AlphaFit, level: number): Estimate {
  const touches = touchesAt(path, threshold, stepsNear(path, threshold, threshold));
  const excess = (candidate: number): number => gainAt(touches, candidate) - gain + criticalValue(level) ** 2 / 2;
  const [low, high] = [1e-9, 1 - 1e-9].map((edge) => (excess(edge) >= 0 ? edge : findRoot(excess, alpha, edge, 1e-9)));
  return { value: alpha, stdError: 1 / Math.sqrt(information), low, high, method: "profile" };
}

/** An interval built on the logit, which keeps it inside (0, 1). */
function logitEstimate(alpha: number, stdError: number, level: number): Estimate {
  const factor = Math.exp((criticalValue(level) * stdError) / (alpha * (1 - alpha)));
  const [low, high] = [factor, 1 / factor].map((odds) => alpha / (alpha + (1 - alpha) * odds));
  return { value: alpha, stdError, low, high, method: "logit" };
}

export function fitSkew(path: SkewPath, { method, threshold: given, level }: SkewSpec): SkewFit {
  const search = searchThreshold(path);
  const profile = search.profile.map(({ threshold, alpha, gain }) => ({ threshold, alpha, logLikelihoodRatio: gain }));
  const fixed = given === undefined ? undefined : bareEstimate(given, "given");
  if (method === "likelihood") {
    const fit = given === undefined ? search.best : fitAlpha(path, given, stepsNear(path, given, given));
    const [low, high] = thresholdInterval(search, level);
    const threshold = fixed ?? { value: fit.threshold, stdError: null, low, high, method: "profile" };
    return { alpha: likelihoodAlpha(path, fit, level), threshold, tables: { profile } };
  }
  if (method === "occupation" && given === undefined) {
    const message =
      'The occupation estimator needs a known threshold. Give one, or use "contrast" or "likelihood" to search.';
    throw new DriftlabError("bad-option", message, { field: "threshold" });
  }
  const occupation = occupationOf(path);
  const contrast = contrastCurve(path, occupation);
  if (contrast.length === 0) {
    const message = "The series fills too little of the space between the walls. Move them closer, or leave them out.";
    throw new DriftlabError("bad-option", message, { field: "lower" });
  }
  const least = contrast.reduce((best, point) => (point.contrast < best.contrast ? point : best));
  const threshold = fixed ?? bareEstimate(least.threshold, "contrast");
  const { alpha, stdError } = occupationAlpha(path, occupation, threshold.value);
  return {
    alpha: logitEstimate(alpha, stdError, level),
    threshold,
    tables: { profile, contrast: contrast.map((row) => ({ ...row })) },
  };
}
