// Whether the largest moves come on a schedule, as those of earnings, payouts and month ends do. The models take them for chance.
import { warningsFrom, type Warning } from "../../../base/result.ts";
import type { TimeKind } from "../../../datasets/dataset.ts";
import { moveSizes } from "../../../datasets/tick.ts";
import { DAY } from "../../../datasets/time.ts";
import { median, quantileOfSorted, sorted, sum } from "../../../numerics/math/statistics.ts";

const SIGNIFICANCE: number = 1e-4;
/** Each of these shares of the residuals in turn counts as large. Those within a week of another are one event. */
const LARGEST: readonly number[] = [0.007, 0.02, 0.06];
const ONE_EVENT: number = 7 * DAY;
/** The least length of the events' mean direction around the cycle: 1 if all fall on one day of it. */
const LEAST_FOCUS: number = 0.3;
const CYCLES: Readonly<Record<string, number>> = { month: (365.25 * DAY) / 12, quarter: (365.25 * DAY) / 4 };

/** Rayleigh's test of the events' places in each cycle. `times` end with those of the residuals' steps. */
export function scheduleWarnings(residuals: Float64Array, times: Float64Array, kind: TimeKind): Warning[] {
  if ((kind !== "date" && kind !== "moment") || !(median(moveSizes(times)) <= 7 * DAY)) return [];
  const sizes = sorted(residuals.filter(Number.isFinite).map(Math.abs));
  const eventSets = LARGEST.map((share) => quantileOfSorted(sizes, 1 - share)).map((least) =>
    times
      .subarray(-residuals.length)
      .filter((_, i) => Math.abs(residuals[i]) > least)
      .filter((time, i, all) => !(time - all[i - 1] < ONE_EVENT)),
  );
  const isFocused = (events: Float64Array, period: number): boolean => {
    const turns = [Math.cos, Math.sin].map((wave) => sum(events.map((time) => wave((2 * Math.PI * time) / period))));
    const focus = Math.hypot(...turns) / events.length;
    return focus > LEAST_FOCUS && Math.exp(-events.length * focus ** 2) < SIGNIFICANCE;
  };
  const cycle = Object.keys(CYCLES).findLast((name) => eventSets.some((events) => isFocused(events, CYCLES[name])));
  return warningsFrom({
    "scheduled-moves":
      cycle &&
      `The largest moves come at the same point of each ${cycle}, as those of earnings, payouts or a period's end do. The model takes them for chance, so the value at risk is far too small just before one, and too large at other times. Allow for those days outside the model, or resample by ${cycle}.`,
  });
}
