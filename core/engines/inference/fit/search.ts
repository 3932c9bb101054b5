// The search for a maximum, and the coordinates that it runs in.
import { dot, type MatrixRows } from "../../../numerics/math/linear-algebra.ts";
import { minimise, moved, type Bounds } from "../../../numerics/math/minimise.ts";
import { minimiseWithGradient, type Derivatives } from "../../../numerics/math/quasi-newton.ts";
import type { Path, Scales } from "../../../datasets/path.ts";
import type { Parameters, Parameter } from "../../../models/parts/parameters.ts";
import type { Model } from "../../../models/parts/model.ts";
import type { Method, Constraints } from "./options.ts";

/** The parameters' values, in the model's order. */
export type Values = readonly number[];

/** A log-likelihood. One that has derivatives is maximised with them. */
export interface Total {
  (values: Values): number;
  readonly derivatives?: Derivatives;
}

/** On one path, given its first observation. */
export interface Likelihood {
  readonly total: Total;
  /** The log density of each step. */
  readonly terms: (values: Values) => Float64Array;
  readonly residuals: (values: Values) => Float64Array;
  /** The level that each step from `first` on was to end below with this probability, given the steps before it. */
  readonly quantiles?: (values: Values, probability: number, first: number) => Float64Array;
  readonly state?: (values: Values) => Parameters | undefined;
  /** False where an expansion's last term is too large for it to stand for the density. */
  readonly isTrusted: (values: Values) => boolean;
}

/** All that a fit asks about a model. There is one for each kind of likelihood part. */
export interface Fitter<M extends Model = Model> {
  /** The most accurate first. */
  methodsFor(model: M): Method[];
  /** Why a method cannot be used, if it cannot. */
  obstacleTo(method: Method, model: M): string | undefined;
  likelihoodOf(model: M, method: Method, path: Path): Likelihood;
  /** The user's constraints, and any more that it takes for the data to determine the model. */
  constrain?(problem: FitProblem<M>, path: Path): Constraints;
  /** The best start that it can find, and a plain guess to fall back on. It may have `found` the maximum itself. */
  startsFor(problem: FitProblem<M>, path: Path): { best: Start; plain: Values; found?: Maximum };
  /** Whether the likelihood has kinks. */
  isRough?(model: M): boolean;
  /** Coordinates that suit the search better than the parameters themselves. */
  reparametrise?(problem: FitProblem<M>, plain: Coordinates): Coordinates;
  /** The estimate of a method that does not maximise its likelihood. */
  estimateBy?(method: Method, problem: FitProblem<M>, path: Path, from: Values): Maximum | undefined;
}

export interface FitProblem<M extends Model = Model> {
  readonly model: M;
  readonly fitter: Fitter;
  readonly constraints: Constraints;
  readonly scales: Scales;
}

export interface Coordinates {
  /** The parameter that each coordinate stands for. */
  readonly free: readonly number[];
  readonly bounds: readonly Bounds[];
  toValues(point: readonly number[]): number[];
  toPoint(values: Values): number[];
}

export interface Start {
  readonly values: Values;
  readonly axes?: MatrixRows;
}

/** Where a search ended. */
export interface Maximum extends Start {
  readonly logLikelihood: number;
  readonly converged: boolean;
  readonly coordinates: Coordinates;
  readonly point: readonly number[];
  /** Independent directions of one standard error, in the coordinates. */
  readonly axes: MatrixRows;
  /** The parameters that ended on a bound. */
  readonly onBound: readonly number[];
}

const MOST_SEARCHES: number = 6;

export function namedValues({ parameters }: Model, values: Values): Parameters {
  return Object.fromEntries(parameters.map(({ name }, i) => [name, values[i]]));
}

export function freeParameters({ model, constraints }: FitProblem): number[] {
  return [...model.parameters.keys()].filter((i) => !Object.hasOwn(constraints.fixed, model.parameters[i].name));
}

