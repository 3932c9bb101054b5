// Merton's (1976) shock: a standard normal plus a Poisson number of normal jumps, less its mean and over its deviation.
// Rounding adds its variance to each component, so that none can shrink onto a series' ties.
import { LOG_SQRT_TWO_PI, normalCdf } from "../../../numerics/math/normal.ts";
import type { ShockBatch, ShockLaw } from "./law.ts";

/** In one step. At the greatest rate allowed, more have a chance under 1e-9. */
export const MOST_JUMPS: number = 24;
const NEGLIGIBLE: number = 1e-11;

/** The variance of the shock before it is scaled: 1 without jumps. */
export function jumpVariance(rate: number, mean: number, spread: number): number {
  return 1 + rate * (mean ** 2 + spread ** 2);
}

const byCount = (f: (count: number) => number): Float64Array =>
  Float64Array.from({ length: MOST_JUMPS + 1 }, (_, count) => f(count));

export class JumpLaw implements ShockLaw {
  readonly #values: readonly [rate: number, mean: number, spread: number];
  /** Of the normal component for each number of jumps. */
  readonly #chances: Float64Array;
  readonly #means: Float64Array;
  readonly #variances: Float64Array;
  readonly #precisions: Float64Array;
  /** Each component's share of the density at the last shock, times √(2π). */
  readonly #parts: Float64Array = byCount(() => 0);
  #used: number = 0;
  /** Slopes in each component's log chance, mean and variance. */
  readonly #sums: readonly Float64Array[] = [0, 1, 2].map(() => byCount(() => 0));

  constructor(rate: number, mean: number, spread: number) {
    const total = jumpVariance(rate, mean, spread);
    let chance = Math.exp(-rate);
    this.#values = [rate, mean, spread];
    this.#chances = byCount((count) => (chance *= count === 0 ? 1 : rate / count));
    this.#means = byCount((count) => ((count - rate) * mean) / Math.sqrt(total));
    this.#variances = byCount((count) => (1 + count * spread ** 2) / total);
    this.#precisions = this.#variances.map((variance) => 1 / Math.sqrt(variance));
  }

  /** Fills the parts and returns their sum. */
  #mix(z: number, blur: number): number {
    const parts = this.#parts;
    const shrink = Math.sqrt(1 - blur);
    let total = 0;
    let count = 0;
    for (; count <= MOST_JUMPS; count++) {
      const precision =
        blur === 0 ? this.#precisions[count] : 1 / Math.sqrt((1 - blur) * this.#variances[count] + blur);
      const height = this.#chances[count] * precision;
      if (height < NEGLIGIBLE * total) break;
      const distance = (z - shrink * this.#means[count]) * precision;
      total += parts[count] = height * Math.exp(-0.5 * distance * distance);
    }
    this.#used = count;
    return total;
  }

  fillLogDensities({ shocks, blurs, logDensities }: ShockBatch, count: number): void {
    for (let i = 0; i < count; i++) logDensities[i] = Math.log(this.#mix(shocks[i], blurs[i])) - LOG_SQRT_TWO_PI;
  }

  fillSlopes({ shocks, blurs, weights, slopes, blurSlopes }: ShockBatch, count: number): void {
    const [byChance, byMean, byVariance] = this.#sums;
    for (let i = 0; i < count; i++) {
      const blur = blurs[i];
      const shrink = Math.sqrt(1 - blur);
      const total = this.#mix(shocks[i], blur);
      let slope = 0;
      let blurSlope = 0;
      for (let k = 0; k < this.#used && total > 0; k++) {
        const share = this.#parts[k] / total;
        const inverse = 1 / ((1 - blur) * this.#variances[k] + blur);
        const pull = (shocks[i] - shrink * this.#means[k]) * inverse;
        const widening = (pull * pull - inverse) / 2;
        slope -= share * pull;
        blurSlope += share * (widening * (1 - this.#variances[k]) - (pull * this.#means[k]) / (2 * shrink));
        byChance[k] += weights[i] * share;
        byMean[k] += weights[i] * share * pull * shrink;
        byVariance[k] += weights[i] * share * widening * (1 - blur);
      }
      slopes[i] = slope;
      blurSlopes[i] = blurSlope;
    }
  }

  takeSlopes(): number[] {
    const [rate, mean, spread] = this.#values;
    const [byChance, byMean, byVariance] = this.#sums;
    const total = jumpVariance(rate, mean, spread);
    let [inRate, inMean, inSpread, inTotal] = [0, 0, 0, 0];
    for (let k = 0; k <= MOST_JUMPS; k++) {
      inRate += byChance[k] * (k / rate - 1) - (byMean[k] * mean) / Math.sqrt(total);
      inMean += (byMean[k] * (k - rate)) / Math.sqrt(total);
      inSpread += (byVariance[k] * 2 * k * spread) / total;
      inTotal -= ((byMean[k] * this.#means[k]) / 2 + byVariance[k] * this.#variances[k]) / total;
    }
    for (const sums of this.#sums) sums.fill(0);
    return [
      inRate + inTotal * (mean ** 2 + spread ** 2),
      inMean + inTotal * 2 * rate * mean,
      inSpread + inTotal * 2 * rate * spread,
    ];
  }

  tail(z: number, side: number, blur: number): number {
    let total = 0;
    for (let k = 0; k <= MOST_JUMPS && this.#chances[k] >= NEGLIGIBLE * total; k++) {
      const deviation = Math.sqrt((1 - blur) * this.#variances[k] + blur);
      total += this.#chances[k] * normalCdf((side * (Math.sqrt(1 - blur) * this.#means[k] - z)) / deviation);
    }
    return total;
  }

  jumpChance(z: number, blur: number): number {
    const total = this.#mix(z, blur);
    return total > 0 ? 1 - this.#parts[0] / total : 1;
  }
}
