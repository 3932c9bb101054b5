// Turns the times of observations into steps in years.
import { clamp, extent, median, sum } from "../numerics/math/statistics.ts";
import { formatNumber } from "../base/text.ts";
import type { TimeKind } from "./dataset.ts";
import type { Doubt } from "./doubts.ts";
import { DAY, HOUR, MINUTE, YEAR, monthOf, startOfDay, weekdayOf } from "./time.ts";

export interface Clock {
  readonly kind: "trading-days" | "calendar" | "monthly" | "intraday" | "elapsed" | "assumed" | "given";
  /** Years from each observation to the next. */
  readonly steps: Float64Array;
  /** The convention, in a sentence. */
  readonly description: string;
}

const TRADING_DAYS: number = 252;
/** Up to this many skipped trading days in a daily stretch are market holidays, not a gap. */
const LONGEST_HOLIDAY: number = 2;
/** No market has holidays on this share of its days. A short series may, up to this number. */
const [MOST_HOLIDAYS, FEWEST_SKIPS]: readonly number[] = [0.1, 12];

function differences(times: Float64Array, between: (from: number, to: number) => number): Float64Array {
  const steps = new Float64Array(Math.max(times.length - 1, 0));
  for (let i = 0; i < steps.length; i++) steps[i] = between(times[i], times[i + 1]);
  return steps;
}

/** The median of at most a few thousand evenly spread values. */
export function typical(values: Float64Array): number {
  const stride = Math.ceil(values.length / 4001) | 1;
  return median(Float64Array.from({ length: Math.ceil(values.length / stride) }, (_, i) => values[i * stride]));
}

/** The step, where all are equal but for rounding. */
export function commonStep(steps: Float64Array): number | undefined {
  const [shortest, longest] = extent(steps);
  return longest - shortest <= 1e-9 * longest ? steps[0] : undefined;
}

export function equalSteps(count: number, dt: number): Clock {
  const perYear = 1 / dt;
  const size =
    perYear > 1 && Math.abs(perYear - Math.round(perYear)) < 1e-9 ? `1/${Math.round(perYear)}` : formatNumber(dt);
  return { kind: "given", steps: new Float64Array(count - 1).fill(dt), description: `Equal steps of ${size} year.` };
}

/** `times` ascend strictly. The convention follows from the first `seen` alone, and no later step depends on those after it. */
export function inferClock(times: Float64Array, kind: TimeKind, seen: number = times.length): Clock {
  if (kind === "index") {
    const description = "No time column: each row is taken as one trading day, 1/252 year.";
    return { kind: "assumed", steps: differences(times, (a, b) => (b - a) / TRADING_DAYS), description };
  }
  const gaps = differences(times, (from, to) => to - from);
  const [known, usual] = [times.subarray(0, seen), typical(gaps.subarray(0, seen - 1))];
  if (kind === "elapsed") {
    const description = `The time column is taken as years; a typical step is ${formatNumber(usual)}.`;
    return { kind: "elapsed", steps: gaps, description };
  }
  if (usual < 20 * HOUR) return intradayClock(known, gaps, usual);
  const months = usual >= 27 * DAY ? differences(times, (a, b) => Math.round((12 * (b - a)) / (365.25 * DAY))) : null;
  // The last month may have only just begun.
  const isNextMonth = (time: number, i: number): boolean =>
    i === 0 || (monthOf(time) > monthOf(times[i - 1]) && (months?.[i - 1] !== 0 || (i > 2 && i === seen - 1)));
  if (months && known.every(isNextMonth)) {
    const name =
      { 1: "Monthly", 3: "Quarterly", 12: "Yearly" }[typical(months.subarray(0, seen - 1))] ?? "Months apart";
    const steps = months.map((count, i) => count / 12 || gaps[i] / YEAR);
    return { kind: "monthly", steps, description: `${name}: a month is 1/12 year.` };
  }
  const open = openWeekdays(known);
  if (usual <= 4 * DAY && open.includes(false)) return tradingClock(times, open, seen);
  const name = usual === 7 * DAY ? "Weekly, in calendar time" : "Calendar time";
  return { kind: "calendar", steps: gaps.map((gap) => gap / YEAR), description: `${name}: a day is 1/365 year.` };
}

/** Which days of the week the market trades, Sunday first. */
function openWeekdays(times: Float64Array): boolean[] {
  const counts = new Array<number>(7).fill(0);
  for (const time of times) counts[weekdayOf(time)]++;
  const open = counts.map((count) => count > Math.max(...counts) / 4);
  if (!open[0] && !open[6]) return [false, true, true, true, true, true, false];
  return times.length < 14 ? open.fill(true) : open;
}

