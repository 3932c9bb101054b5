// Whether today's volatility, from which every forecast starts, rests on one of the last rows.
import { warningsFrom, type Warning } from "../../../base/result.ts";
import { formatNumber, formatPercent } from "../../../base/text.ts";
import { range } from "../../../numerics/math/statistics.ts";
import { typical } from "../../../datasets/clock.ts";
import type { Observations } from "../../../datasets/observations.ts";
import { whenOf } from "../../../datasets/time.ts";
import { withoutRow, type Path } from "../../../datasets/path.ts";
import type { VolatilityFit } from "./fitter.ts";
import { volatilityLikelihood, type VolatilityLikelihood } from "./likelihood.ts";
import { meanVariance } from "./predictive.ts";

const LAST_ROWS: number = 100;
/** A move that lasts is still there without its row, over twice the time, and so changes σ by √2 at most. */
const LEAST_FACTOR: number = 1.5;

/** A last step under this share of the usual one is unfinished, and matters if it changes σ by this factor. */
const [UNFINISHED, NOTICEABLE]: readonly number[] = [2 / 3, 1.1];

/** A row is left out, and the filter is run again at the same values. */
export function lastRowWarnings(fit: VolatilityFit, { times, timeKind }: Observations): Warning[] {
  const { model, path, values, likelihood } = fit;
  if (model.noise.volatility === "constant") return [];
  const last = path.steps.length;
  const varianceAfter = (own: VolatilityLikelihood, { steps }: Path): number =>
    meanVariance(own.passAt(values).filter.varianceAt(steps.length));
  const factorOf = (row: number): number => {
    const rest = withoutRow(path, row);
    return Math.sqrt(varianceAfter(likelihood, path) / varianceAfter(volatilityLikelihood(model, rest), rest));
  };
  const share = path.steps[last - 1] / typical(path.steps);
  const ofLast = share < UNFINISHED ? factorOf(last) : 1;
  if (Math.abs(Math.log(ofLast)) > Math.log(NOTICEABLE)) {
    const message = `The last step spans ${formatPercent(share, 2)} of the usual time, but moves the volatility as a whole step does. Today's volatility, and so the value at risk, is ${formatNumber(ofLast, 3)} times what it would be without it. End the range ${whenOf(times[last - 1], timeKind)}.`;
    return [{ code: "unfinished-step", message }];
  }
  const { sizes } = likelihood.passAt(values).moves;
  const excursion = (row: number): number => Math.abs(sizes[row - 1] - (row < last ? sizes[row] : 0));
  const row = range(Math.max(1, last - LAST_ROWS), last + 1).reduce((a, b) => (excursion(b) > excursion(a) ? b : a));
  const factor = factorOf(row);
  return warningsFrom({
    "recent-spike":
      factor > LEAST_FACTOR &&
      `Today's volatility, and so the value at risk, is ${formatNumber(factor, 2)} times what it would be without the value ${formatNumber(path.values[row])} ${whenOf(times[row], timeKind)}. Check that row.`,
  });
}
