// The variance of an estimate whose errors stay correlated for months, from the slowest waves in them (Müller 2007).
import { combination } from "../../../numerics/math/minimise.ts";
import { covarianceOf, dot, mapSpectrum, spectrum } from "../../../numerics/math/linear-algebra.ts";
import type { Fit } from "../fit/fit.ts";
import type { Fits } from "./sandwich.ts";

/** Also the degrees of freedom of the variance. More would reach frequencies that volatility clusters do not. */
export const COSINES: number = 6;
/** No error falls below this share of the sandwich's, as one would where every move has the same size. */
const LEAST_RATIO: number = 0.25;

/** √2 Σ v_t cos(πj(t − ½)/n) for j = 1 to 6. Each is nearly an independent draw with the variance of Σ v_t. */
export function cosineSums(values: Float64Array): number[] {
  const sums = new Array<number>(COSINES).fill(0);
  for (let t = 0; t < values.length; t++) {
    const first = Math.cos((Math.PI * (t + 0.5)) / values.length);
    let before = 1;
    let wave = first;
    for (let j = 0; j < COSINES; j++) {
      sums[j] += Math.SQRT2 * values[t] * wave;
      const next = 2 * first * wave - before;
      before = wave;
      wave = next;
    }
  }
  return sums;
}

/** The sandwich, with the covariance among the parameters `indices` replaced by that of the cosine sums. */
export function withCosine({ hessian, sandwich, scores }: Fits, indices: readonly number[]): Fit {
  const places = indices.map((i) => hessian.coordinates.free.indexOf(i));
  const units = places.map((k) => Math.hypot(...sandwich.axes.map((axis) => axis[k])));
  const blockOf = (vector: readonly number[]): number[] => places.map((k, m) => vector[k] / units[m]);
  const times = (matrix: number[][], vector: number[]): number[] => matrix.map((row) => dot(row, vector));
  const own = spectrum(covarianceOf(sandwich.axes.map(blockOf)));
  const [root, whiten] = [0.5, -0.5].map((power) => mapSpectrum(own, (value) => Math.max(value, 1e-14) ** power));
  const sums = scores.map(cosineSums);
  const draws = sums[0].map((_, j) => {
    const weights = sums.map((row) => row[j] / Math.sqrt(COSINES));
    return times(whiten, blockOf(combination(hessian.axes, weights)));
  });
  const stretch = mapSpectrum(spectrum(covarianceOf(draws)), (value) => Math.sqrt(Math.max(value, LEAST_RATIO ** 2)));
  const axes = sandwich.axes.map((axis) => {
    const block = times(root, times(stretch, times(whiten, blockOf(axis))));
    return places.reduce((all, k, m) => all.with(k, block[m] * units[m]), axis);
  });
  return { ...sandwich, axes };
}
