// Whether the volatility follows the clock or the calendar, which none of the models allows for.
import { warningsFrom, type Warning } from "../../../base/result.ts";
import { formatNumber } from "../../../base/text.ts";
import type { TimeKind } from "../../../datasets/dataset.ts";
import { moveSizes } from "../../../datasets/tick.ts";
import { DAY, HOUR, monthOf, startOfDay, weekdayOf } from "../../../datasets/time.ts";
import { mean, median, sum, variance } from "../../../numerics/math/statistics.ts";
import { fisherTail } from "../../../numerics/special/student.ts";

const SIGNIFICANCE: number = 0.001;
/** A pattern matters once some season's residuals are this many times the size of the rest's, or that much smaller. */
const LEAST_RATIO: number = 1.3;
const FEWEST_VISITS: number = 4;
/** A step over this many times the usual one spans a closure, which has a check of its own. */
const CLOSURE: number = 4;

const WEEKDAYS: readonly string[] = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");
const MONTHS: readonly string[] =
  "January February March April May June July August September October November December".split(" ");

interface Cycle {
  readonly title: string;
  /** It is tested on series whose usual step is no longer than this. */
  readonly longestStep: number;
  /** The same for all times within one visit to a season. */
  readonly visitOf: (time: number) => number;
  readonly seasonOf: (time: number) => string;
  readonly remedy: string;
}

const CYCLES: readonly Cycle[] = [
  {
    title: "the time of day",
    longestStep: 12 * HOUR,
    visitOf: (time) => Math.floor(time / HOUR),
    seasonOf: (time) => `in steps that end in the hour from ${Math.floor((time - startOfDay(time)) / HOUR)}:00`,
    remedy: "Resample by day.",
  },
  {
    title: "the day of the week",
    longestStep: 1.5 * DAY,
    visitOf: startOfDay,
    seasonOf: (time) => `on ${WEEKDAYS[weekdayOf(time)]}s`,
    remedy: "Resample by week.",
  },
  {
    title: "the time of year",
    longestStep: 32 * DAY,
    visitOf: monthOf,
    seasonOf: (time) => `in ${MONTHS[new Date(time).getUTCMonth()]}`,
    remedy: "Type a diffusion with a yearly cycle, such as s * exp(a * cos(2 * pi * t) + b * sin(2 * pi * t)).",
  },
];

/** Each season's visits, and each visit's mean absolute residual. */
function sizesBySeason(cycle: Cycle, residuals: Float64Array, ends: Float64Array): Map<string, number[]> {
  const sizes = new Map<string, number[]>();
  for (let i = 0; i < residuals.length;) {
    const [first, visit] = [i, cycle.visitOf(ends[i])];
    let total = 0;
    for (; i < residuals.length && cycle.visitOf(ends[i]) === visit; i++) total += Math.abs(residuals[i]);
    const [season, size] = [cycle.seasonOf(ends[first]), total / (i - first)];
    if (!sizes.get(season)?.push(size)) sizes.set(season, [size]);
  }
  return new Map([...sizes].filter(([, own]) => own.length >= FEWEST_VISITS));
}

/** Levene's test, on square roots, which are nearly normal. Each visit counts once, so a single storm makes no season. */
function seasonPValue(seasons: readonly number[][]): number {
  const roots = seasons.map((own) => own.map(Math.sqrt));
  const squaresOf = (own: readonly number[]): number => (own.length - 1) * variance(own);
  const [all, within] = [roots.flat(), sum(roots.map(squaresOf))];
  const [between, free] = [seasons.length - 1, all.length - seasons.length];
  return fisherTail((squaresOf(all) - within) / between / (within / free), between, free);
}

/** `times` are those of the steps' ends, after that of the first one's start. */
export function calendarWarnings(all: Float64Array, times: Float64Array, kind: TimeKind): Warning[] {
  if (kind !== "date" && kind !== "moment") return [];
  const gaps = moveSizes(times);
  const usual = median(gaps);
  const isKept = (_: number, i: number): boolean => gaps[i] <= CLOSURE * usual && Number.isFinite(all[i]);
  const [residuals, ends] = [all.filter(isKept), times.subarray(1).filter(isKept)];
  const messages = CYCLES.filter(({ longestStep }) => usual <= longestStep).flatMap((cycle) => {
    const seasons = [...sizesBySeason(cycle, residuals, ends)];
    if (seasons.length < 2 || !(seasonPValue(seasons.map(([, own]) => own)) < SIGNIFICANCE)) return [];
    const sizes = seasons.map(([, own]) => mean(own));
    const ratios = sizes.map((size) => (size * (sizes.length - 1)) / (sum(sizes) - size));
    const ratio = ratios.reduce((a, b) => (Math.abs(Math.log(b)) > Math.abs(Math.log(a)) ? b : a));
    return Math.max(ratio, 1 / ratio) < LEAST_RATIO
      ? []
      : `The volatility follows ${cycle.title}, which the model leaves out: ${seasons[ratios.indexOf(ratio)][0]}, residuals are ${formatNumber(ratio, 2)} times their size at other times. So the value at risk is too small at some times and too large at others. ${cycle.remedy}`;
  });
  return warningsFrom({ "seasonal-volatility": messages.join(" ") });
}
