import { DriftlabError } from "../errors.ts";
import { transformCovariance, type Rows } from "../math/linear-algebra.ts";
import { minimise } from "../math/minimise.ts";
import type { Model, Parameters } from "../models/model.ts";
import { coordinatesFor, type Coordinates, type Path } from "./coordinates.ts";
import { stepLaws, type Method, type StepLaw } from "./densities.ts";

export interface Fit {
  readonly parameters: Parameters;
  /** The inverse of the observed information, in the order of the model's parameters. */
  readonly covariance: number[][];
  /** Given the first observation. */
  readonly logLikelihood: number;
  readonly residuals: Float64Array;
}

function logLikelihood(law: StepLaw, { values, steps }: Path): number {
  let total = 0;
  for (let i = 0; i < steps.length; i++) total += law.logDensity(values[i], values[i + 1], steps[i]);
  return total;
}

/** Maximum likelihood. A search that ends anywhere but at a proper maximum is refused. */
export function fitModel(model: Model, method: Method, path: Path): Fit {
  const lawAt = stepLaws(model, method);
  const coordinates = coordinatesFor(model, path);
  const objective = (point: readonly number[]): number => -logLikelihood(lawAt(coordinates.toParameters(point)), path);
  for (const start of coordinates.starts) {
    const { point, value, converged, inverseHessian } = minimise(objective, start);
    if (!converged || inverseHessian === null) continue;
    const parameters = coordinates.toParameters(point);
    const law = lawAt(parameters);
    return {
      parameters,
      covariance: transformCovariance(jacobian(coordinates, point, inverseHessian), inverseHessian),
      logLikelihood: -value,
      residuals: path.steps.map((dt, i) => law.residual(path.values[i], path.values[i + 1], dt)),
    };
  }
  const cause =
    model.transition?.law === "chi-squared"
      ? "This happens when a series trends, or drifts towards zero, instead of reverting to a positive level."
      : "This happens when a series has too little noise, or no memory from one observation to the next.";
  const message = `The ${model.title} likelihood has no maximum within the model's range. ${cause} Try another model or date range.`;
  throw new DriftlabError("not-converged", message, { field: "model" });
}

/** The derivative of each parameter in each coordinate. */
function jacobian(coordinates: Coordinates, point: readonly number[], covariance: Rows): number[][] {
  const columns = point.map((x, j) => {
    const step = 1e-6 * Math.sqrt(covariance[j][j]);
    const [up, down] = [step, -step].map((h) => Object.values(coordinates.toParameters(point.with(j, x + h))));
    return up.map((value, i) => (value - down[i]) / (2 * step));
  });
  return point.map((_, i) => columns.map((column) => column[i]));
}
