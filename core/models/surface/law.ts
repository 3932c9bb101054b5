import { impliedTotalVolatility } from "../diffusions/black.ts";

/** The law of S/F at one time. `k` is log(K/F), and prices are undiscounted, for a forward of 1. */
export interface Law {
  /** The quantile at the normal score z. */
  level(z: number): number;
  /** The logarithm of the out-of-the-money price. */
  logTimeValue(k: number): number;
  density(k: number): number;
  /** Dupire's, per year. NaN where the map has arbitrage. */
  localVariance(k: number): number;
}

export function impliedVolatility(law: Law, k: number, years: number): number {
  return impliedTotalVolatility(k, law.logTimeValue(k)) / Math.sqrt(years);
}