function tradingClock(times: Float64Array, open: readonly boolean[], seen: number): Clock {
  const perWeek = open.filter(Boolean).length;
  const days = differences(times, (from, to) => {
    const span = Math.round((startOfDay(to) - startOfDay(from)) / DAY);
    let count = Math.floor(span / 7) * perWeek;
    for (let day = 1; day <= span % 7; day++) count += Number(open[(weekdayOf(from) + day) % 7]);
    return Math.max(count, 1);
  });
  const perYear = Math.round((TRADING_DAYS * perWeek) / 5);
  const skips = days.subarray(0, seen - 1).filter((count) => count > 1 && count <= LONGEST_HOLIDAY + 1).length;
  const isThin = skips > Math.max(FEWEST_SKIPS, MOST_HOLIDAYS * seen);
  const isHoliday = (count: number, i: number): boolean =>
    !isThin &&
    count <= LONGEST_HOLIDAY + 1 &&
    median(days.subarray(Math.max(0, i - 7), clamp(seen - 1, i + 1, i + 8))) === 1;
  return {
    kind: "trading-days",
    steps: days.map((count, i) => (count === 1 || isHoliday(count, i) ? 1 : count) / perYear),
    description: `Trading days: each is 1/${perYear} year. ${isThin ? "Weekends take no time. Too many days are skipped to be holidays, so they count in full." : "Weekends and holidays take no time; longer gaps count in full."}`,
  };
}

/** A thin market leaves long gaps too, but at any hour, and it trades on Saturday afternoons. */
function neverCloses(times: Float64Array): boolean {
  const hours = new Set(times.map((time) => Math.floor((time - startOfDay(time)) / HOUR)));
  const onSaturdays = times.filter((time) => weekdayOf(time) === 6 && time - startOfDay(time) > 12 * HOUR).length;
  return hours.size === 24 && onSaturdays > times.length / 50;
}

/** One for each date, but for a stub, such as Sunday evening, that runs across midnight into a fuller day. */
function sessionCount(times: Float64Array, isClosure: (gap: number) => boolean): number {
  const starts = [...times.keys()].filter((i) => i === 0 || startOfDay(times[i]) > times[i - 1]);
  const counts = starts.map((start, day) => (starts[day + 1] ?? times.length) - start);
  const isJoined = (day: number): boolean =>
    day > 0 && day < starts.length && !isClosure(times[starts[day]] - times[starts[day] - 1]);
  const least = median(counts) / 2;
  return counts.filter((count, day) => count >= least || isJoined(day) === isJoined(day + 1)).length;
}

/** `gaps` may run on beyond the `times` that set the convention. */
function intradayClock(times: Float64Array, gaps: Float64Array, usual: number): Clock {
  const [unit, name] = usual >= HOUR ? [HOUR, "hour"] : usual >= MINUTE ? [MINUTE, "minute"] : [1000, "second"];
  const bars = `Intraday, ${formatNumber(usual / unit, 3)}-${name} steps`;
  const isClosure = (gap: number): boolean => gap > Math.max(4 * HOUR, 3 * usual);
  const known = gaps.subarray(0, times.length - 1);
  const closures = known.filter(isClosure).length;
  if (closures === 0 || neverCloses(times) || closures < sum(known) / (8 * DAY) - 1) {
    const description = `${bars}, in calendar time: a day is 1/365 year.`;
    return { kind: "intraday", steps: gaps.map((gap) => gap / YEAR), description };
  }
  const trading = gaps.map((gap) => (isClosure(gap) ? usual : gap));
  const session = (sum(trading.subarray(0, known.length)) + usual) / sessionCount(times, isClosure);
  return {
    kind: "intraday",
    steps: trading.map((gap) => gap / session / TRADING_DAYS),
    description: `${bars}, in trading time: a session is 1/252 year, and a closed market counts as one step.`,
  };
}

/** Part of one day does not show whether the market closes, and that changes a volatility by a factor of about 2. */
export function sessionDoubts(times: Float64Array, { kind, steps }: Clock): Doubt[] {
  const span = times[times.length - 1] - times[0];
  if (kind !== "intraday" || span >= 20 * HOUR) return [];
  const usual = typical(steps) * YEAR;
  const session = span > 3 * HOUR ? span + usual : 6.5 * HOUR;
  const message = `The series lies within one day, so a session cannot be told from a market that trades round the clock, which is assumed. For sessions of ${formatNumber(session / HOUR, 3)} hours on 252 days, set the step (--dt) to 1/${Math.round((TRADING_DAYS * session) / usual)}. To keep this reading, set it to 1/${Math.round(YEAR / usual)}.`;
  return [{ code: "one-session", message }];
}
