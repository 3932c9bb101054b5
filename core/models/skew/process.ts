// Skew Brownian motion between two reflecting walls: dX = σ dW + (2α − 1) dL^γ + dL^a − dL^b.
import type { Draws } from "../../numerics/random/draws.ts";

/** Infinite where there is none. */
export interface Walls {
  readonly lower: number;
  readonly upper: number;
}

/** The volatility below the threshold, and above it. */
export type Sides = readonly [below: number, above: number];

export interface SkewProcess extends Walls {
  /** The chance of going ε above the threshold before ε below. */
  readonly alpha: number;
  readonly threshold: number;
  readonly sigma: number | Sides;
}

/** The skew p of Y = (X − γ)/σ±, which is also the chance that X is above the threshold just after it has been there. */
export function sideChance(alpha: number, [below, above]: Sides): number {
  return (alpha * below) / (alpha * below + (1 - alpha) * above);
}

export function reflect(x: number, { lower, upper }: Walls): number {
  if (x >= lower && x <= upper) return x;
  const width = upper - lower;
  if (width === Infinity) return 2 * (x < lower ? lower : upper) - x;
  const phase = Math.abs(x - lower) % (2 * width);
  return lower + (phase > width ? 2 * width - phase : phase);
}

/** Exact steps from the threshold: once a step has touched it, its side is drawn afresh. */
export function simulateSkew(process: SkewProcess, dt: number, steps: number, random: Draws): Float64Array {
  const { alpha, threshold, sigma } = process;
  const sides: Sides = typeof sigma === "number" ? [sigma, sigma] : sigma;
  const chance = sideChance(alpha, sides);
  const values = new Float64Array(steps + 1).fill(threshold);
  for (let i = 0; i < steps; i++) {
    const from = (values[i] - threshold) / sides[Number(values[i] > threshold)];
    let to = from + Math.sqrt(dt) * random.normal();
    if (from * to <= 0 || random.uniform() < Math.exp((-2 * from * to) / dt)) {
      to = random.uniform() < chance ? Math.abs(to) : -Math.abs(to);
    }
    values[i + 1] = reflect(threshold + to * sides[Number(to > 0)], process);
  }
  return values;
}
