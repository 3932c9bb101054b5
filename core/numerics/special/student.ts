import betainc from "@stdlib/math-base-special-betainc";
import type { Estimate } from "../../base/result.ts";
import { criticalValue } from "../math/normal.ts";
import { findRoot } from "../math/scalar-search.ts";

export function studentCdf(x: number, degrees: number): number {
  const tail = betainc(degrees / (degrees + x * x), degrees / 2, 0.5) / 2;
  return x < 0 ? tail : 1 - tail;
}

/** The chance that a ratio of two variances, with these degrees of freedom, is above `ratio`. */
export function fisherTail(ratio: number, top: number, bottom: number): number {
  return betainc(bottom / (bottom + top * ratio), bottom / 2, top / 2);
}

/** Half-width of a two-sided interval, in standard errors that have this many degrees of freedom. */
export function studentCritical(level: number, degrees: number): number {
  if (!(degrees > 0)) return NaN;
  if (degrees > 1e6) return criticalValue(level);
  return Math.sinh(findRoot((u) => studentCdf(-Math.sinh(u), degrees) - (1 - level) / 2, 0, 12, 1e-10));
}

/** A symmetric interval from a standard error that has this many degrees of freedom. */
export function studentEstimate(
  value: number,
  stdError: number,
  level: number,
  degrees: number,
): Omit<Estimate, "method"> {
  const halfWidth = studentCritical(level, degrees) * stdError;
  return { value, stdError, low: value - halfWidth, high: value + halfWidth };
}
