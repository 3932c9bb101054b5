// Standard errors that hold when the steps do not have the model's law (White 1982).
import { spectrum, columnDot } from "../../../numerics/math/linear-algebra.ts";
import { combination, moved } from "../../../numerics/math/minimise.ts";
import type { Fit } from "../fit/fit.ts";
import type { Errors } from "../fit/options.ts";

/** The fit with the Hessian's axes, and with the sandwich's. */
export interface Fits extends Readonly<Record<Errors, Fit>> {
  readonly scores: readonly Float64Array[];
}

/** A few steps say little about their own scores, so in the default errors the Hessian counts as this many more. */
const HESSIAN_STEPS: number = 30;

export function shrinkageFor(steps: number): number {
  return HESSIAN_STEPS / (HESSIAN_STEPS + steps);
}

/** Each step's score along each axis of the fit, in which the Hessian is the identity. */
function scoresOf({ model, fitter, likelihood, coordinates, point, axes }: Fit): Float64Array[] {
  const step = fitter.isRough?.(model) ? 0.1 : 0.001;
  const termsAt = (axis: readonly number[], length: number): Float64Array =>
    likelihood.terms(coordinates.toValues(moved(point, axis, length)));
  // A filter's pass is costly, and where it is smooth a one-sided difference is right to a thousandth.
  const centre = likelihood.total.derivatives && !fitter.isRough?.(model) ? termsAt(point, 0) : undefined;
  return axes.map((axis) => {
    const [up, down] = [termsAt(axis, step), centre ?? termsAt(axis, -step)];
    for (let i = 0; i < up.length; i++) up[i] = (up[i] - down[i]) / (centre ? step : 2 * step) || 0;
    return up;
  });
}

/** The sandwich's covariance is H⁻¹(Σ score·scoreᵀ)H⁻¹. `shrinkage` is the weight that the Hessian's has in it. */
export function withSandwich(fit: Fit, shrinkage: number = 0): Fits {
  const scores = scoresOf(fit);
  if (scores.length === 0) return { hessian: fit, sandwich: fit, scores };
  const { values, vectors } = spectrum(scores.map((a) => scores.map((b) => columnDot(a, b))));
  const axes = values.map((value, k) =>
    combination(
      fit.axes,
      vectors.map((row) => row[k] * Math.sqrt((1 - shrinkage) * Math.max(value, 0) + shrinkage)),
    ),
  );
  return { hessian: fit, sandwich: { ...fit, axes, hessianAxes: fit.axes }, scores };
}
