// A typed volatility σ(x): its parameters, and the scale Z = ∫dx/σ on which it is 1.
import type { Estimate } from "../../base/result.ts";
import { blaming, refuse } from "../../base/errors.ts";
import { formatNumber, quoted } from "../../base/text.ts";
import { normalEstimate } from "../../numerics/math/interval.ts";
import { interpolate, linspace } from "../../numerics/math/statistics.ts";
import type { Observations } from "../../datasets/observations.ts";
import { pathOf } from "../../datasets/path.ts";
import type { Parameters } from "../../models/parts/parameters.ts";
import { typedModel } from "../../models/diffusions/typed.ts";
import { fitModel } from "../../engines/inference/fit-model.ts";
import { namedValues } from "../../engines/inference/fit/search.ts";
import { standardErrors } from "../../engines/inference/fit/fit.ts";
import { requireDomain, unconstrained } from "../../engines/inference/fit/problem.ts";
import { structureOf } from "../../engines/inference/diffusion/structure.ts";
import { withSandwich } from "../../engines/inference/uncertainty/sandwich.ts";
import type { SkewSpec } from "./definition.ts";

const CELLS: number = 4000;
const TAKEN: readonly string[] = ["t", "alpha", "threshold", "kappa", "theta", "muBelow", "muAbove"];

export interface TypedShape {
  /** Ascending levels, with Z and σ at each. */
  readonly levels: Float64Array;
  readonly positions: Float64Array;
  readonly sigmas: Float64Array;
  readonly parameters: Parameters;
  readonly estimates: Readonly<Record<string, Estimate>>;
  /** The free parameter that σ is proportional to, if any. */
  readonly factor?: string;
}

function fitShape(
  diffusion: string,
  observations: Observations,
  [from, to]: readonly number[],
  { sigma, level }: SkewSpec,
): TypedShape {
  const model = typedModel({ drift: "0", diffusion });
  const { names, scale, diffusion: coefficient } = structureOf(model);
  const clash = [...names, ...(coefficient.dependsOnTime ? ["t"] : [])].find((name) => TAKEN.includes(name));
  if (clash !== undefined) {
    const message = `${quoted(clash)} cannot be used in the volatility, which is a formula in the level x. Choose another name.`;
    refuse("diffusion", message, "bad-formula");
  }
  if (sigma !== undefined && !names.includes("sigma"))
    refuse("sigma", "The formula has no sigma to hold. Remove the value, or use sigma in the formula.");
  requireDomain(model, observations);
  const path = pathOf(observations.values, observations.clock.steps);
  const fixed: Parameters = sigma === undefined ? {} : { sigma };
  const fit = withSandwich(fitModel(model, path, "euler", { ...unconstrained, fixed })).sandwich;
  const levels = Float64Array.from(linspace(from, to, CELLS + 1));
  const width = levels[1] - levels[0];
  const middles = levels.subarray(1).map((x) => coefficient.at(fit.values, x - width / 2, 0));
  const flaw = middles.findIndex((value) => !(value > 0 && value < Infinity));
  if (flaw >= 0) {
    const message = `The volatility is not positive at ${formatNumber(levels[flaw + 1], 4)}, which is between the walls. Change the formula or move the wall.`;
    refuse("diffusion", message, "bad-formula");
  }
  let position = 0;
  const errors = standardErrors(fit);
  const estimateOf = (i: number): Estimate => ({
    ...normalEstimate(fit.values[i], errors[i] || null, level, "sandwich"),
    ...(!errors[i] && { method: "given" }),
    meaning: "In the volatility",
  });
  return {
    levels,
    positions: levels.map((_, i) => (i === 0 ? 0 : (position += width / middles[i - 1]))),
    sigmas: levels.map((_, i) => (middles[Math.max(i - 1, 0)] + middles[Math.min(i, CELLS - 1)]) / 2),
    parameters: namedValues(model, fit.values),
    estimates: Object.fromEntries(names.map((name, i) => [name, estimateOf(i)])),
    factor: fit.coordinates.free.includes(scale) ? names[scale] : undefined,
  };
}

/** Its parameters come from Euler's likelihood with no skew. `range` is the span of levels to cover. */
export function typedShape(
  spec: SkewSpec,
  observations: Observations,
  range: readonly number[],
): TypedShape | undefined {
  const { diffusion } = spec;
  return diffusion === undefined
    ? undefined
    : blaming("diffusion", () => fitShape(diffusion, observations, range, spec), "model");
}

export function toPosition(shape: TypedShape | undefined, level: number): number {
  return shape && Number.isFinite(level) ? interpolate(shape.levels, shape.positions, level) : level;
}

export function toLevel(shape: TypedShape | undefined, position: number): number {
  return shape && Number.isFinite(position) ? interpolate(shape.positions, shape.levels, position) : position;
}

export function shapeAt(shape: TypedShape | undefined, level: number): number {
  return shape ? interpolate(shape.levels, shape.sigmas, level) : 1;
}
