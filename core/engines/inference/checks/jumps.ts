// Lee and Mykland's (2008) test: a jump is a residual far beyond the volatility of its neighbours.
import { normalCdf } from "../../../numerics/math/normal.ts";

/** Neighbours on each side. */
const REACH: number = 50;
/** A stale stretch must not make an ordinary move look like a jump. */
const LEAST_VOLATILITY: number = 0.25;

export interface Jump {
  readonly step: number;
  /** In standard deviations of its neighbours. */
  readonly size: number;
}

export interface Jumps {
  readonly jumps: readonly Jump[];
  /** The chance of a step as large as the largest, anywhere in a series with no jumps. */
  readonly pValue: number;
  /** The jumps' share of the squared residuals. */
  readonly share: number;
}

/** Bipower variation measures the neighbours, since one jump among them barely moves it. */
export function findJumps(residuals: Float64Array, significance: number): Jumps {
  const count = residuals.length;
  const products = new Float64Array(count);
  for (let i = 1; i < count; i++) products[i] = products[i - 1] + Math.abs(residuals[i] * residuals[i - 1]);
  const jumps: Jump[] = [];
  let pValue = 1;
  let inJumps = 0;
  let inAll = 0;
  for (let i = 0; i < count; i++) {
    const first = Math.max(0, i - REACH);
    const last = Math.min(count - 1, i + REACH);
    const before = Math.max(i - 1, first);
    const after = Math.min(i + 1, last);
    const pairs = before - first + last - after;
    const variance = ((Math.PI / 2) * (products[before] - products[first] + products[last] - products[after])) / pairs;
    const size = residuals[i] / Math.max(Math.sqrt(variance), LEAST_VOLATILITY);
    inAll += residuals[i] * residuals[i];
    if (Math.abs(size) < 3) continue;
    // The estimated volatility makes the size a Student variable, with 2/2.61 degrees for each pair (Wallace 1959).
    const degrees = 0.766 * pairs;
    const score = Math.sqrt((degrees - 0.5) * Math.log1p(size ** 2 / degrees));
    const chance = -Math.expm1(-2 * count * normalCdf(-score));
    pValue = Math.min(pValue, chance);
    if (chance >= significance) continue;
    jumps.push({ step: i, size });
    inJumps += residuals[i] * residuals[i];
  }
  return { jumps, pValue, share: inJumps / inAll };
}
