// Poisson's equation 𝓛G = μ(f) − f in one dimension, by quadrature. Every array is over the levels of the law.
import { sum } from "../../numerics/math/statistics.ts";
import type { StationaryLaw } from "./stationary.ts";

export function innerProduct({ masses }: StationaryLaw, f: Float64Array, g: Float64Array): number {
  return sum(masses.map((mass, i) => (mass > 0 ? mass * f[i] * g[i] : 0)));
}

function meanOf({ masses }: StationaryLaw, f: Float64Array): number {
  return sum(masses.map((mass, i) => (mass > 0 ? mass * f[i] : 0)));
}

/** σG′, from σ²pG′/2 = −∫(f − μ(f))p taken from the nearer tail. */
export function poissonSlope(law: StationaryLaw, sigmas: Float64Array, f: Float64Array): Float64Array {
  const { masses, widths } = law;
  const centre = meanOf(law, f);
  const middle = masses.indexOf(Math.max(...masses));
  const slope = new Float64Array(masses.length);
  for (const [first, end, step] of [
    [0, middle, 1],
    [masses.length - 1, middle - 1, -1],
  ]) {
    for (let i = first, tail = 0; i !== end; i += step) {
      if (!(masses[i] > 1e-200)) continue;
      const own = masses[i] * (f[i] - centre);
      slope[i] = (-2 * step * (tail + own / 2) * widths[i]) / (sigmas[i] * masses[i]);
      tail += own;
    }
  }
  return slope;
}

/** G itself, with μ(G) = 0. */
export function poissonSolution(law: StationaryLaw, sigmas: Float64Array, slope: Float64Array): Float64Array {
  const { masses, widths } = law;
  const rises = slope.map((value, i) => (masses[i] > 1e-30 ? (value * widths[i]) / sigmas[i] : 0));
  let total = 0;
  const solution = rises.map((rise) => (total += rise) - rise / 2);
  const centre = meanOf(law, solution);
  return solution.map((value) => value - centre);
}
