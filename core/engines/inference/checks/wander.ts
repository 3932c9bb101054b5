// Whether the level that a series reverts to stays put. One that wanders makes every long forecast too narrow.
import { warningsFrom, type Warning } from "../../../base/result.ts";
import { formatNumber, formatPValue } from "../../../base/text.ts";
import { columnDot } from "../../../numerics/math/linear-algebra.ts";
import { normalCdf } from "../../../numerics/math/normal.ts";
import { fadingSums, omittedScores } from "./omitted.ts";
import { recentWindows } from "./recent.ts";

/** The test is conservative: under a fixed level it passes this p-value about 1% of the time. */
const SIGNIFICANCE: number = 0.02;
/** The memory of the slow mean, in half-lives. */
const SLOWER: number = 1.5;
/** The last so many residuals are summed, and must lie this many standard errors from zero: 0.1% on two sides. */
const LEAST_ERRORS: number = 3.29;

/**
 * A one-sided score test, against a pull towards a slow mean of the past departures. `halfLife` is in steps.
 * The error allows for clustered volatility.
 */
export function wanderPValue(residuals: Float64Array, halfLife: number, hasTrend: boolean): number {
  const departures = fadingSums(residuals, 2 ** (-1 / halfLife));
  const fitted = [departures, ...(hasTrend ? [residuals.map((_, i) => i)] : [])];
  const slow = fadingSums(departures, 2 ** (-1 / (SLOWER * halfLife)));
  return normalCdf(-(omittedScores(residuals, fitted, [slow]).at(0)?.errors ?? 0));
}

/** A test over the whole series is weak at its end, where a new level shows as a run of residuals of one sign. */
function recentRun(residuals: Float64Array): { steps: number; errors: number } | undefined {
  return recentWindows(residuals.length)
    .map((steps) => {
      const last = residuals.subarray(-steps);
      const total = last.reduce((sum, residual) => sum + residual, 0);
      return { steps, errors: total / Math.sqrt(Math.max(steps, columnDot(last, last))) };
    })
    .find(({ errors }) => Math.abs(errors) > LEAST_ERRORS);
}

/** `halfLife` is in steps. `isTrendChosen` says that a trend was found by the automatic choice, and not assumed by the user. */
export function wanderWarnings(
  residuals: Float64Array,
  halfLife: number,
  { hasTrend, isTrendChosen }: { hasTrend: boolean; isTrendChosen: boolean },
): Warning[] {
  const pValue = halfLife >= 1 && halfLife < Infinity ? wanderPValue(residuals, halfLife, hasTrend) : 1;
  const run = halfLife < residuals.length / 4 ? recentRun(residuals) : undefined;
  return warningsFrom({
    "recent-level":
      run &&
      `The last ${run.steps} residuals are ${formatNumber(Math.abs(run.errors), 2)} standard errors too ${run.errors > 0 ? "high" : "low"} on average, so the level may have moved. The forecast pulls back to the old one. Fit a recent date range, or compare with a model that does not revert.`,
    "wandering-level":
      pValue < SIGNIFICANCE &&
      `The level that the series reverts to itself wanders or shifts (p-value ${formatPValue(pValue)}). So the half-life mixes a fast and a slow motion, and beyond it the forecast and the value at risk are too narrow. Fit a recent date range, or resample to longer steps.`,
    "extrapolated-trend":
      isTrendChosen &&
      'The forecast carries the fitted trend on. A level that wanders at random often shows such a trend, and one series cannot rule that out, so beyond the half-life the value at risk may be far too small. If you have a reason for the trend, choose the model "trend-ou" yourself. If not, compare with "bm" or "gbm".',
  });
}
