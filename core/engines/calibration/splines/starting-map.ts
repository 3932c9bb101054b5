// Knots and first slopes, from where Black's formula puts each quote on the normal scale.
import { clamp, extent, linspace, rankOf } from "../../../numerics/math/statistics.ts";
import type { SplineSurface } from "../../../models/surface/spline-surface.ts";
import type { Slice } from "../forwards/slices.ts";

/** Cells are narrowest within about this distance of the median, where most of the probability is. */
const CROWDED: number = 3;
const WING_CELL: number = 0.6;
const OUTER_KNOT: number = 5.5;
const FURTHEST_KNOT: number = 9;

/** −d₂ of each quote, made to rise. */
function scoresOf({ targets, years }: Slice): number[] {
  let highest = -Infinity;
  return targets.map(({ moneyness, marketVol }) => {
    const w = marketVol * Math.sqrt(years);
    return (highest = Math.max(highest + 1e-9, moneyness / w + w / 2));
  });
}

/** The part of the normal scale that a slice's quotes cover. A skew puts low strikes further out than d₂ says. */
export function quotedRange(slice: Slice): [number, number] {
  const [low, high] = extent(scoresOf(slice)).map((score) => clamp(score, -FURTHEST_KNOT + 2, FURTHEST_KNOT - 1));
  return [Math.min(low - 0.8, -1), Math.max(high + 0.4, 1)];
}

/** Narrow cells over the quotes, and wider ones beyond, where only the calendar and smoothness shape the map. */
export function knotsFor(slices: readonly Slice[], cells: number): number[] {
  const ranges = slices.map(quotedRange);
  const [low, high] = extent(ranges.flat());
  const core = linspace(Math.asinh(low / CROWDED), Math.asinh(high / CROWDED), cells + 1).map(
    (u) => CROWDED * Math.sinh(u),
  );
  const wing = (edge: number, side: number): number[] => {
    const count = Math.max(1, Math.ceil((OUTER_KNOT - side * edge) / WING_CELL));
    return Array.from({ length: count }, (_, i) => edge + side * WING_CELL * (i + 1));
  };
  return [...wing(low, -1).reverse(), ...core, ...wing(high, 1)].map((knot) => Number(knot.toFixed(6)));
}

export function startingSlopes(slice: Slice, knots: readonly number[]): number[] {
  const scores = scoresOf(slice);
  const moneynessAt = (x: number): number => {
    const next = clamp(rankOf(scores, x), 1, scores.length - 1);
    const [left, right] = [slice.targets[Math.max(next - 1, 0)], slice.targets[Math.min(next, scores.length - 1)]];
    const share = left === right ? 0 : clamp((x - scores[next - 1]) / (scores[next] - scores[next - 1]), 0, 1);
    const w = (left.marketVol + share * (right.marketVol - left.marketVol)) * Math.sqrt(slice.years);
    return w * (x - w / 2);
  };
  const level = Math.abs(moneynessAt(0.5) - moneynessAt(-0.5));
  const [low, high] = extent(scores);
  return knots.map((knot) => {
    const x = clamp(knot, Math.min(low + 0.5, 0), Math.max(high - 0.5, 0));
    return clamp(moneynessAt(x + 0.5) - moneynessAt(x - 0.5), level / 3, 20 * level);
  });
}

/** Another day's shape at the same time to expiry, at this day's level. */
export function slopesLike(earlier: SplineSurface, slice: Slice, knots: readonly number[]): number[] {
  const map = earlier.mapAt(slice.years);
  const [level] = startingSlopes(slice, [0]);
  return knots.map((knot) => (map.slopeAt(knot) * level) / (map.logLevel(0.5) - map.logLevel(-0.5)));
}
