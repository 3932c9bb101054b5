// The law of Y = log(S/F) under Heston. Unlike the price's, its moments are finite at every order and time.
import { hestonCharacteristic } from "../heston/fourier.ts";
import type { Parameters } from "../parts/parameters.ts";

const TAYLOR_TERMS: number = 60;

/** The generator maps polynomials in (y, v) to polynomials, so E[Yᵃvᵇ] solve a linear system of equations in time. */
export function hestonMoments({ v0, kappa, theta, xi, rho }: Parameters, years: number, order: number): number[] {
  const width = order + 1;
  const rateOf = (m: Float64Array): Float64Array =>
    m.map((own, index) => {
      const [a, b] = [Math.floor(index / width), index % width];
      if (a + b > order) return 0;
      const fromVariance = b > 0 ? b * ((kappa * theta + (xi * xi * (b - 1)) / 2) * m[index - 1] - kappa * own) : 0;
      const fromDrift = a > 0 ? a * (rho * xi * b * m[index - width] - m[index - width + 1] / 2) : 0;
      return fromVariance + fromDrift + (a > 1 ? ((a * (a - 1)) / 2) * m[index - 2 * width + 1] : 0);
    });
  const steps = Math.ceil((years * Math.max(kappa, 0.1) * order) / 4);
  const moments = new Float64Array(width * width).map((_, index) => (index < width ? v0 ** index : 0));
  for (let step = 0; step < steps; step++) {
    for (let n = 1, term: Float64Array = moments; n <= TAYLOR_TERMS; n++) {
      term = rateOf(term).map((rate) => (rate * years) / (steps * n));
      term.forEach((value, index) => (moments[index] += value));
    }
  }
  return Array.from({ length: width }, (_, a) => moments[a * width]);
}

const MOST_TERMS: number = 4096;

/** The distribution function on [from, to], by Fang and Oosterlee's cosine series. */
export function hestonCdf(parameters: Parameters, years: number, from: number, to: number): (y: number) => number {
  const frequency = Math.PI / (to - from);
  const coefficients: number[] = [];
  for (let n = 1; n <= MOST_TERMS; n++) {
    const [re, im] = hestonCharacteristic(parameters, years, n * frequency, from);
    if (Math.hypot(re, im) < 1e-12) break;
    coefficients.push((2 * re) / (Math.PI * n));
  }
  return (y) => {
    // Clenshaw's recurrence for Σ cₙ·sin(nθ).
    const angle = frequency * (y - from);
    const twice = 2 * Math.cos(angle);
    let [next, after] = [0, 0];
    for (let n = coefficients.length - 1; n >= 0; n--) [next, after] = [coefficients[n] + twice * next - after, next];
    return angle / Math.PI + next * Math.sin(angle);
  };
}
