// What the quotes' total variance does from one expiry to the next, at the money.
import { checkOf, type Check, type Row } from "../../../base/result.ts";
import { formatPercent, listOf } from "../../../base/text.ts";
import { interpolate, median } from "../../../numerics/math/statistics.ts";
import type { Slice } from "../forwards/slices.ts";
import { expiryName } from "../quotes/expiries.ts";

interface Point {
  readonly slice: Slice;
  readonly volatility: number;
  /** σ²T, and how far the spread lets it move. */
  readonly variance: number;
  readonly slack: number;
}

/** A volatility with no spread is taken to be good to this share. */
const NOISE: number = 0.005;
/** An event lies between two expiries at most this far apart, and raises the variance between them by this factor. */
const [LONGEST_EVENT, LEAST_FACTOR]: readonly number[] = [0.13, 1.3];
const NEIGHBOURS: number = 4;

function pointsOf(slices: readonly Slice[]): Point[] {
  return slices.flatMap((slice) => {
    const { targets, years } = slice;
    const places = targets.map(({ moneyness }) => moneyness);
    const volatility = interpolate(
      places,
      targets.map(({ marketVol }) => marketVol),
      0,
    );
    const half =
      interpolate(
        places,
        targets.map(({ bidVol, askVol }) => (askVol - bidVol) / 2),
        0,
      ) || 0;
    const isNear = Math.min(...places.map(Math.abs)) < (volatility * Math.sqrt(years)) / 2;
    return isNear
      ? {
          slice,
          volatility,
          variance: volatility ** 2 * years,
          slack: 2 * volatility * Math.max(half, NOISE * volatility) * years,
        }
      : [];
  });
}

export function calendarCheck(slices: readonly Slice[]): Check[] {
  const points = pointsOf(slices);
  const described = ({ slice, volatility }: Point): string => `${expiryName(slice)} (${formatPercent(volatility)})`;
  const falls = points
    .slice(1)
    .flatMap((later, i) =>
      later.variance + later.slack < points[i].variance - points[i].slack
        ? `from ${described(points[i])} to ${described(later)}`
        : [],
    );
  const found =
    falls.length === 0
      ? "At the money, total variance rises with each expiry, within the spreads."
      : `At the money, total variance falls ${listOf(falls, "and", 4)}.`;
  const remedy =
    "That is calendar arbitrage, so no model can fit both expiries. One may be stale or wrongly dated: leave it out (--exclude).";
  return points.length < 2
    ? []
    : [checkOf("variance-falls", "Variance rises with time", falls.length === 0, found, remedy)];
}

/** Stretches, such as that of an earnings date, that hold more variance than those around them. `move` is its square root. */
export function eventRows(slices: readonly Slice[]): Row[] {
  const points = pointsOf(slices);
  const stretches = points.map((point, i) => {
    const before: Point | undefined = points[i - 1];
    const [years, variance] = [
      point.slice.years - (before?.slice.years ?? 0),
      point.variance - (before?.variance ?? 0),
    ];
    return { before, point, years, variance, rate: variance / years, slack: point.slack + (before?.slack ?? 0) };
  });
  if (stretches.some(({ variance, slack }) => variance < -slack)) return [];
  return stretches.flatMap(({ before, point, years, variance, rate, slack }, i) => {
    const [earlier, later] = [
      stretches.slice(Math.max(0, i - NEIGHBOURS), i),
      stretches.slice(i + 1, i + 1 + NEIGHBOURS),
    ];
    const levels = [earlier, later].flatMap((side) => (side.length > 0 ? median(side.map((own) => own.rate)) : []));
    const usual = Math.max(...levels);
    const extra = variance - usual * years;
    const standsOut =
      earlier.length + later.length > 1 && later.length > 0 && rate > LEAST_FACTOR * usual && extra > 2 * slack;
    if (!standsOut || years > LONGEST_EVENT || !(usual > 0)) return [];
    const ends = { from: before?.slice.expiry ?? null, to: point.slice.expiry, years: point.slice.years };
    return {
      ...ends,
      forwardVol: Math.sqrt(rate),
      usualVol: Math.sqrt(usual),
      extraVariance: extra,
      move: Math.sqrt(extra),
    };
  });
}
