// Against no skew, the log-likelihood is Σ log(1 + (2α − 1)·kᵢ), where kᵢ is the chance that step i touched the
// threshold, signed by the side on which it ended.
import type { SkewPath } from "./process.ts";

/** Steps with a chance of touching under e^(−this) are passed over. */
export const NEGLIGIBLE: number = 18;
const EDGE: number = 1 - 1e-9;

export interface AlphaFit {
  readonly threshold: number;
  readonly alpha: number;
  /** The log-likelihood less that of no skew. */
  readonly gain: number;
  /** Fisher's information about α. */
  readonly information: number;
}

/** The steps that matter for some threshold between `from` and `to`. */
export function stepsNear({ values, variances }: SkewPath, from: number, to: number): Int32Array {
  const near: number[] = [];
  for (let i = 0; i < variances.length; i++) {
    const nearest = Math.min(Math.max((values[i] + values[i + 1]) / 2, from), to);
    if (2 * (values[i] - nearest) * (values[i + 1] - nearest) < NEGLIGIBLE * variances[i]) near.push(i);
  }
  return Int32Array.from(near);
}

export function signedTouch(from: number, to: number, variance: number): number {
  const product = from * to;
  const chance = product <= 0 ? 1 : Math.exp((-2 * product) / variance);
  return to > 0 ? chance : to < 0 ? -chance : 0;
}

export function touchesAt(path: SkewPath, threshold: number, steps: Int32Array): Float64Array {
  const { values, variances } = path;
  const touches = new Float64Array(steps.length);
  for (let j = 0; j < steps.length; j++) {
    const i = steps[j];
    touches[j] = signedTouch(values[i] - threshold, values[i + 1] - threshold, variances[i]);
  }
  return touches;
}

/** One logarithm serves eight terms: each lies between 1e-9 and 2, so their product cannot underflow. */
export function gainAt(touches: Float64Array, alpha: number): number {
  const bias = 2 * alpha - 1;
  let gain = 0;
  let product = 1;
  for (let i = 0; i < touches.length; i++) {
    product *= 1 + bias * touches[i];
    if (i % 8 === 7) [gain, product] = [gain + Math.log(product), 1];
  }
  return gain + Math.log(product);
}

/** The likelihood is concave in α, so Newton's method inside a shrinking bracket finds its maximum. */
export function fitAlpha(path: SkewPath, threshold: number, steps: Int32Array, guess: number = 0.5): AlphaFit {
  const touches = touchesAt(path, threshold, steps);
  let [low, bias, high] = [-EDGE, 2 * guess - 1, EDGE];
  let curvature = 0;
  for (let iteration = 0; iteration < 60; iteration++) {
    let slope = 0;
    curvature = 0;
    for (let i = 0; i < touches.length; i++) {
      const term = touches[i] / (1 + bias * touches[i]);
      slope += term;
      curvature += term * term;
    }
    if (slope * slope <= 1e-12 * curvature || high - low < 1e-9) break;
    if (slope > 0) low = bias;
    else high = bias;
    const next = bias + slope / curvature;
    bias = next > low && next < high ? next : (low + high) / 2;
  }
  const alpha = (1 + bias) / 2;
  return { threshold, alpha, gain: gainAt(touches, alpha), information: 4 * curvature };
}
