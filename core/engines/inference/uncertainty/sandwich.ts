// Standard errors that hold when the steps do not have the model's law (White 1982).
import { spectrum, dot } from "../../../numerics/math/linear-algebra.ts";
import { combination, moved } from "../../../numerics/math/minimise.ts";
import type { Fit } from "../fit/fit.ts";

/** Each step's score along each axis of the fit, in which the Hessian is the identity. */
export function scoresOf({ model, estimator, likelihood, coordinates, point, axes }: Fit): Float64Array[] {
  const step = estimator.isRough?.(model) ? 0.1 : 0.001;
  return axes.map((axis) => {
    const [up, down] = [step, -step].map((length) =>
      likelihood.terms(coordinates.toValues(moved(point, axis, length))),
    );
    for (let i = 0; i < up.length; i++) up[i] = (up[i] - down[i]) / (2 * step) || 0;
    return up;
  });
}

/** The same fit, with axes for the covariance H⁻¹(Σ score·scoreᵀ)H⁻¹. */
export function withSandwich(fit: Fit, scores: readonly Float64Array[] = scoresOf(fit)): Fit {
  if (scores.length === 0) return fit;
  const { values, vectors } = spectrum(scores.map((a) => scores.map((b) => dot(a, b))));
  const axes = values.map((value, k) =>
    combination(
      fit.axes,
      vectors.map((row) => row[k] * Math.sqrt(Math.max(value, 0))),
    ),
  );
  return { ...fit, axes };
}
