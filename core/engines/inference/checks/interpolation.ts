// Rows that were filled in along a straight line, and so hold no noise.
import { median } from "../../../numerics/math/statistics.ts";
import { moveSizes } from "../../../datasets/tick.ts";

export interface Run {
  /** Its first step. */
  readonly first: number;
  readonly length: number;
}

/** Moves are equal if they differ by less than this share of a typical move nearby, which allows for rounding. */
const SLACK: number = 0.05;
/** The steps on each side that set the typical move, and the chance that a move equals the last. */
const REACH: number = 60;
const FEWEST_MOVES: number = 4;
/** The chance of a false alarm at the end, where a forecast starts, and also that of one anywhere else. */
const FALSE_ALARM: number = 1e-4;

/** The latest run of equal moves, other than zero, that is too long for chance. */
export function interpolatedRun(values: Float64Array): Run | undefined {
  const moves = values.subarray(1).map((value, i) => value - values[i]);
  const [sizes, bends] = [moveSizes(values), moveSizes(moves)];
  for (let last = bends.length; last >= FEWEST_MOVES - 1; last -= REACH) {
    const from = Math.max(0, last - REACH);
    const slack = SLACK * median(sizes.subarray(Math.max(0, from - 2 * REACH), last + REACH));
    const isEven = (i: number): boolean => bends[i] <= slack;
    for (let end = last; end > from; end--) {
      let first = end;
      while (first > 0 && isEven(first - 1)) first--;
      if (end - first + 1 < FEWEST_MOVES || values[end + 1] === values[first]) continue;
      const near = [...bends.subarray(Math.max(0, first - REACH), first), ...bends.subarray(end, end + REACH)];
      const repeats = (near.filter((bend) => bend <= slack).length + 1) / (near.length + 2);
      const chance = Math.max(repeats, SLACK) ** (end - first);
      if ((end === bends.length ? 1 : moves.length) * chance < FALSE_ALARM) return { first, length: end - first + 1 };
      end = first + 1;
    }
  }
  return undefined;
}
