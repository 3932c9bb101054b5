// The time average of a path's cells, and its standard error.
import { criticalValue } from "../../numerics/math/normal.ts";
import { studentCritical } from "../../numerics/special/student.ts";
import type { LongRunSpec } from "./definition.ts";

/** Batches are as many as this allows, while each lasts `BATCH_MEMORIES` times the function's memory. */
const BATCH_COUNTS: readonly number[] = [100, 50, 25, 10];
const BATCH_MEMORIES: number = 25;
/** A control that follows the function exactly leaves only rounding, of about this many standard deviations. */
const PRECISION: number = 1e-8;

export interface Average {
  readonly value: number;
  readonly stdError: number;
  /** Half-width of the interval in standard errors. */
  readonly critical: number;
  readonly batches: number;
  /** How many times longer a batch is than the function's memory, σ²/(2·variance). */
  readonly memories: number;
}

/** From 0, so that any stretch's sum is a difference. */
export function cumulative(cells: Float64Array): Float64Array {
  const sums = new Float64Array(cells.length + 1);
  cells.forEach((value, i) => (sums[i + 1] = sums[i] + value));
  return sums;
}

export interface Sums {
  readonly times: Float64Array;
  readonly values: Float64Array;
  /** The stationary variance of the function, before any control. */
  readonly spread: number;
}

/** Over the first `end` cells. A given count of batches stands. */
export function batchMeans({ times, values, spread }: Sums, end: number, level: number, given?: number): Average {
  const value = values[end] / times[end];
  const averages = (given === undefined ? BATCH_COUNTS : [given]).map((batches) => {
    let squares = 0;
    for (let batch = 0; batch < batches; batch++) {
      const [from, to] = [Math.floor((batch * end) / batches), Math.floor(((batch + 1) * end) / batches)];
      squares += (values[to] - values[from] - value * (times[to] - times[from])) ** 2;
    }
    const stdError = Math.max(
      Math.sqrt((squares * batches) / (batches - 1)) / times[end],
      PRECISION * Math.sqrt(spread),
    );
    return { value, stdError, batches, memories: spread > 0 ? (2 * spread) / (batches * stdError ** 2) : Infinity };
  });
  const chosen = averages.find(({ memories }) => memories >= BATCH_MEMORIES) ?? averages[averages.length - 1];
  return { ...chosen, critical: studentCritical(level, chosen.batches - 1) };
}

/** Bardou (56): σ² = ∫(running mean − mean)² dt / log(T/t₀), from the cell `first` on. */
function almostSure({ times, values }: Sums, first: number, end: number): number {
  const gap = (i: number): number => (values[i] / times[i] - values[end] / times[end]) ** 2;
  let integral = 0;
  for (let i = first; i < end; i++) integral += ((gap(i) + gap(i + 1)) / 2) * (times[i + 1] - times[i]);
  return Math.sqrt(integral / Math.log(times[end] / times[first]) / times[end]);
}

export function averageOf(sums: Sums, end: number, spec: LongRunSpec, speed: number, batches: number): Average {
  const average = batchMeans(sums, end, spec.level, batches);
  if (spec.variance === "batch-means") return average;
  const first = Math.min(Math.ceil(1 / speed / sums.times[1]), Math.ceil(end / 10));
  return { ...average, stdError: almostSure(sums, first, end), critical: criticalValue(spec.level) };
}
