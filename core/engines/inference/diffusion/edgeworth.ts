// The Edgeworth expansion of a drift estimate (Bardou 2005, chapter 3), for a drift Σ θₐ·bₐ(x).
import { moved } from "../../../numerics/math/minimise.ts";
import { criticalValue } from "../../../numerics/math/normal.ts";
import { sum } from "../../../numerics/math/statistics.ts";
import { yearsOf } from "../../../datasets/path.ts";
import { innerProduct, poissonSlope } from "../../../models/diffusions/poisson.ts";
import type { StationaryLaw } from "../../../models/diffusions/stationary.ts";
import type { Diffusion } from "../../../models/parts/model.ts";
import { estimated, standardErrors, type Fit, type Interval, type Intervals } from "../fit/fit.ts";
import { longRunLaw, driftOnly, structureOf } from "./structure.ts";
import { isInProduct } from "./fitter.ts";

/**
 * The mean of the studentised estimate of the parameter whose score is last, and the expansion's ρ. With the
 * scores g = b/σ made orthonormal, it is −ρ/2 less one term like ρ for each of the other parameters.
 */
export function edgeworthTerms(
  law: StationaryLaw,
  sigmas: Float64Array,
  scores: readonly Float64Array[],
  years: number,
): { rho: number; shift: number } {
  const basis: Float64Array[] = [];
  for (const score of scores) {
    const rest = basis.reduce((g, earlier) => {
      const overlap = innerProduct(law, g, earlier);
      return g.map((value, i) => value - overlap * earlier[i]);
    }, score);
    const size = Math.sqrt(innerProduct(law, rest, rest));
    basis.push(rest.map((value) => value / size));
  }
  const own = basis[basis.length - 1];
  const terms = basis.map((g) => {
    const products = own.map((value, i) => value * g[i]);
    return innerProduct(law, g, poissonSlope(law, sigmas, products)) / Math.sqrt(years);
  });
  const rho = terms[terms.length - 1];
  return { rho, shift: rho / 2 - sum(terms) };
}

/** For each parameter that the drift is linear in. Empty if the drift is not linear, or has no stationary law. */
export function edgeworthIntervals(fit: Fit<Diffusion>, level: number): Intervals {
  const { coordinates, point, values, scales } = fit;
  const structure = structureOf(fit.model);
  const own = estimated(fit).filter((i) => driftOnly(structure).includes(i));
  const law = own.length > 0 ? longRunLaw(fit, values) : undefined;
  if (!law) return new Map();
  const driftAfter = (direction: readonly number[], length: number): ((x: number) => number) => {
    const shifted = coordinates.toValues(moved(point, direction, length));
    return (x) => structure.drift.at(shifted, x, 0);
  };
  const along = (indices: readonly number[]): number[] =>
    coordinates.free.map((i, k) => (indices.includes(i) ? Math.hypot(...fit.axes.map((axis) => axis[k])) : 0));
  const [before, here, after] = [-1, 0, 1].map((length) =>
    driftAfter(along(own), length)(scales.level + scales.spread / 2),
  );
  if (!(Math.abs(before - 2 * here + after) <= 1e-7 * Math.abs(after - before))) return new Map();
  const sigmas = law.levels.map((x) => structure.diffusion.at(values, x, 0));
  const scoreOf = (i: number): Float64Array => {
    const [up, down] = [0.5, -0.5].map((length) => driftAfter(along([i]), length));
    return law.levels.map((x, k) => (law.masses[k] > 0 ? (up(x) - down(x)) / sigmas[k] : 0));
  };
  const scores = new Map(own.map((i) => [i, scoreOf(i)]));
  const [errors, critical] = [standardErrors(fit), criticalValue(level)];
  const entries = own.flatMap((i): [number, Interval][] => {
    const ordered = [...own.filter((j) => j !== i), i].flatMap((j) => [scores.get(j) ?? sigmas]);
    const { shift } = edgeworthTerms(law, sigmas, ordered, yearsOf(fit.path));
    // An expansion whose correction is as large as the interval itself means nothing.
    if (isInProduct(fit, i) || !(Math.abs(shift) < 2)) return [];
    return [[i, [values[i] - (shift + critical) * errors[i], values[i] - (shift - critical) * errors[i]]]];
  });
  return new Map(entries);
}
