// The three estimators behind one shape, so that they can be chosen or set side by side.
import { bareEstimate, type Estimate } from "../../base/result.ts";
import { refuse } from "../../base/errors.ts";
import type { Sides } from "../../models/skew/process.ts";
import { fitLikelihood, type LikelihoodFit } from "./likelihood.ts";
import { fitContrast, occupationAlpha, type ContrastFit } from "./occupation.ts";
import { confidenceSet } from "./search.ts";
import type { SkewSeries } from "./series.ts";
import { toLevel } from "./shape.ts";
import type { SkewSpec } from "./definition.ts";

export interface SkewEstimate {
  readonly method: SkewSpec["method"];
  readonly alpha: Estimate;
  /** Its interval spans the set, and is open where the set reaches the end of the search. */
  readonly threshold: Estimate;
  readonly set: readonly (readonly [from: number, to: number])[];
}

function withSet(
  value: number,
  set: SkewEstimate["set"],
  [first, last]: readonly number[],
  method: string,
): Pick<SkewEstimate, "threshold" | "set"> {
  const [low, high] = [Math.min(value, set[0]?.[0] ?? value), Math.max(value, set.at(-1)?.[1] ?? value)];
  return {
    set,
    threshold: { value, stdError: null, low: low > first ? low : null, high: high < last ? high : null, method },
  };
}

export function byLikelihood(
  { shape }: SkewSeries,
  { alpha, model, search, profile }: LikelihoodFit,
  level: number,
): SkewEstimate {
  if (!search) return { method: "likelihood", alpha, threshold: bareEstimate(model.threshold, "given"), set: [] };
  const set = confidenceSet(search, level).map(([from, to]) => [toLevel(shape, from), toLevel(shape, to)] as const);
  const searched = [profile[0], profile[profile.length - 1]].map(({ position }) => toLevel(shape, position));
  return { method: "likelihood", alpha, ...withSet(model.threshold, set, searched, "profile") };
}

export function byContrast({ threshold, set, alpha, table }: ContrastFit): SkewEstimate {
  const searched = [table[0], table[table.length - 1]].map((row) => Number(row.threshold));
  return { method: "contrast", alpha, ...withSet(threshold, set, searched, "contrast") };
}

export function byOccupation(series: SkewSeries, threshold: Estimate, sides: Sides, level: number): SkewEstimate {
  return { method: "occupation", alpha: occupationAlpha(series, threshold.value, sides, level), threshold, set: [] };
}

/** The thesis's estimators compare times with a stationary law that is known but for α. */
export function thesisApplies({ lower, upper }: SkewSeries, { drift }: SkewSpec): boolean {
  return Number.isFinite(upper - lower) && drift === "none";
}

export function checkMethod(series: SkewSeries, spec: SkewSpec): void {
  if (spec.method === "likelihood") return;
  if (!thesisApplies(series, spec)) {
    const message = `The ${spec.method} estimator needs two walls and no drift, since it works from the time spent at each level. Use "likelihood".`;
    refuse("method", message);
  }
  if (spec.method === "occupation" && spec.threshold === undefined) {
    const message =
      'The occupation estimator needs a known threshold. Give one, or use "contrast" or "likelihood" to search.';
    refuse("threshold", message);
  }
}

/** By the spec's method. The thesis's take the volatilities as known, at `sides`. */
export function estimateSkew(series: SkewSeries, spec: SkewSpec, sides: Sides): SkewEstimate {
  if (spec.method === "likelihood") return byLikelihood(series, fitLikelihood(series, spec), spec.level);
  if (spec.threshold !== undefined)
    return byOccupation(series, bareEstimate(spec.threshold, "given"), sides, spec.level);
  const contrast = fitContrast(series, sides, spec.level);
  if (contrast) return byContrast(contrast);
  const message = "The series fills too little of the space between the walls. Move them closer, or leave them out.";
  return refuse("lower", message);
}
