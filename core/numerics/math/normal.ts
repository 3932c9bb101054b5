import erfc from "@stdlib/math-base-special-erfc";
import erfcinv from "@stdlib/math-base-special-erfcinv";
import erfcx from "@stdlib/math-base-special-erfcx";

export const LOG_SQRT_TWO_PI: number = 0.5 * Math.log(2 * Math.PI);

export function normalDensity(x: number): number {
  return Math.exp(-0.5 * x * x - LOG_SQRT_TWO_PI);
}

export function normalCdf(x: number): number {
  return 0.5 * erfc(-x * Math.SQRT1_2);
}

export function normalQuantile(probability: number): number {
  return -Math.SQRT2 * erfcinv(2 * probability);
}

/** Φ(−x) / φ(x), which stays accurate where both underflow. */
export function millsRatio(x: number): number {
  return Math.sqrt(Math.PI / 2) * erfcx(x * Math.SQRT1_2);
}

/** Half-width of a two-sided interval in standard errors: 1.96 at a level of 0.95. */
export function criticalValue(level: number): number {
  return normalQuantile(0.5 + level / 2);
}
