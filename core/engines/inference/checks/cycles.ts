// Whether the mean move follows the clock or the calendar, or echoes the same time a day, a week or a year before.
import { warningsFrom, type Warning } from "../../../base/result.ts";
import type { TimeKind } from "../../../datasets/dataset.ts";
import { moveSizes } from "../../../datasets/tick.ts";
import { DAY } from "../../../datasets/time.ts";
import { median, range, rankOf, sum } from "../../../numerics/math/statistics.ts";
import { chiSquaredTail } from "../../../numerics/special/chi-squared.ts";
import { omittedScores } from "./omitted.ts";

const SIGNIFICANCE: number = 1e-4;
const HARMONICS: number = 3;
/** A cycle is tested once it repeats this often, and matters once it explains this share of the residuals' variance. */
const [FEWEST_CYCLES, LEAST_SHARE]: readonly number[] = [2, 0.008];
/** The last so many steps are enough to show a cycle that matters. */
const MOST_STEPS: number = 50_000;
const LONGEST_ECHO: number = 200;

const CYCLES: readonly { name: string; period: number; remedy: string }[] = [
  { name: "day", period: DAY, remedy: "Resample by day." },
  { name: "week", period: 7 * DAY, remedy: "Resample by week." },
  {
    name: "year",
    period: 365.25 * DAY,
    remedy: 'Try the model "seasonal-ou", type a drift with further harmonics, or use a seasonally adjusted series.',
  },
];

/** `times` and `levels` are those of the steps' ends, after those of the first one's start. */
export function seasonalMeanWarnings(
  all: Float64Array,
  times: Float64Array,
  levels: Float64Array,
  kind: TimeKind,
): Warning[] {
  const residuals = all.subarray(-MOST_STEPS).map((value) => (Number.isFinite(value) ? value : 0));
  const [ends, before] = [times.subarray(-residuals.length), levels.subarray(-residuals.length - 1, -1)];
  if (kind !== "date" && kind !== "moment") return [];
  const [usual, span] = [median(moveSizes(ends)), ends[ends.length - 1] - ends[0]];
  const tested = CYCLES.filter(({ period }) => period > 3 * usual && span >= FEWEST_CYCLES * period);
  const messages = tested.flatMap(({ name, period, remedy }) => {
    const waves = range(1, HARMONICS + 1)
      .filter((count) => period > 2.1 * count * usual)
      .flatMap((count) =>
        [Math.cos, Math.sin].map((wave) => ends.map((time) => wave((2 * Math.PI * count * time) / period))),
      );
    const echo = ends.map((time) => residuals[rankOf(ends, time - period + usual / 2) - 1] ?? 0);
    const found = [waves, period < LONGEST_ECHO * usual ? [echo] : []].some((columns) => {
      const scores = omittedScores(residuals, [before], columns);
      const share = sum(scores.map(({ slope }) => slope ** 2)) / residuals.length;
      return (
        share > LEAST_SHARE &&
        chiSquaredTail(sum(scores.map(({ errors }) => errors ** 2)), scores.length) < SIGNIFICANCE
      );
    });
    return found
      ? `The moves have a pattern that repeats each ${name}, which the model leaves out. That distorts the half-life, the forecast and the value at risk. ${remedy}`
      : [];
  });
  return warningsFrom({ "seasonal-mean": messages.join(" ") });
}
