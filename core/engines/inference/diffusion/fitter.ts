// The fitter of a diffusion, with coordinates in which its likelihood is nearly quadratic whatever the series' units.
import type { Bounds } from "../../../numerics/math/minimise.ts";
import type { Diffusion } from "../../../models/parts/model.ts";
import { isDiffusion } from "../../../models/diffusions/diffusion.ts";
import type { FitProblem, Coordinates, Values, Fitter } from "../fit/search.ts";
import type { Fit } from "../fit/fit.ts";
import { structureOf, typicalVolatility } from "./structure.ts";
import { twoStepEstimate, startsFor } from "./starts.ts";
import { methodsFor, obstacleTo, likelihoodOf } from "./likelihood.ts";
import { diffusionQuantiles } from "./quantiles.ts";

/**
 * θ gives way to κθ, which stays finite as κ passes through 0. σ gives way to the logarithm of the typical volatility,
 * which is nearly independent of γ. A parameter with a user's bound stays as it is.
 */
function reparametrise(problem: FitProblem<Diffusion>, plain: Coordinates): Coordinates {
  const { model, scales } = problem;
  const structure = structureOf(model);
  const mayChange = (i: number): boolean => plain.free.includes(i) && !isBounded(problem, i);
  const pairs = structure.pairs.filter(({ level }) => mayChange(level));
  const scale = mayChange(structure.scale) ? structure.scale : -1;
  const boundsFor = (i: number, k: number): Bounds => {
    if (i === scale) return [-Infinity, Infinity];
    if (pairs.some(({ level }) => level === i))
      return [model.parameters[i].range === "inward" ? 0 : -Infinity, Infinity];
    // A speed of exactly 0 would leave its level undefined.
    const margin = pairs.some(({ speed }) => speed === i) ? 1e-9 / scales.years : 0;
    return [plain.bounds[k][0] || margin, plain.bounds[k][1] || -margin];
  };
  return {
    free: plain.free,
    bounds: plain.free.map(boundsFor),
    toValues(point: readonly number[]): number[] {
      const values = plain.toValues(point);
      for (const { speed, level, power } of pairs)
        values[level] = power > 0 ? values[level] / values[speed] : values[speed] / values[level];
      if (scale < 0) return values;
      const volatility = Math.exp(values[scale]);
      values[scale] = 1;
      values[scale] = volatility / typicalVolatility(problem, values);
      return values;
    },
    toPoint(values: Values): number[] {
      const point = values.slice();
      for (const { speed, level, power } of pairs) point[level] = values[speed] * values[level] ** power;
      if (scale >= 0) point[scale] = Math.log(typicalVolatility(problem, values));
      return plain.toPoint(point);
    },
  };
}

function isBounded({ model, constraints }: FitProblem, index: number): boolean {
  return Object.hasOwn(constraints.bounds, model.parameters[index].name);
}

/** Whether a free parameter is a level that has given way to its product with the speed. */
export function isInProduct(problem: FitProblem<Diffusion>, index: number): boolean {
  return !isBounded(problem, index) && structureOf(problem.model).pairs.some(({ level }) => level === index);
}

export function isDiffusionFit(fit: Fit): fit is Fit<Diffusion> {
  return isDiffusion(fit.model);
}

export const diffusionFitter: Fitter<Diffusion> = {
  methodsFor,
  obstacleTo,
  likelihoodOf: (model, method, path) => ({
    ...likelihoodOf(model, method, path),
    quantiles: (values, probability, first) => diffusionQuantiles({ model, method, values }, path, probability, first),
  }),
  startsFor,
  reparametrise,
  isRough(model) {
    const { drift, diffusion } = structureOf(model);
    return drift.smoothness !== "smooth" || diffusion.smoothness !== "smooth";
  },
  estimateBy: (method, problem, path, from) =>
    method === "two-step" ? twoStepEstimate(problem, path, from) : undefined,
};
