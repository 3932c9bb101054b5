import { rankOf } from "../../numerics/math/statistics.ts";
import type { Rate } from "./options.ts";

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

/** The zero rate to any time. Rate × time is linear between a curve's points, and the end rates hold beyond them. */
export function zeroRateOf(rate: Rate): (years: number) => number {
  if (typeof rate === "number") return () => rate;
  const points = rate.times.map((years, i) => ({ years, discount: Math.exp(-rate.zeroRates[i] * years) }));
  const discount = logLinear(1, points, "discount");
  return (years) => (years > 0 ? -Math.log(discount(years)) / years : rate.zeroRates[0]);
}

/** The forward falls by a `share` of itself on each ex-date, and otherwise grows at a constant rate between the points. */
export function forwardCurve(
  spot: number,
  points: readonly { readonly years: number; readonly forward: number }[],
  dividends: readonly { readonly years: number; readonly share: number }[] = [],
): (years: number) => number {
  const kept = (until: number): number =>
    dividends.reduce((left, { years, share }) => (years <= until ? left * (1 - share) : left), 1);
  const gross = logLinear(
    spot,
    points.map(({ years, forward }) => ({ years, forward: forward / kept(years) })),
    "forward",
  );
  const last = points[points.length - 1];
  // No ex-date is known after the last point, so the average rate from there on is net of the dividends.
  const net = logLinear(spot, [last], "forward");
  return (years) => (years > last.years ? net(years) : gross(years) * kept(years));
}
