// The cosine interval for the parameters of a diffusion term, which holds when volatility clusters.
import { clamp } from "../../../numerics/math/statistics.ts";
import { studentCritical } from "../../../numerics/special/student.ts";
import type { Diffusion } from "../../../models/parts/model.ts";
import { estimated, sensitivities, standardErrors, type Fit, type Interval, type Intervals } from "../fit/fit.ts";
import { COSINES } from "../uncertainty/cosine.ts";
import { structureOf, typicalVolatility } from "./structure.ts";

/**
 * A sample usually lacks the rare storms, so log σ reaches further up, by this times the part of its half-width that
 * normal moves would not give. The factor is empirical, and falls as 1/√n as a skewness does.
 */
const skewFactor = (steps: number): number => clamp(75 / Math.sqrt(steps), 0.75, 3);
/** An upper end of more than this many times the estimate is reported as unbounded. */
const FURTHEST: number = 100;

export interface CosineIntervals {
  readonly intervals: Intervals;
  /** For the logarithm of the typical volatility, less its estimate. */
  readonly volatility: Interval;
}

/** The estimated parameters that the squared moves determine. */
export function volatilityParameters(fit: Fit<Diffusion>): number[] {
  const { drift, diffusion, scale } = structureOf(fit.model);
  const isOwn = (i: number): boolean => diffusion.parameters.includes(i) && !drift.parameters.includes(i);
  return estimated(fit).filter((i) => i === scale || isOwn(i));
}

/** How the logarithm of the typical volatility moves along each axis. */
export function volatilityLoadings(fit: Fit<Diffusion>): number[] {
  return sensitivities(fit, (values) => [Math.log(typicalVolatility(fit, values))]).map(([slope]) => slope);
}

/** `fit` has the cosine errors. */
export function cosineIntervals(fit: Fit<Diffusion>, hessian: Fit<Diffusion>, level: number): CosineIntervals {
  const [[errors, normalErrors], critical] = [[fit, hessian].map(standardErrors), studentCritical(level, COSINES)];
  const hasShape = volatilityParameters(fit).some((i) => i !== structureOf(fit.model).scale);
  const [half, normalHalf] = [fit, hessian].map((own) => critical * Math.hypot(...volatilityLoadings(own)));
  // The maximum divides by n where n − p would be unbiased.
  const bias = -Math.log1p(-estimated(fit).length / fit.path.steps.length) / 2;
  const skew = bias + skewFactor(fit.path.steps.length) * Math.max(0, half - normalHalf);
  const entries = volatilityParameters(fit).map((i): [number, Interval] => {
    const [value, isScale] = [fit.values[i], i === structureOf(fit.model).scale && fit.values[i] > 0];
    // A shape such as γ is fitted to the same slow waves that measure its error, so its excess counts twice.
    const excess = critical * (errors[i] - normalErrors[i]) - (isScale ? value * (half - normalHalf) : 0);
    const reach = critical * errors[i] + (hasShape ? Math.max(0, excess) : 0);
    if (!isScale) return [i, [value - reach, value + reach]];
    const high = Math.exp(skew) > FURTHEST ? Infinity : value * Math.exp(reach / value + skew);
    return [i, [value * Math.exp(-reach / value), high]];
  });
  return { intervals: new Map(entries), volatility: [-half, half + Math.min(skew, Math.log(FURTHEST))] };
}
