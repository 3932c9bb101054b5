// Guides for the fit beyond the last quotes. Left to itself, a spline's tail turns lognormal, and the smile goes flat there.
import { sum } from "../../../numerics/math/statistics.ts";
import type { Slice, Target } from "../forwards/slices.ts";

/** A volatility to aim for where nothing is quoted, and how far from it the fit may stray. */
export interface Guide {
  readonly moneyness: number;
  readonly centre: number;
  readonly unit: number;
}

/** The slope is measured over the outer quotes within this many at-the-money standard deviations of the last, and at least this many. */
const [WINDOW, FEWEST]: readonly number[] = [1, 3];
/** Volatility to this power runs straight in log strike: index puts show between 1 and Lee's 2 for the far wing. */
const POWER: number = 1.3;
/** Total variance rises by no more than this for each unit of log strike. Lee's bound is 2. */
const STEEPEST: number = 1;
/** Guides stand this far apart on the normal scale, out to this score. */
const [SPACING, FURTHEST]: readonly number[] = [0.4, 4.2];
/** The fit may stray by this share of the distance in volatility from the last quote, plus this much. */
const [SLACK, LEAST_SLACK]: readonly number[] = [0.2, 0.005];

/** Weighted least squares: the value at the last quote, and the slope outwards with its standard error. */
function outerLine(outer: readonly Target[], side: number): { value: number; slope: number; error: number } {
  const edge = outer[0].moneyness;
  const points = outer.map(({ moneyness, marketVol, askVol, bidVol }) => ({
    x: side * (moneyness - edge),
    y: marketVol ** POWER,
    weight: 1 / (((askVol - bidVol) / 2 || 0) ** 2 + 0.002 ** 2),
  }));
  const meanOf = (term: (point: (typeof points)[number]) => number): number =>
    sum(points.map((point) => point.weight * term(point))) / sum(points.map(({ weight }) => weight));
  const [x0, y0] = [meanOf(({ x }) => x), meanOf(({ y }) => y)];
  const spread = meanOf(({ x }) => (x - x0) ** 2);
  const slope = meanOf(({ x, y }) => (x - x0) * (y - y0)) / spread;
  const noise = meanOf(({ x, y }) => (y - y0 - slope * (x - x0)) ** 2) / (points.length - 2);
  return { value: y0 - slope * x0, slope, error: Math.sqrt(noise / spread) };
}

/** `side` is −1 for low strikes. A wing that is flat or falls is left to the spline. */
function wingOf({ targets, years }: Slice, side: number): Guide[] {
  const inwards = side < 0 ? targets : targets.toReversed();
  const [edge, root] = [inwards[0].moneyness, Math.sqrt(years)];
  const nearest = targets.reduce((a, b) => (Math.abs(b.moneyness) < Math.abs(a.moneyness) ? b : a));
  const outer = inwards.filter(
    ({ moneyness }, i) => i < FEWEST || Math.abs(moneyness - edge) <= WINDOW * nearest.marketVol * root,
  );
  if (outer.length < FEWEST || side * edge <= 0) return [];
  const { value, slope, error } = outerLine(outer, side);
  if (!(slope > 2 * error && value > 0)) return [];
  const first = value ** (1 / POWER);
  const guides: Guide[] = [];
  for (let [distance, volatility] = [0, first]; guides.length < 10;) {
    const step = SPACING * volatility * root * (1 + guides.length / 3);
    distance += step;
    const bound = Math.sqrt(volatility ** 2 + (STEEPEST * step) / years);
    const previous = (side * edge + distance - step) / volatility;
    volatility = Math.min((value + slope * distance) ** (1 / POWER), bound);
    const depth = (side * edge + distance) / volatility;
    if (depth > FURTHEST * root || depth <= previous) break;
    guides.push({
      moneyness: edge + side * distance,
      centre: volatility,
      unit: LEAST_SLACK + SLACK * (volatility - first),
    });
  }
  return guides;
}

export function wingGuides(slice: Slice): Guide[] {
  return [-1, 1].flatMap((side) => wingOf(slice, side));
}
