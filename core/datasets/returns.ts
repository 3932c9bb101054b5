// A column of returns, cumulated into an index.
import { refuse } from "../base/errors.ts";
import { formatNumber, formatPercent } from "../base/text.ts";
import { median } from "../numerics/math/statistics.ts";
import { inferClock, typical } from "./clock.ts";
import type { TimeKind } from "./dataset.ts";
import type { Doubt } from "./doubts.ts";
import { lacksMemory } from "./memory.ts";
import { DAY, monthOf, weekdayOf, whenOf } from "./time.ts";

export const returnTitles = {
  decimal: "Decimals (0.01)",
  percent: "Percent (1)",
  "log-decimal": "Logarithmic, in decimals",
  "log-percent": "Logarithmic, in percent",
} as const;

export type Returns = keyof typeof returnTitles;

const BASE: number = 100;
/** No traded price has a yearly volatility outside these, so the returns are then in the other unit. */
const [LEAST_VOLATILITY, MOST_VOLATILITY]: readonly number[] = [0.008, 2.5];
const FEWEST_JUDGED: number = 30;

/** When the first return started: a usual step earlier, and on a weekday if the market trades only then. */
function timeBefore(times: Float64Array, kind: TimeKind): number {
  const [first, { kind: clock }] = [times[0], inferClock(times, kind)];
  const gap = typical(times.subarray(1).map((time, i) => time - times[i]));
  if (clock === "monthly") {
    const month = monthOf(first) - Math.round(gap / (30.4 * DAY));
    const day = Math.min(new Date(first).getUTCDate(), new Date(Date.UTC(0, month + 1 - 12 * 1900, 0)).getUTCDate());
    return Date.UTC(0, month - 12 * 1900, day);
  }
  const isOpen = (time: number): boolean => times.subarray(0, 100).some((each) => weekdayOf(each) === weekdayOf(time));
  let before = first - gap;
  while (clock === "trading-days" && !isOpen(before)) before -= DAY;
  return before;
}

/** The yearly volatility that returns of this size give, from their median. */
export function volatilityOfReturns(returns: Float64Array, step: number): number {
  return median(returns.filter((value) => value !== 0).map(Math.abs)) / 0.6745 / Math.sqrt(step);
}

function unitDoubts(returns: Float64Array, step: number, unit: Returns): Doubt[] {
  const volatility = volatilityOfReturns(returns, step);
  const isPercent = unit.endsWith("percent");
  const other = isPercent ? unit.replace("percent", "decimal") : unit.replace("decimal", "percent");
  const isOff = isPercent ? volatility < LEAST_VOLATILITY : volatility > MOST_VOLATILITY;
  const areLevels = returns.length >= FEWEST_JUDGED && !lacksMemory(returns) && returns.every((value) => value > 0);
  if (unit === "decimal" && Math.abs(median(returns) - 1) < 0.05)
    return [
      {
        code: "returns-unit",
        message:
          "These look like gross returns, around 1, and are read as gains of 100%. Subtract 1 from them in the file.",
      },
    ];
  const message = areLevels
    ? "These returns are all positive and each is close to the last, as levels are. If they are prices or yields, turn Returns off."
    : isOff &&
      `Read this way, the returns have a volatility of about ${formatPercent(volatility, 2)} a year. If that is 100 times off, choose the returns "${other}".`;
  return message ? [{ code: "returns-unit", message }] : [];
}

/** The index is 100 one step before the first return, so every return is a step. */
export function cumulate(
  times: Float64Array,
  given: Float64Array,
  kind: TimeKind,
  unit: Returns,
): { time: Float64Array; values: Float64Array; doubts: Doubt[] } {
  const returns = given.map((value) => (unit.endsWith("percent") ? value / 100 : value));
  const [time, values] = [0, 1].map(() => new Float64Array(times.length + 1));
  time.set(times, 1);
  [time[0], values[0]] = [timeBefore(times, kind), BASE];
  returns.forEach((value, i) => {
    values[i + 1] = values[i] * (unit.startsWith("log") ? Math.exp(value) : 1 + value);
    if (values[i + 1] > 1e-100 && values[i + 1] < 1e100) return;
    const remedy = unit.endsWith("decimal") ? 'If the returns are in percent, choose "percent". ' : "";
    const message = `The return ${formatNumber(given[i])} ${whenOf(times[i], kind)} takes the index ${values[i + 1] > 1 ? "beyond any price" : "to zero or below"}. ${remedy}If it is a code for no value, name it with --missing. If the column holds levels, turn Returns off.`;
    refuse("data.returns", message, "outside-domain");
  });
  return { time, values, doubts: unitDoubts(returns, typical(inferClock(times, kind).steps), unit) };
}
