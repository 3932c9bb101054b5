// Whether a series forgets its last value, as a column of returns does and one of prices does not.
import { median } from "../numerics/math/statistics.ts";
import { moveSizes } from "./tick.ts";

const FEWEST_VALUES: number = 30;

export const NO_MEMORY: string =
  "Each value has all but forgotten the last, as returns do. If the column holds returns, cumulate them into prices.";

/** A move is as large as a departure from the centre at a correlation of ½. Medians keep a bad print out of it. */
export function lacksMemory(values: Float64Array): boolean {
  const centre = median(values);
  const departure = median(values.map((value) => Math.abs(value - centre)));
  return values.length >= FEWEST_VALUES && median(moveSizes(values)) > departure;
}
