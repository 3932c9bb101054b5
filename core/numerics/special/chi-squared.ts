import gammaln from "@stdlib/math-base-special-gammaln";
import { gammaTail } from "./incomplete-gamma.ts";
import { normalCdf, normalQuantile } from "../math/normal.ts";

export interface NoncentralChiSquared {
  readonly degrees: number;
  readonly noncentrality: number;
}

/** P(χ² > x). */
export function chiSquaredTail(x: number, degrees: number): number {
  return gammaTail(x / 2, degrees / 2, "above");
}

/** The logarithms of the quantiles at ascending normal scores. Newton's method starts each from the one before. */
export function logChiSquaredQuantiles(degrees: number, scores: readonly number[]): Float64Array {
  const [shape, logGamma] = [degrees / 2, gammaln(degrees / 2)];
  // The first starts from the form near zero, (x/2)^shape/Γ(shape + 1), or for a large shape from Wilson and Hilferty's.
  let logHalf = Math.max(
    (Math.log(normalCdf(scores[0])) + logGamma + Math.log(shape)) / shape,
    Math.log(shape) + 3 * Math.log(Math.max(0, 1 - 1 / (9 * shape) + scores[0] / (3 * Math.sqrt(shape)))),
  );
  return Float64Array.from(scores, (score) => {
    const [isUpper, aim] = [score > 0, Math.log(normalCdf(-Math.abs(score)))];
    for (let change = Infinity, tries = 0; Math.abs(change) > 1e-6 / Math.sqrt(1 + shape) && tries < 100; tries++) {
      const tail = gammaTail(Math.exp(logHalf), shape, isUpper ? "above" : "below");
      const slope = Math.exp(shape * logHalf - Math.exp(logHalf) - logGamma) / tail;
      logHalf += change = ((isUpper ? -1 : 1) * (aim - Math.log(tail))) / slope;
    }
    return logHalf + Math.LN2;
  });
}

/** Φ⁻¹(F(x)): standard normal when x has the given law. */
export function noncentralNormalScore(x: number, law: NoncentralChiSquared): number {
  const approximate = sankaranScore(x, law);
  // Past these limits the approximation is good to 1e-3, or the sum below has no digits left.
  if (law.noncentrality > 400 || Math.abs(approximate) > 6) return approximate;
  const score = normalQuantile(noncentralCdf(x, law));
  return Number.isFinite(score) ? score : approximate;
}

/** A Poisson mixture of central laws, summed downwards so that every step adds. */
export function noncentralCdf(x: number, { degrees, noncentrality }: NoncentralChiSquared): number {
  const mean = noncentrality / 2;
  const half = x / 2;
  if (mean === 0 || x <= 0) return gammaTail(Math.max(half, 0), degrees / 2, "below");
  const reach = 9 * Math.sqrt(mean) + 12;
  const top = Math.ceil(mean + reach);
  let logWeight = top * Math.log(mean) - mean - gammaln(top + 1);
  let logStep = (degrees / 2 + top) * Math.log(half) - half - gammaln(degrees / 2 + top + 1);
  let central = gammaTail(half, degrees / 2 + top, "below");
  let sum = 0;
  for (let k = top; k >= Math.max(0, mean - reach); k--) {
    sum += Math.exp(logWeight) * central;
    logWeight += Math.log(k / mean);
    logStep += Math.log((degrees / 2 + k) / half);
    central += Math.exp(logStep);
  }
  return Math.min(sum, 1);
}

/** Sankaran (1963): a power of the variable is nearly normal. */
function sankaranScore(x: number, { degrees, noncentrality }: NoncentralChiSquared): number {
  const mean = degrees + noncentrality;
  const spread = mean + noncentrality;
  const h = 1 - ((2 / 3) * mean * (spread + noncentrality)) / spread ** 2;
  const p = spread / mean ** 2;
  const m = (h - 1) * (1 - 3 * h);
  const centre = 1 + h * p * (h - 1 - 0.5 * (2 - h) * m * p);
  return ((x / mean) ** h - centre) / (h * Math.sqrt(2 * p) * (1 + 0.5 * m * p));
}
