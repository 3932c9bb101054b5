// Whether a series forgets its last value, as a column of returns does and one of prices does not.
import { median } from "../numerics/math/statistics.ts";
import { moveSizes } from "./tick.ts";

const FEWEST_VALUES: number = 30;

export const NO_MEMORY: string =
  "Each value has all but forgotten the last, as returns do. If the column holds returns, cumulate them with the option Returns (--returns).";

/** A move over a departure from the centre: √(2(1 − ρ)) at a correlation ρ. Medians keep a bad print out of it. */
export function memoryRatio(values: Float64Array): number {
  const centre = median(values);
  return median(moveSizes(values)) / median(values.map((value) => Math.abs(value - centre)));
}

export function lacksMemory(values: Float64Array): boolean {
  return values.length >= FEWEST_VALUES && memoryRatio(values) > 1;
}
