// Tails of the noncentral χ² law. Stdlib's incomplete gamma function is not used: near the mean of a shape of 1,000 or
// more it is wrong by up to 2%, and a short horizon gives shapes in the millions.
import gammaln from "@stdlib/math-base-special-gammaln";
import { converged, type Side, type Truth } from "./truth.ts";

const TOLERANCE: number = 1e-16;

/** λᵏe^−λ / Γ(k + 1). At a large k, Stirling's series avoids the difference of huge logarithms. */
function poisson(k: number, mean: number): number {
  if (k < 100) return Math.exp(k * Math.log(mean) - mean - gammaln(k + 1));
  const remainder = 1 / (12 * k) - 1 / (360 * k ** 3) + 1 / (1260 * k ** 5);
  return Math.exp(k - mean - k * Math.log1p((k - mean) / mean) - remainder) / Math.sqrt(2 * Math.PI * k);
}

function gammaBelow(shape: number, x: number): number {
  let total = 1;
  for (let n = 1, term = 1; term > TOLERANCE * total; n++) total += term *= x / (shape + n);
  return total * poisson(shape, x);
}

/** Legendre's continued fraction, by Lentz's method. */
function gammaAbove(shape: number, x: number): number {
  let fraction = x + 1 - shape;
  let [upper, lower, factor] = [fraction, 0, 0];
  for (let n = 1; Math.abs(factor - 1) > 4 * TOLERANCE; n++) {
    const [numerator, denominator] = [n * (shape - n), x + 1 - shape + 2 * n];
    upper = denominator + numerator / upper;
    lower = 1 / (denominator + numerator * lower);
    fraction *= factor = upper * lower;
  }
  return (shape * poisson(shape, x)) / fraction;
}

function gammaBeyond(side: Side, shape: number, x: number): number {
  const isAbove = x > shape + 1;
  const nearTail = isAbove ? gammaAbove(shape, x) : gammaBelow(shape, x);
  return isAbove === side > 0 ? nearTail : 1 - nearTail;
}

/** A Poisson mixture of central laws. A wide mixture is smooth in its index, so a sample of its terms gives the sum. */
export function chiSquaredBeyond(side: Side, x: number, degrees: number, noncentrality: number): Truth {
  const centre = noncentrality / 2;
  const reach = 12 * Math.sqrt(centre) + 40;
  return converged((fineness) => {
    const stride = Math.max(1, Math.floor(Math.sqrt(centre) / (2 * fineness)));
    let total = 0;
    for (let k = Math.max(0, Math.floor(centre - reach)); k < centre + reach; k += stride)
      total += poisson(k, centre) * gammaBeyond(side, degrees / 2 + k, x / 2);
    return stride * total;
  });
}
