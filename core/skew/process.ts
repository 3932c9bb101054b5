// Skew Brownian motion between two reflecting walls: dX = σ dW + (2α − 1) dL^γ + dL^a − dL^b.
import type { RandomStream } from "../random/stream.ts";

export interface Walls {
  readonly lower: number;
  readonly upper: number;
}

export interface SkewProcess extends Walls {
  /** The chance of going ε above the threshold before ε below. */
  readonly alpha: number;
  readonly threshold: number;
  readonly sigma: number;
}

/** An observed path, with the variance σ²·dt of each step. */
export interface SkewPath extends Walls {
  readonly values: Float64Array;
  readonly variances: Float64Array;
  /** The standard deviation of a typical step. */
  readonly stride: number;
  /** The lattice that the values lie on, or 0 when it is too fine to matter. */
  readonly tick: number;
}

export function reflect(x: number, { lower, upper }: Walls): number {
  if (x >= lower && x <= upper) return x;
  const width = upper - lower;
  const phase = Math.abs(x - lower) % (2 * width);
  return lower + (phase > width ? 2 * width - phase : phase);
}

/** Exact steps: once a step has touched the threshold, its side is drawn afresh. */
export function simulateSkew(process: SkewProcess, dt: number, steps: number, random: RandomStream): Float64Array {
  const { alpha, threshold, sigma } = process;
  const variance = sigma ** 2 * dt;
  const values = new Float64Array(steps + 1).fill(threshold);
  for (let i = 0; i < steps; i++) {
    const from = values[i] - threshold;
    let to = from + Math.sqrt(variance) * random.normal();
    if (from * to <= 0 || random.uniform() < Math.exp((-2 * from * to) / variance)) {
      to = random.uniform() < alpha ? Math.abs(to) : -Math.abs(to);
    }
    values[i + 1] = reflect(threshold + to, process);
  }
  return values;
}
