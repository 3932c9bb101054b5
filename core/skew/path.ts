import { typical } from "../datasets/clock.ts";
import type { Observations } from "../datasets/observations.ts";
import { DriftlabError } from "../errors.ts";
import { extent, sum } from "../math/statistics.ts";
import { formatNumber } from "../text.ts";
import type { SkewPath } from "./process.ts";
import type { SkewSpec } from "./spec.ts";

/** The likelihood ignores the walls, which is safe for a threshold this many strides from them. */
export const WALL_CLEARANCE: number = 3;

/** The smallest move, if nearly every move is a multiple of it and it is over a hundredth of a stride. */
function tickOf(values: Float64Array, stride: number): number {
  const moves = values.subarray(1, 20_001).map((value, i) => Math.abs(value - values[i]));
  const [smallest] = extent(moves.filter((move) => move > 1e-6 * stride));
  const tick = Number(smallest.toPrecision(6));
  const onLattice = moves.filter((move) => Math.abs(move / tick - Math.round(move / tick)) < 0.01);
  return tick > stride / 100 && onLattice.length > 0.99 * moves.length ? tick : 0;
}

export function skewPathOf({ values, clock }: Observations, spec: SkewSpec): SkewPath & { sigma: number } {
  const [least, greatest] = extent(values);
  const { lower = least, upper = greatest, threshold } = spec;
  if (lower > least || upper < greatest) {
    const message = `The series runs from ${formatNumber(least)} to ${formatNumber(greatest)}, beyond the walls ${formatNumber(lower)} and ${formatNumber(upper)}. Widen them, leave them out, or choose another date range.`;
    throw new DriftlabError("outside-walls", message, { field: lower > least ? "lower" : "upper" });
  }
  if (threshold !== undefined && !(threshold > least && threshold < greatest)) {
    const message = `The series never crosses the threshold ${formatNumber(threshold)}. Choose one between ${formatNumber(least)} and ${formatNumber(greatest)}, or leave it out.`;
    throw new DriftlabError("bad-option", message, { field: "threshold" });
  }
  const squares = clock.steps.map((_, i) => (values[i + 1] - values[i]) ** 2);
  const sigma = spec.sigma ?? Math.sqrt(sum(squares) / sum(clock.steps));
  const variances = clock.steps.map((dt) => sigma ** 2 * dt);
  const stride = Math.sqrt(typical(variances));
  if (upper - lower <= (2 * WALL_CLEARANCE + 1) * stride) {
    const message = `A typical step of ${formatNumber(stride, 3)} is too large against the range of ${formatNumber(upper - lower, 3)} to tell a threshold from the walls. Use more frequent or more observations${spec.sigma ? ", or check sigma" : ""}.`;
    throw new DriftlabError("steps-too-coarse", message, { field: spec.sigma ? "sigma" : "data.column" });
  }
  return { values, variances, stride, lower, upper, sigma, tick: tickOf(values, stride) };
}

export function crossings(values: Float64Array, level: number): number {
  let count = 0;
  for (let i = 1; i < values.length; i++) count += Number(values[i] >= level !== values[i - 1] >= level);
  return count;
}