/** The bounds that no user can widen. */
export function limitsOf({ likelihood }: Model, { name, range }: Parameter): Bounds {
  if (likelihood?.bounds && Object.hasOwn(likelihood.bounds, name)) return likelihood.bounds[name];
  return range === "correlation" ? [-1, 1] : [range === "positive" ? 0 : -Infinity, Infinity];
}

/** The user's bounds, within the parameter's own. */
export function boundsOf(
  { model, constraints, scales: { least, greatest, spread } }: FitProblem,
  index: number,
): Bounds {
  const { name, range } = model.parameters[index];
  const limits = limitsOf(model, model.parameters[index]);
  const own = range === "level" ? [least + spread / 10, greatest - spread / 10] : limits;
  const { lower = own[0], upper = own[1] } = Object.hasOwn(constraints.bounds, name) ? constraints.bounds[name] : {};
  return [Math.max(lower, limits[0]), Math.min(upper, limits[1])];
}

/** The parameters that are not `free` come from `base`. */
export function coordinatesFor(problem: FitProblem, base: Values, free: readonly number[]): Coordinates {
  const plain: Coordinates = {
    free,
    bounds: free.map((i) => boundsOf(problem, i)),
    toValues(point: readonly number[]): number[] {
      const values = base.slice();
      for (let k = 0; k < free.length; k++) values[free[k]] = point[k];
      return values;
    },
    toPoint: (values) => free.map((i) => values[i]),
  };
  return problem.fitter.reparametrise?.(problem, plain) ?? plain;
}

/** Those of the negative log-likelihood in the coordinates. Their map is cheap, so its slopes are central differences. */
function inCoordinates({ gradient, terms }: Derivatives, coordinates: Coordinates): Derivatives {
  return {
    terms: (point) => terms(coordinates.toValues(point)),
    gradient(point): number[] {
      const slopes = gradient(coordinates.toValues(point));
      return point.map((x, k) => {
        const step = 1e-5 * (Math.abs(x) || 1e-3);
        const [up, down] = [step, -step].map((length) => coordinates.toValues(point.with(k, x + length)));
        return dot(slopes, moved(down, up, -1)) / (2 * step);
      });
    },
  };
}

/** Over the parameters in `free`. A search that `isScreening` need only find the height of the maximum. */
export function maximise(
  problem: FitProblem,
  objective: Total,
  from: Start,
  free: number[],
  isScreening: boolean = false,
): Maximum {
  const coordinates = coordinatesFor(problem, from.values, free);
  const f = (candidate: readonly number[]): number => -objective(coordinates.toValues(candidate));
  const start = coordinates.toPoint(from.values);
  const search = { bounds: coordinates.bounds, axes: from.axes, rough: problem.fitter.isRough?.(problem.model) };
  const { point, value, converged, axes, held } = objective.derivatives
    ? minimiseWithGradient(f, inCoordinates(objective.derivatives, coordinates), start, search, isScreening)
    : minimise(f, start, search);
  const onBound = held.map((k) => free[k]);
  return { values: coordinates.toValues(point), logLikelihood: -value, converged, coordinates, point, axes, onBound };
}

/** From the first guess and the best of the others. A proper maximum beats a search that ran on and is barely higher. */
export function bestMaximum(problem: FitProblem, objective: Total, guesses: Values[], free: number[]): Maximum {
  const ranked = guesses
    .slice(1)
    .map((values) => ({ values, height: objective(values) }))
    .filter(({ height }) => Number.isFinite(height))
    .sort((a, b) => b.height - a.height)
    .filter(({ height }, rank, all) => rank === 0 || all[rank - 1].height - height > 1e-3);
  const merit = ({ logLikelihood, converged }: Maximum): number =>
    Number.isFinite(logLikelihood) ? logLikelihood + (converged ? 0.01 : 0) : -Infinity;
  return [{ values: guesses[0] }, ...ranked.slice(0, MOST_SEARCHES)]
    .map((start) => maximise(problem, objective, start, free))
    .reduce((best, maximum) => (merit(maximum) > merit(best) ? maximum : best));
}
