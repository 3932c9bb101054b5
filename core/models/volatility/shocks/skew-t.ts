// Hansen's (1994) skew t with mean 0 and variance 1. With λ = 0 it is Student's t.
// f(z) = B·c·(1 + u²/(ν − 2))^(−(ν + 1)/2), where u = (Bz + A)/k, and k is 1 − λ below the mode and 1 + λ above it.
import gammaln from "@stdlib/math-base-special-gammaln";
import type { ShockBatch, ShockLaw } from "./law.ts";

export interface SkewTConstants {
  readonly shift: number;
  readonly stretch: number;
  readonly logPeak: number;
}

/** A, B and log(Bc). */
export function skewTConstants(nu: number, lambda: number): SkewTConstants {
  const logC = gammaln((nu + 1) / 2) - gammaln(nu / 2) - Math.log(Math.PI * (nu - 2)) / 2;
  const shift = (4 * lambda * Math.exp(logC) * (nu - 2)) / (nu - 1);
  const stretch = Math.sqrt(1 + 3 * lambda ** 2 - shift ** 2);
  return { shift, stretch, logPeak: logC + Math.log(stretch) };
}

const [CELLS, CELL]: readonly number[] = [160, 1 / 32];

/** Σₙ (a)ₙ/(c)ₙ·xⁿ, whose terms are all positive. */
function hypergeometric(a: number, c: number, x: number): number {
  let total = 1;
  for (let n = 0, term = 1; term > 1e-17 * total; n++) total += term *= (x * (a + n)) / (c + n);
  return total;
}

/** By the incomplete beta function's series. The page loads this file, and its policy forbids the library's eval. */
function exactTail(t: number, nu: number, logPeak: number): number {
  const [power, x] = [(nu + 1) / 2, nu / (nu + t * t)];
  const front = x > 0 ? t * Math.exp(logPeak + power * Math.log(x)) : 0;
  if (t < 2) return 0.5 - front * hypergeometric(power, 1.5, (t * t) / (nu + t * t));
  return (front / nu) * hypergeometric(power, power + 0.5, x);
}

/** P(T > t) for t ≥ 0. Its logarithm is a cubic in log(1 + t) within each cell of a table, and right to 1e-7. */
function studentTail(nu: number): (t: number) => number {
  const logPeak = gammaln((nu + 1) / 2) - gammaln(nu / 2) - Math.log(Math.PI * nu) / 2;
  const points = Float64Array.from({ length: CELLS + 1 }, (_, i) => Math.expm1(i * CELL));
  const logs = points.map((t) => Math.log(exactTail(t, nu, logPeak)));
  const rises = points.map(
    (t, i) => -CELL * (1 + t) * Math.exp(logPeak - ((nu + 1) / 2) * Math.log1p((t * t) / nu) - logs[i]),
  );
  return (t) => {
    const place = Math.log1p(t) / CELL;
    const i = Math.floor(place);
    if (!(i < CELLS && logs[i + 1] > -700)) return exactTail(t, nu, logPeak);
    const [s, gap] = [place - i, logs[i + 1] - logs[i]];
    return Math.exp(logs[i] + s * (gap + (1 - s) * ((1 - s) * (rises[i] - gap) - s * (rises[i + 1] - gap))));
  };
}

export class SkewTLaw implements ShockLaw {
  readonly #nu: number;
  readonly #lambda: number;
  readonly #isSkewed: boolean;
  readonly #constants: SkewTConstants;
  /** Slopes in log(Bc), A and B, and in ν and λ where they appear by themselves. */
  readonly #sums: Float64Array = new Float64Array(5);
  #tail?: (t: number) => number;

  constructor(nu: number, lambda?: number) {
    [this.#nu, this.#lambda, this.#isSkewed] = [nu, lambda ?? 0, lambda !== undefined];
    this.#constants = skewTConstants(nu, this.#lambda);
  }

  fillLogDensities({ shocks, logDensities }: ShockBatch, count: number): void {
    const { shift, stretch, logPeak } = this.#constants;
    const power = (this.#nu + 1) / 2;
    const below = 1 / ((this.#nu - 2) * (1 - this.#lambda) ** 2);
    const above = 1 / ((this.#nu - 2) * (1 + this.#lambda) ** 2);
    for (let i = 0; i < count; i++) {
      const w = stretch * shocks[i] + shift;
      logDensities[i] = logPeak - power * Math.log(1 + w * w * (w < 0 ? below : above));
    }
  }

  fillSlopes({ shocks, logDensities, weights, slopes }: ShockBatch, count: number): void {
    const { shift, stretch, logPeak } = this.#constants;
    const nu = this.#nu;
    const below = 1 / (1 - this.#lambda);
    const above = 1 / (1 + this.#lambda);
    let weight = 0;
    let byShift = 0;
    let byStretch = 0;
    let falls = 0;
    let pulls = 0;
    let byLambda = 0;
    for (let i = 0; i < count; i++) {
      const w = stretch * shocks[i] + shift;
      const narrowing = w < 0 ? below : above;
      const u = w * narrowing;
      const byW = (-(nu + 1) * u * narrowing) / (nu - 2 + u * u);
      const weighted = weights[i] * byW;
      slopes[i] = byW * stretch;
      weight += weights[i];
      byShift += weighted;
      byStretch += weighted * shocks[i];
      falls += weights[i] * (logDensities[i] - logPeak);
      pulls += weighted * w;
      byLambda -= weighted * Math.abs(u);
    }
    const sums = this.#sums;
    sums[0] += weight;
    sums[1] += byShift;
    sums[2] += byStretch;
    sums[3] += falls / (nu + 1) - pulls / (2 * (nu - 2));
    sums[4] += byLambda;
  }

  /** The three constants are smooth and cost nothing, so their slopes are central differences. */
  takeSlopes(): number[] {
    const [weight, byShift, byStretch, byNu, byLambda] = this.#sums;
    const through = (nuStep: number, lambdaStep: number): number => {
      const [up, down] = [1, -1].map((side) => {
        const { shift, stretch, logPeak } = skewTConstants(this.#nu + side * nuStep, this.#lambda + side * lambdaStep);
        return weight * logPeak + byShift * shift + byStretch * stretch;
      });
      return (up - down) / (2 * (nuStep + lambdaStep));
    };
    this.#sums.fill(0);
    const inNu = byNu + through(1e-4 * (this.#nu - 2), 0);
    return this.#isSkewed ? [inNu, byLambda + through(0, 1e-5)] : [inNu];
  }

  tail(z: number, side: number): number {
    const w = this.#constants.stretch * z + this.#constants.shift;
    const own = w < 0 ? -1 : 1;
    const k = 1 + own * this.#lambda;
    this.#tail ??= studentTail(this.#nu);
    const beyond = k * this.#tail((Math.abs(w) / k) * Math.sqrt(this.#nu / (this.#nu - 2)));
    return side === own ? beyond : 1 - beyond;
  }
}
