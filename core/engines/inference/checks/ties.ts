// Whether more moves are zero than rounding to the series' tick would make.
import { countOf, formatPercent } from "../../../base/text.ts";
import { extent, mean } from "../../../numerics/math/statistics.ts";
import { moveSizes } from "../../../datasets/tick.ts";
import { plainCheck, type FitCheck } from "./findings.ts";
import { interpolatedRun, type Run } from "./interpolation.ts";

/** Each stretch has this many moves that are not zero, and its own tick and volatility. */
const STRETCH: number = 30;
/** Ties are too many at this multiple of the expected number, if the excess is also this share of the steps. */
const [MULTIPLE, EXCESS]: readonly number[] = [2, 0.02];

/**
 * From the other moves, with the smallest standing for the tick. A Laplace move, which is as peaked as a market's, has
 * the odds −m·log(1 − 1/m) − 1 of being rounded to zero, where m is the mean size in ticks of those that are not.
 */
function expectedTies(stretch: Float64Array): number {
  const moves = stretch.filter((size) => size > 0);
  const size = Math.max(1, mean(moves) / extent(moves)[0]);
  return Math.min(stretch.length, moves.length * (-size * Math.log1p(-1 / size) - 1)) || 0;
}

/** A run of zero moves is stale from this length, and under this chance. At the end, where a forecast starts, less will do. */
const STALE = { within: { length: 5, chance: 1e-6 }, atEnd: { length: 3, chance: 1e-4 } } as const;

/** Runs that the moves on either side cannot explain by rounding, the latest first. */
function staleRuns(sizes: Float64Array): Run[] {
  const runs: Run[] = [];
  for (let first = 0, end: number; first < sizes.length; first = end + 1) {
    for (end = first; sizes[end] === 0;) end++;
    const [length, isLast] = [end - first, end === sizes.length];
    const least = isLast ? STALE.atEnd : STALE.within;
    if (length < least.length) continue;
    const near = Float64Array.of(
      ...sizes.subarray(Math.max(0, first - STRETCH), first),
      ...sizes.subarray(end, end + STRETCH),
    );
    const moves = near.filter((size) => size > 0).length;
    const ties = Math.max(expectedTies(near), near.length - moves);
    if ((isLast ? 1 : sizes.length) * (ties / (ties + moves)) ** length < least.chance) runs.unshift({ first, length });
  }
  return runs;
}

/** `when` dates the end of a step. */
export function tiesCheck(values: Float64Array, when: (step: number) => string): FitCheck {
  const sizes = moveSizes(values);
  const [run, ...earlier] = staleRuns(sizes);
  const effectOf = ({ first, length }: Run): string =>
    first + length === sizes.length
      ? "It lasts to the end, so a moving volatility, and any forecast from it, starts too low."
      : "It distorts the volatility and the tails.";
  if (run) {
    const others =
      earlier.length > 0 ? ` ${countOf(earlier.length, "earlier run is", "earlier runs are")} like it.` : "";
    return plainCheck("ties", {
      message: `The value stands still for ${countOf(run.length, "step")}, the first ${when(run.first)}, which rounding does not explain.${others} ${effectOf(run)} Remove those rows, or choose a range without them.`,
    });
  }
  const line = interpolatedRun(values);
  if (line) {
    return plainCheck("ties", {
      message: `The value moves along a straight line for ${countOf(line.length, "step")}, the first ${when(line.first)}, as it does where rows were interpolated. ${effectOf(line)} Remove those rows, or choose a range without them.`,
    });
  }
  const ties = sizes.filter((size) => size === 0).length;
  let expected = 0;
  for (let i = 0, first = 0, moves = 0, left = sizes.length - ties; i < sizes.length; i++) {
    if (sizes[i] > 0) [moves, left] = [moves + 1, left - 1];
    if (i < sizes.length - 1 && (moves < STRETCH || left < STRETCH / 2)) continue;
    expected += expectedTies(sizes.subarray(first, i + 1));
    [first, moves] = [i + 1, 0];
  }
  const areMany =
    ties > MULTIPLE * expected && ties - expected > Math.max(EXCESS * sizes.length, 1 + 3 * Math.sqrt(expected));
  const [seen, explained] = [ties, expected].map((count) => formatPercent(count / (count + sizes.length - ties), 2));
  return areMany
    ? plainCheck("ties", {
        message: `${seen} of the moves are zero, where rounding to a tick explains about ${explained}. Stale quotes or filled-in days do this, and they distort the tails and the tests. Remove those rows, or resample to longer steps.`,
      })
    : plainCheck("ties", "No more moves are zero than rounding explains.");
}
