// Coordinates in which the likelihood is nearly quadratic whatever the series' units, and the climb in them.
import type { MatrixRows } from "../../../numerics/math/linear-algebra.ts";
import { minimise, type Bounds } from "../../../numerics/math/minimise.ts";
import type { Diffusion } from "../../../models/parts/model.ts";
import type { Scales } from "../../../datasets/path.ts";
import type { Constraints } from "./options.ts";
import { structureOf, type Pair, type Values } from "../diffusion/structure.ts";

export interface Setting {
  readonly model: Diffusion;
  readonly constraints: Constraints;
  readonly scales: Scales;
}

export interface Coordinates {
  /** The parameter that each coordinate stands for. */
  readonly free: readonly number[];
  readonly bounds: readonly Bounds[];
  /** The pairs whose level has given way to its product with the speed. */
  readonly pairs: readonly Pair[];
  toValues(point: readonly number[]): number[];
  toPoint(values: Values): number[];
}

export function freeParameters({ model, constraints }: Setting): number[] {
  return [...model.parameters.keys()].filter((i) => !Object.hasOwn(constraints.fixed, model.parameters[i].name));
}

/** The user's bounds, within the parameter's own. */
export function boundsOf({ model, constraints, scales }: Setting, index: number): Bounds {
  const { name, range } = model.parameters[index];
  const { least, greatest, spread } = scales;
  const own =
    range === "level"
      ? [least + spread / 10, greatest - spread / 10]
      : [range === "positive" ? 0 : -Infinity, Infinity];
  const { lower = own[0], upper = own[1] } = Object.hasOwn(constraints.bounds, name) ? constraints.bounds[name] : {};
  return [range === "positive" ? Math.max(lower, 0) : lower, upper];
}

/** The diffusion at the series' mean level, halfway through it. */
export function typicalVolatility({ model, scales }: Setting, values: Values): number {
  return structureOf(model).diffusion.at(values, scales.level, scales.years / 2);
}

/**
 * θ gives way to κθ, which stays finite as κ passes through 0. σ gives way to the logarithm of the typical volatility,
 * which is nearly independent of γ. A parameter with a user's bound stays as it is. Those not `free` come from `base`.
 */
export function coordinatesFor(setting: Setting, base: Values, free: readonly number[]): Coordinates {
  const { model, constraints, scales } = setting;
  const structure = structureOf(model);
  const mayChange = (i: number): boolean => free.includes(i) && !Object.hasOwn(constraints.bounds, structure.names[i]);
  const pairs = structure.pairs.filter(({ level }) => mayChange(level));
  const scale = mayChange(structure.scale) ? structure.scale : -1;
  const boundsFor = (i: number): Bounds => {
    if (i === scale) return [-Infinity, Infinity];
    if (pairs.some(({ level }) => level === i))
      return [model.parameters[i].range === "inward" ? 0 : -Infinity, Infinity];
    const [lower, upper] = boundsOf(setting, i);
    // A speed of exactly 0 would leave its level undefined.
    const margin = pairs.some(({ speed }) => speed === i) ? 1e-9 / scales.years : 0;
    return [lower || margin, upper || -margin];
  };
  return {
    free,
    pairs,
    bounds: free.map(boundsFor),
    toValues(point: readonly number[]): number[] {
      const values = base.slice();
      for (let k = 0; k < free.length; k++) values[free[k]] = point[k];
      for (const { speed, level, power } of pairs)
        values[level] = power > 0 ? values[level] / values[speed] : values[speed] / values[level];
      if (scale < 0) return values;
      const volatility = Math.exp(values[scale]);
      values[scale] = 1;
      values[scale] = volatility / typicalVolatility(setting, values);
      return values;
    },
    toPoint(values: Values): number[] {
      const point = values.slice();
      for (const { speed, level, power } of pairs) point[level] = values[speed] * values[level] ** power;
      if (scale >= 0) point[scale] = Math.log(typicalVolatility(setting, values));
      return free.map((i) => point[i]);
    },
  };
}

/** Where a climb ended. */
export interface Summit {
  readonly values: Values;
  readonly logLikelihood: number;
  readonly converged: boolean;
  readonly coordinates: Coordinates;
  readonly point: readonly number[];
  /** Independent directions of one standard error, in the coordinates. */
  readonly axes: MatrixRows;
  /** The parameters that ended on a bound. */
  readonly onBound: readonly number[];
}

export function isRough(model: Diffusion): boolean {
  const { drift, diffusion } = structureOf(model);
  return drift.smoothness !== "smooth" || diffusion.smoothness !== "smooth";
}

/** Maximises over the parameters in `free`. */
export function climb(
  setting: Setting,
  logLikelihood: (values: Values) => number,
  from: Pick<Summit, "values"> & { readonly axes?: MatrixRows },
  free: readonly number[],
): Summit {
  const coordinates = coordinatesFor(setting, from.values, free);
  const { point, value, converged, axes, held } = minimise(
    (candidate) => -logLikelihood(coordinates.toValues(candidate)),
    coordinates.toPoint(from.values),
    { bounds: coordinates.bounds, axes: from.axes, rough: isRough(setting.model) },
  );
  const onBound = held.map((k) => free[k]);
  return { values: coordinates.toValues(point), logLikelihood: -value, converged, coordinates, point, axes, onBound };
}
