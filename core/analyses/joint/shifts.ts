// Series whose times are offset, as by a time zone, move together at a lag and not at the same time.
import { countOf, formatNumber } from "../../base/text.ts";
import type { Doubt } from "../../datasets/doubts.ts";
import { columnDot } from "../../numerics/math/linear-algebra.ts";
import { median, range } from "../../numerics/math/statistics.ts";
import type { Member } from "./align.ts";

/** Hourly series may be a whole time zone apart. */
const [MOST_STEPS, MOST_INTRADAY, LAST_MOVES]: readonly number[] = [2, 14, 5000];
/** A lagged correlation must be this many standard errors, this large, and twice that at no lag. */
const [LEAST_ERRORS, LEAST_CORRELATION]: readonly number[] = [4.5, 0.35];

/** The moves' signs about their median, which no single move can sway. sin(π/2 × their mean product) is a normal correlation. */
function signsOf({ values }: Member): Float64Array {
  const moves = values
    .subarray(1)
    .map((value, i) => value - values[i])
    .slice(-LAST_MOVES);
  const centre = median(moves);
  return moves.map((move) => Math.sign(move - centre));
}

export function shiftDoubts(members: readonly Member[]): Doubt[] {
  const signs = members.map(signsOf);
  const [count, reach] = [signs[0].length, members[0].clock.kind === "intraday" ? MOST_INTRADAY : MOST_STEPS];
  const agreement = (i: number, j: number, lag: number): number =>
    columnDot(signs[i].subarray(0, count - lag), signs[j].subarray(lag)) / (count - lag);
  const correlation = (share: number): number => Math.sin((Math.PI / 2) * share);
  for (const i of signs.keys())
    for (const j of signs.keys()) {
      const shares = range(0, i === j ? 1 : reach + 1).map((lag) => agreement(i, j, lag));
      const lag = shares.map(Math.abs).indexOf(Math.max(...shares.map(Math.abs)));
      const [best, own] = [correlation(shares[lag]), correlation(shares[0])];
      if (
        Math.abs(best) < Math.max(LEAST_CORRELATION, 2 * Math.abs(own)) ||
        Math.abs(shares[lag]) * Math.sqrt(count) < LEAST_ERRORS
      )
        continue;
      const message = `${members[i].name} moves with ${members[j].name} ${countOf(lag, "step")} later (correlation ${formatNumber(best, 2)}), and far less at the same time (${formatNumber(own, 2)}). Their times may be in different zones, or mark the start of a period in one and its end in the other. Put both on one clock, or resample to longer steps.`;
      return [{ code: "shifted-times", message }];
    }
  return [];
}
