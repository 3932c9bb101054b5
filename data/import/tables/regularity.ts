// What must be true of times that were read rightly: they run one way, in even steps.
import { inferClock, typical } from "../../../core/datasets/clock.ts";
import { weekdayOf } from "../../../core/datasets/time.ts";
import { sorted } from "../../../core/numerics/math/statistics.ts";

/** How often the times change direction. */
export function reversalsIn(times: Float64Array): number {
  let [rises, falls] = [0, 0];
  for (let i = 1; i < times.length; i++) {
    rises += Number(times[i] > times[i - 1]);
    falls += Number(times[i] < times[i - 1]);
  }
  return Math.min(rises, falls);
}

export function distinctTimes(times: Float64Array): Float64Array {
  if (times.every((time, i) => time > (i === 0 ? -Infinity : times[i - 1]))) return times;
  return sorted(times.filter(Number.isFinite)).filter((time, i, all) => i === 0 || time > all[i - 1]);
}

/** How many steps are not of the usual length. Weekends, holidays and the lengths of months do not count. */
export function unevenStepsIn(times: Float64Array): number {
  const distinct = distinctTimes(times);
  if (distinct.length < 3) return 0;
  const { steps } = inferClock(distinct, "moment");
  const usual = typical(steps);
  return steps.filter((step) => step > 1.5 * usual || step < usual / 1.5).length;
}

/** From 0 to 1, for times that are all readable, in order and evenly spaced. */
export function regularityOf(times: Float64Array): number {
  const read = times.filter(Number.isFinite);
  const even = 1 - unevenStepsIn(read) / Math.max(1, distinctTimes(read).length - 1);
  return (read.length / times.length) * even * (1 - reversalsIn(read) / Math.max(1, read.length));
}

export function countOnWeekends(times: Float64Array): number {
  return times.filter((time) => weekdayOf(time) % 6 === 0).length;
}

/** Daily times that rest on two days of the week, but not on Saturday and Sunday. A wrong year or origin does that. */
export function restsMidweek(times: Float64Array): boolean {
  const days = distinctTimes(times);
  return days.length > 20 && new Set(days.map(weekdayOf)).size === 5 && countOnWeekends(days) > 0;
}
