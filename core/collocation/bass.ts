// Bass's martingale between two expiries (Conze and Henry-Labordère 2021): S/F = E[f(X_end) | X_t] for a Brownian X.
// X's law at the start is the fixed point at which both ends have the market's law.
import { normalCdf, normalQuantile } from "../math/normal.ts";
import { clamp, interpolate, linspace, sum } from "../math/statistics.ts";
import { sampled, smoothed, type GridFunction } from "./grid-function.ts";
import type { SplineMap } from "./spline-map.ts";
import type { SplineSurface } from "./spline-surface.ts";

const REACH: number = 6.5;
/** The fixed point is reached when no probability moves by more than this. */
const TOLERANCE: number = 2e-5;

function levelAt(map: SplineMap, score: number): number {
  return Math.exp(map.logLevel(clamp(score, -REACH, REACH)));
}

/** Over a short period X is ∫dS/(σS) with Dupire's σ, which is a good first guess at its distribution function. */
function firstGuess(surface: SplineSurface, start: number, end: number): GridFunction {
  const [map, law] = [surface.mapAt((start + end) / 2), surface.lawOver(start, end)];
  const scores = linspace(-5.5, 5.5, 221);
  const shrink = Math.sqrt((2 * start) / (start + end));
  let position = 0;
  const positions = scores.map(
    (z) =>
      (position += (shrink * (scores[1] - scores[0]) * map.slopeAt(z)) / Math.sqrt(law.localVariance(map.logLevel(z)))),
  );
  const margin = 0.1 * position + REACH * Math.sqrt(end - start);
  const scoreAt = (x: number): number =>
    interpolate([-margin / 3, ...positions, position + margin / 3], [-9, ...scores, 9], x);
  return sampled(-margin, position + margin, (x) => normalCdf(scoreAt(x)));
}

/** One period of the construction, in the price over the forward. */
export interface Period {
  readonly end: number;
  /** The map f at the period's end. */
  readonly map: GridFunction;
  /** The chance that X ends below each point of the map's grid. */
  readonly reached: Float64Array;
  /** The mean distance from the law that is reached to the market's, as a share of the latter's spread. */
  readonly miss: number;
}

function firstPeriod(last: SplineMap, end: number): Period {
  const reach = (REACH + 1) * Math.sqrt(end);
  const overGrid = (f: (score: number) => number): GridFunction => sampled(-reach, reach, (x) => f(x / Math.sqrt(end)));
  return { end, map: overGrid((score) => levelAt(last, score)), reached: overGrid(normalCdf).values, miss: 0 };
}

/**
 * Each period starts from the law that the one before really reached. What a fixed point leaves undone is then made good
 * by the next period, and does not build up.
 */
export function nextPeriod(
  surface: SplineSurface,
  before: Period | undefined,
  end: number,
  mostIterations: number,
): Period {
  const last = surface.mapAt(end);
  if (!before) return firstPeriod(last, end);
  const duration = end - before.end;
  let distribution = firstGuess(surface, before.end, end);
  for (let iteration = 0; ; iteration++) {
    const aimed = smoothed(distribution, duration).values;
    const map = {
      ...distribution,
      values: aimed.map((probability) => levelAt(last, normalQuantile(Math.min(probability, 1)))),
    };
    const previous = distribution.values;
    const values = smoothed(map, duration).values.map((level) => interpolate(before.map.values, before.reached, level));
    distribution = { ...distribution, values };
    if (iteration < mostIterations && values.some((probability, i) => Math.abs(probability - previous[i]) > TOLERANCE))
      continue;
    const reached = smoothed(distribution, duration).values;
    const distance = sum(
      map.values.subarray(1).map((level, i) => (level - map.values[i]) * Math.abs(reached[i] - aimed[i])),
    );
    return { end, map, reached, miss: distance / ((levelAt(last, 1) - levelAt(last, -1)) / 2) };
  }
}
