// What quadrature knows of a model with one variable.
import { integrate } from "../../numerics/math/quadrature.ts";
import { interpolate } from "../../numerics/math/statistics.ts";
import { innerProduct, poissonSlope, poissonSolution } from "../../models/diffusions/poisson.ts";
import {
  expectation,
  stationaryLaw,
  type NumericDiffusion,
  type StationaryLaw,
} from "../../models/diffusions/stationary.ts";
import { refuse } from "../../base/errors.ts";
import { refuseUnstationary, type Dynamics } from "./dynamics.ts";
import type { Pace } from "./pilot.ts";

/** A law that piles up at an end, as CIR's does far from Feller's condition, exists but is not resolved. */
const UNRESOLVED: number = 2e-3;

export interface Exact extends NumericDiffusion {
  readonly law: StationaryLaw;
  /** To the five digits that the grid gives. */
  readonly mean: number;
  /** σ_f²: the horizon times the variance of the average. */
  readonly variance: number;
  /** The horizon times what Edgeworth's expansion takes from the centre of an interval, for a path from x. */
  readonly shift: (x: number, critical: number) => number;
}

/** Between its levels the law is taken as log-linear, so a jump in `f` may fall anywhere. */
function refinedMean({ levels, masses }: StationaryLaw, f: (x: number) => number): number {
  const [first, last] = [masses.findIndex((mass) => mass > 1e-200), masses.findLastIndex((mass) => mass > 1e-200)];
  const weighted = (g: (x: number) => number): number =>
    integrate(
      (position) => {
        const i = Math.min(Math.floor(position), last - 1);
        const share = position - i;
        return masses[i] ** (1 - share) * masses[i + 1] ** share * g(levels[i] + share * (levels[i + 1] - levels[i]));
      },
      first,
      last,
      last - first,
    );
  return weighted(f) / weighted(() => 1);
}

/** Undefined for a system, or a law that the grid cannot resolve. A model with no law is refused. */
export function exactOf({ components, f: ofState }: Dynamics, { centre, spread }: Pace): Exact | undefined {
  if (components.length > 1) return undefined;
  const [own] = components;
  const f = (x: number): number => ofState([x]);
  const model: NumericDiffusion = {
    drift: (x) => own.drift([x]),
    diffusion: (x) => Math.abs(own.diffusion([x])),
    domain: own.domain,
  };
  const law = stationaryLaw(model, centre, spread);
  if (!law) {
    if (stationaryLaw(model, Math.max(centre, spread), spread, UNRESOLVED)) return undefined;
    refuseUnstationary("its paths wander off or die out, so exp(∫2b/σ²)/σ² has no finite integral");
  }
  const plain = expectation(law, f);
  if (Number.isNaN(plain)) {
    const message =
      "The function has no finite mean under the stationary law. Choose one that is defined on the whole range and grows more slowly.";
    refuse("function", message, "no-mean");
  }
  const refined = refinedMean(law, f);
  const sigmas = law.levels.map(model.diffusion);
  const slope = poissonSlope(law, sigmas, law.levels.map(f));
  const variance = Number.isNaN(expectation(law, (x) => interpolate(law.levels, slope, x) ** 2))
    ? Infinity
    : innerProduct(law, slope, slope);
  const squares = slope.map((value) => value * value);
  const skewness = innerProduct(law, slope, poissonSlope(law, sigmas, squares));
  const solution = poissonSolution(law, sigmas, slope);
  // The plain sum is the better for a smooth function, and the two part ways at a jump.
  const size = expectation(law, (x) => Math.abs(f(x)));
  const isSmooth = !(Math.abs(refined - plain) > 2e-4 * size);
  return {
    ...model,
    law,
    mean: Math.abs(plain) < 1e-4 * size && isSmooth ? 0 : Number((isSmooth ? plain : refined).toPrecision(5)),
    variance,
    shift: (x, critical) =>
      interpolate(law.levels, solution, x) + (variance && (skewness * (critical ** 2 - 1)) / (2 * variance)),
  };
}
