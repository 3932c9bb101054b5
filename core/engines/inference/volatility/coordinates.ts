// Coordinates in which a volatility model's likelihood is nearly quadratic, and its constraints are simple bounds.
import type { Bounds } from "../../../numerics/math/minimise.ts";
import { range } from "../../../numerics/math/statistics.ts";
import type { Diffusion } from "../../../models/parts/model.ts";
import { splitValues, type VolatilityModel } from "../../../models/volatility/model.ts";
import { diffusionFitter } from "../diffusion/fitter.ts";
import { typicalVolatility } from "../diffusion/structure.ts";
import { coordinatesFor, type Coordinates, type FitProblem, type Values } from "../fit/search.ts";

export function baseProblem({ model, constraints, scales }: FitProblem<VolatilityModel>): FitProblem<Diffusion> {
  return { model: model.base, fitter: diffusionFitter, constraints, scales };
}

/** The index in the base of one of its parameters, from that in the model. */
export function baseIndex({ replaced }: VolatilityModel, index: number): number {
  return replaced >= 0 && index >= replaced ? index + 1 : index;
}

/**
 * The base keeps its own coordinates, and a parameter with a link gives way to that. The variance is measured at the
 * series' mean level, which frees it from the level effect. GJR's γ gives way to α + γ, which may not be negative.
 */
export function volatilityCoordinates(problem: FitProblem<VolatilityModel>, plain: Coordinates): Coordinates {
  const { model, constraints, scales } = problem;
  const { added, process, replaced, noise } = model;
  const [{ free }, base] = [plain, baseProblem(problem)];
  const first = model.parameters.length - added.length;
  const count = free.filter((i) => i < first).length;
  const origin = splitValues(model, plain.toValues(free.map(() => 1))).base;
  const inner = coordinatesFor(
    base,
    origin,
    free.slice(0, count).map((i) => baseIndex(model, i)),
  );
  const mayChange = (i: number): boolean =>
    free.includes(i) && !Object.hasOwn(constraints.bounds, model.parameters[i].name);
  const isRescaled = process.parameters.length > 0 && mayChange(first);
  const [alpha, gamma] = [first + 1, noise.volatility === "gjr" && mayChange(first + 3) ? first + 3 : -1];
  const rescale = (values: number[], power: number): void => {
    const parts = splitValues(model, values);
    values[first] = process.rescaled(
      parts.volatility,
      (typicalVolatility(base, parts.base) / scales.volatility) ** power,
    );
  };
  const linkAt = (k: number): (typeof added)[number]["link"] => added[free[k] - first].link;
  const boundsAt = (k: number): Bounds => {
    const [lower, upper] = plain.bounds[k].map((end) => linkAt(k)?.to(end) ?? end);
    return [free[k] === gamma ? 0 : lower, upper];
  };
  return {
    free,
    bounds: [...inner.bounds, ...range(count, free.length).map(boundsAt)],
    toValues(point: readonly number[]): number[] {
      const values = plain.toValues(point.map((x, k) => (k < count ? x : (linkAt(k)?.from(x) ?? x))));
      values.splice(0, first, ...inner.toValues(point.slice(0, count)).filter((_, i) => i !== replaced));
      if (gamma >= 0) values[gamma] -= values[alpha];
      if (isRescaled) rescale(values, -2);
      return values;
    },
    toPoint(values: Values): number[] {
      const own = values.slice();
      if (isRescaled) rescale(own, 2);
      if (gamma >= 0) own[gamma] += own[alpha];
      const rest = range(count, free.length).map((k) => linkAt(k)?.to(own[free[k]]) ?? own[free[k]]);
      return [...inner.toPoint(splitValues(model, values).base), ...rest];
    },
  };
}
