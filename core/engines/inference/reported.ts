// From the plain maximum to the fit that is reported, with the errors that the spec asks for.
import type { Warning } from "../../base/result.ts";
import type { Fit } from "./fit/fit.ts";
import { errorsOf, type Errors, type EstimateSpec } from "./fit/options.ts";
import { isDiffusionFit } from "./diffusion/fitter.ts";
import { speedOf } from "./diffusion/inversion.ts";
import { treatGrid } from "./diffusion/price-grid.ts";
import type { Rounding } from "./diffusion/rounding.ts";
import { volatilityLoadings, volatilityParameters } from "./diffusion/volatility-interval.ts";
import { withCosine } from "./uncertainty/cosine.ts";
import { shrinkageFor, withSandwich, type Fits } from "./uncertainty/sandwich.ts";
import { constantVolatilityView } from "./volatility/drift-view.ts";

export interface ReportedFits extends Fits {
  /** The maximum of the likelihood itself, which ranks with other models'. */
  readonly plain: Fit;
  /** Its values are the estimates, and its axes their errors. */
  readonly reported: Fit;
  readonly errors: Errors;
  /** A constant volatility under the default errors and intervals, which allow for clusters, a price grid and few steps. */
  readonly isRobust: boolean;
  /** What was taken out of a series on a price grid. */
  readonly rounding?: Rounding;
}

/**
 * Rounding errors cancel from one step to the next in the drift's scores, but for the share tanh(κ·dt) of them. And
 * the corrected likelihood takes the noise as known, though on a coarse grid it grows with the volatility.
 */
function withoutRounding(fit: Fit, rounding?: Rounding): Fit {
  if (!rounding || !isDiffusionFit(fit)) return fit;
  const decay = Math.max(0, speedOf(fit.model)?.at(fit.values) ?? 0) * (fit.scales.years / fit.path.steps.length);
  const [ofDrift, indices] = [Math.sqrt(1 - rounding.share * (1 - Math.tanh(decay))), volatilityParameters(fit)];
  const factors = fit.coordinates.free.map((i) => (indices.includes(i) ? 1 / rounding.slope : ofDrift));
  return { ...fit, axes: fit.axes.map((axis) => axis.map((value, k) => value * factors[k])) };
}

/** With errors of the same kind as `like` has. */
export function fitsLike(like: Omit<ReportedFits, keyof Fits | "reported">, fit: Fit): ReportedFits {
  const view = like.isRobust ? constantVolatilityView(fit) : undefined;
  if (!view) {
    const fits = withSandwich(fit);
    return { ...like, ...fits, reported: fits[like.errors] };
  }
  const [fits, indices] = [withSandwich(fit, shrinkageFor(fit.path.steps.length)), volatilityParameters(view)];
  const [sandwich, reported] = [fits.sandwich, indices.length > 0 ? withCosine(fits, indices) : fits.sandwich].map(
    (own) => withoutRounding(own, like.rounding),
  );
  return { ...like, ...fits, sandwich, reported };
}

export function reportedFits(
  plain: Fit,
  spec: Pick<EstimateSpec, "errors" | "interval">,
): { fits: ReportedFits; conventions: Record<string, string>; warnings: Warning[] } {
  const errors = errorsOf(spec);
  const isRobust = constantVolatilityView(plain) !== undefined && errors === "sandwich" && spec.interval === "auto";
  const fits = fitsLike({ plain, errors, isRobust }, plain);
  if (!isDiffusionFit(plain)) return { fits, conventions: {}, warnings: [] };
  const error = Math.hypot(...volatilityLoadings({ ...plain, axes: fits.reported.axes })) || Infinity;
  const { fit, rounding, conventions, warnings } = treatGrid(plain, error, isRobust && plain.method !== "two-step");
  return { fits: fit === plain ? fits : fitsLike({ ...fits, rounding }, fit), conventions, warnings };
}
