// Faults that other programs leave in dates. Each is mended only where that plainly makes the dates more regular.
import { DAY, HOUR, MINUTE, startOfDay } from "../../../core/datasets/time.ts";
import { extent } from "../../../core/numerics/math/statistics.ts";
import { countOf } from "../../../core/base/text.ts";
import type { Reading } from "../cells/reading.ts";
import { countOnWeekends, distinctTimes, reversalsIn, unevenStepsIn } from "../tables/regularity.ts";

const FEWEST_BARS: number = 10;

function swapped(time: number): number {
  const date = new Date(time);
  const day = date.getUTCDate();
  return day > 12 ? time : date.setUTCMonth(day - 1, date.getUTCMonth() + 1);
}

/** A spreadsheet in another locale swaps day and month wherever it can, which is up to the 12th, and leaves the rest. */
function withoutSwaps(times: Float64Array, reading: Reading): Float64Array {
  // A swap would leave a gap somewhere.
  if (times.every((time, row) => row === 0 || Math.abs(time - times[row - 1]) <= DAY)) return times;
  const [turns, uneven] = [reversalsIn(times), unevenStepsIn(times)];
  const weekends = countOnWeekends(times);
  const isSound =
    turns + uneven < Math.max(2, times.length / 5000) && (weekends === 0 || weekends > 0.2 * times.length);
  if (isSound) return times;
  const rival = times.map(swapped);
  const count = rival.filter((time, row) => time !== times[row] && !Number.isNaN(time)).length;
  if (count === 0) return times;
  // Rows that were sorted after the swap are in order, but trade on weekends.
  const [before, after] = [
    turns + uneven + weekends,
    (turns > 0 ? reversalsIn(rival) : 0) + unevenStepsIn(rival) + countOnWeekends(rival),
  ];
  const isClear =
    4 * (reversalsIn(rival) + unevenStepsIn(rival)) < turns + uneven || (before > 8 && 4 * after < before);
  if (!isClear) return times;
  reading.note(
    `Day and month were swapped in ${countOf(count, "row")}, where the day is 12 or less, and were put back.`,
  );
  return rival;
}

/** Midnight east of Greenwich, and the opening in Sydney, is the evening before in UTC. The week then seems to run from Sunday to Thursday. */
function asLocalDays(times: Float64Array, reading: Reading): Float64Array {
  const clocks = new Set<number>();
  // A feed may stamp its newest bar with the time of the last trade.
  const [, newest] = extent(times);
  for (const time of times.length > FEWEST_BARS ? times.filter((own) => own !== newest) : times)
    if (!Number.isNaN(time) && clocks.add(time - startOfDay(time) || DAY).size > 2) return times;
  const [earliest, latest] = extent([...clocks]);
  const isMidnight =
    earliest >= (latest > earliest ? 10 : 14) * HOUR && earliest < DAY && earliest % (15 * MINUTE) === 0;
  if (!isMidnight || ![0, HOUR].includes(latest - earliest)) return times;
  const rival = times.map((time) => startOfDay(time + DAY - earliest));
  const startsMonths = rival.every((time) => !(new Date(time).getUTCDate() > 1));
  const followsSummerTime = latest > earliest && earliest >= 22 * HOUR;
  const [before, after] = [countOnWeekends(times), countOnWeekends(rival)];
  const isClear =
    (before > 1 && 10 * after < before) ||
    (followsSummerTime && after <= 1.2 * before) ||
    (startsMonths && times.length > 2);
  if (!isClear || distinctTimes(rival).length < distinctTimes(times).length) return times;
  reading.note("The times are local midnights or mornings written in UTC, and were read as the local dates.");
  return rival;
}

/** Taiwan's market opened on Saturdays until 2000. */
function countOnSundays(times: Float64Array): number {
  return times.filter((time) => new Date(time).getUTCDay() === 0).length;
}

/** 97/06/02 is 2008 in Taiwan, where years count from 1911. The days of the week show that, or else the encoding. */
function asMinguo(times: Float64Array, reading: Reading): Float64Array {
  const { dateOrder, earliestYear, encoding } = reading.choices;
  if (dateOrder !== "year-first" || earliestYear === undefined || times.length < FEWEST_BARS) return times;
  if (encoding !== "big5" && countOnSundays(times) < times.length / 10) return times;
  const rival = times.map((time) => new Date(time).setUTCFullYear(new Date(time).getUTCFullYear() + 11));
  if (countOnSundays(rival) > times.length / 100 || !(extent(times)[1] < Date.UTC(2000, 0))) return times;
  reading.note("Years are taken to count from 1911, as in Taiwan.");
  return rival;
}

export function mendTimes(times: Float64Array, reading: Reading): Float64Array {
  return reading.asked.asWritten ? times : asLocalDays(withoutSwaps(asMinguo(times, reading), reading), reading);
}
