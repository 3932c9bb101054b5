import { rankOf } from "../../numerics/math/statistics.ts";

/** A curve through `start` at time 0 and each point, with a constant rate between them and the average rate after. */
export function logLinear<Field extends string>(
  start: number,
  points: readonly Readonly<Record<Field | "years", number>>[],
  field: Field,
): (years: number) => number {
  const times = [0, ...points.map(({ years }) => years)];
  const logs = [start, ...points.map((point) => point[field])].map(Math.log);
  return (years) => {
    const next = Math.max(1, rankOf(times, years));
    const [from, to] = next < times.length ? [next - 1, next] : [0, times.length - 1];
    return Math.exp(logs[from] + ((logs[to] - logs[from]) * (years - times[from])) / (times[to] - times[from]));
  };
}
