// A few large jumps and more small ones fit about as well. Wald's interval does not see that ridge; a profile does.
import type { Context } from "../../../base/context.ts";
import { splitValues } from "../../../models/volatility/model.ts";
import { estimated, standardErrors, type Fit } from "../fit/fit.ts";
import { profileIntervals, type Profiles } from "../uncertainty/profile.ts";
import { isVolatilityFit } from "./fitter.ts";

/** With more jumps than this in the series, their likelihood is near enough to quadratic. */
const MOST_PROFILED: number = 150;

/** The number of jumps that the fit expects in its series, or NaN for other shocks. */
export function expectedJumps(fit: Fit): number {
  if (!isVolatilityFit(fit) || fit.model.noise.shocks !== "jumps") return NaN;
  return splitValues(fit.model, fit.values).shocks[0] * fit.path.steps.length;
}

/** A sandwich from a few jumps is itself too small, so it may only widen the interval. The grid filter is too slow for this. */
export function jumpProfiles(
  { hessian, reported }: Readonly<Record<"hessian" | "reported", Fit>>,
  level: number,
  context: Context,
): Profiles | undefined {
  if (!isVolatilityFit(hessian) || hessian.model.process.isHidden || !(expectedJumps(hessian) < MOST_PROFILED))
    return undefined;
  const { parameters, shockKind } = hessian.model;
  const robust = standardErrors(reported);
  const errors = standardErrors(hessian).map((error, i) => Math.max(error, robust[i]));
  const indices = estimated(hessian).filter((i) => i >= parameters.length - shockKind.parameters.length);
  return profileIntervals(hessian, errors, level, context, indices);
}
