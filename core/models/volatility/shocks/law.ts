// The law of a step's shock z, which has mean 0 and variance 1. It works down columns, for speed.
import { LOG_SQRT_TWO_PI, normalCdf } from "../../../numerics/math/normal.ts";

/** Columns of one capacity, of which a call uses the first `count` entries. */
export interface ShockBatch {
  readonly shocks: Float64Array;
  /** The share of each shock's variance that is rounding to a price grid. */
  readonly blurs: Float64Array;
  readonly logDensities: Float64Array;
  /** How much each entry counts in the slopes of the law's own parameters. */
  readonly weights: Float64Array;
  /** Of the log density, in the shock and in the blur. */
  readonly slopes: Float64Array;
  readonly blurSlopes: Float64Array;
}

export function shockBatch(capacity: number): ShockBatch {
  const column = (): Float64Array => new Float64Array(capacity);
  return {
    shocks: column(),
    blurs: column(),
    logDensities: column(),
    weights: column().fill(1),
    slopes: column(),
    blurSlopes: column(),
  };
}

/** At given values of its parameters. */
export interface ShockLaw {
  fillLogDensities(batch: ShockBatch, count: number): void;
  /** Needs the log densities. It also adds to the sums behind `takeSlopes`. */
  fillSlopes(batch: ShockBatch, count: number): void;
  /** The weighted sum of the log density's slope in each parameter, since this was last called. */
  takeSlopes(): number[];
  /** The chance of a shock below z on side −1, or above it on side 1. */
  tail(z: number, side: number, blur: number): number;
  /** The chance that a step with this shock held a jump. */
  jumpChance?(z: number, blur: number): number;
}

export const normalLaw: ShockLaw = {
  fillLogDensities({ shocks, logDensities }, count) {
    for (let i = 0; i < count; i++) logDensities[i] = -0.5 * shocks[i] * shocks[i] - LOG_SQRT_TWO_PI;
  },
  fillSlopes({ shocks, slopes }, count) {
    for (let i = 0; i < count; i++) slopes[i] = -shocks[i];
  },
  takeSlopes: () => [],
  tail: (z, side) => normalCdf(-side * z),
};

const [NODES, SPACING]: readonly number[] = [600, 0.025];

/** E[f(z)], by the midpoint rule in u, where z = sinh(u)/4 reaches 400,000. */
export function shockMean(law: ShockLaw, f: (z: number) => number): number {
  const batch = shockBatch(2 * NODES);
  const place = (i: number): number => (i + 0.5 - NODES) * SPACING;
  batch.shocks.forEach((_, i) => (batch.shocks[i] = Math.sinh(place(i)) / 4));
  law.fillLogDensities(batch, 2 * NODES);
  const mass = (i: number): number => (Math.exp(batch.logDensities[i]) * Math.cosh(place(i)) * SPACING) / 4;
  return batch.shocks.reduce((total, z, i) => total + f(z) * mass(i), 0);
}
