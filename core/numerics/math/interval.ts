import { bareEstimate, type Estimate } from "../../base/result.ts";
import { criticalValue } from "./normal.ts";

/** A symmetric interval from a standard error. */
export function normalEstimate(value: number, stdError: number | null, level: number, method: string): Estimate {
  if (stdError === null || !Number.isFinite(stdError)) return bareEstimate(value, "none");
  const halfWidth = criticalValue(level) * stdError;
  return { value, stdError, low: value - halfWidth, high: value + halfWidth, method };
}
