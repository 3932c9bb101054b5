// The law of a Brownian driver on a grid, and the map that turns it into the market's law.
import { normalQuantile } from "../../numerics/math/normal.ts";
import { clamp, interpolate, rankOf, sum } from "../../numerics/math/statistics.ts";
import { BELL_REACH, cubicIn, smoothed, type GridFunction } from "./grid-function.ts";
import type { SplineMap } from "./spline-map.ts";

/** The map is level beyond this normal score, and a law is cut off at the next. */
const MAP_REACH: number = 8;
const LAW_REACH: number = 7;
const NEGLIGIBLE_MEAN: number = 1e-6;
/** The fewest cells to a standard deviation: of the period's Gaussian step, and of the law that it leads to. */
const CELLS_PER_STEP: number = 2.5;
const CELLS_PER_LAW: number = 20;

/** A Gaussian step of the driver, and the law that the price must have after it. */
export interface Passage {
  /** Years, which is the step's variance. */
  readonly duration: number;
  readonly market: SplineMap;
  /** How many times finer than usual the grid is. */
  readonly fineness: number;
}

export interface DriverLaw {
  /** The price over the forward. */
  readonly map: GridFunction;
  /** The density times the spacing, at each point of the map's grid. */
  readonly masses: Float64Array;
  /** Φ⁻¹ of the distribution function there. */
  readonly scores: Float64Array;
}

/** Shares each mass among four points by a cubic B-spline, which keeps its mean and adds spacing²/3 to its variance. */
function deposited(points: Float64Array, masses: Float64Array, spacing: number, margin: number): GridFunction {
  const from = spacing * Math.floor((points[0] - margin) / spacing);
  const values = new Float64Array(Math.ceil((points[points.length - 1] + margin - from) / spacing) + 1);
  for (let j = 0; j < points.length; j++) {
    const position = (points[j] - from) / spacing;
    const cell = Math.floor(position);
    const u = position - cell;
    const v = 1 - u;
    const sixth = masses[j] / 6;
    values[cell - 1] += sixth * v * v * v;
    values[cell] += sixth * (4 - 3 * u * u * (1 + v));
    values[cell + 1] += sixth * (4 - 3 * v * v * (1 + u));
    values[cell + 2] += sixth * u * u * u;
  }
  return { from, spacing, values };
}

/** Each tail is summed from its own end, by the trapezoid rule with Euler and Maclaurin's correction. */
function scoresOf(masses: Float64Array): Float64Array {
  const [last, total] = [masses.length - 1, sum(masses)];
  const scores = new Float64Array(masses.length);
  for (let side = 1; side >= -1; side -= 2) {
    for (let i = side > 0 ? 0 : last, beyond = 0; beyond <= total / 2; beyond += masses[i], i += side) {
      const rise = i === 0 || i === last ? 0 : masses[i + side] - masses[i - side];
      const tail = beyond + masses[i] / 2 - clamp(rise / 24, -0.4 * masses[i], 0.4 * masses[i]);
      scores[i] = side * Math.max(normalQuantile(tail / total), -MAP_REACH);
    }
  }
  return scores;
}

/**
 * The law after a Gaussian step from the ascending `points`, which have the masses and scores of `start`. Its map is
 * the market's quantile at each point's own score, scaled so that the mean on the grid is the forward.
 */
export function lawAfter(
  points: Float64Array,
  start: Pick<DriverLaw, "masses" | "scores">,
  { duration, market, fineness }: Passage,
): DriverLaw {
  const step = Math.sqrt(duration);
  const spread = (interpolate(start.scores, points, 1) - interpolate(start.scores, points, -1)) / 2;
  // The spacing moves by whole steps, so that the grid stands still while a fixed point settles.
  const cells = Math.max(CELLS_PER_STEP, Math.ceil((2 * CELLS_PER_LAW * step) / Math.hypot(spread, step)) / 2);
  const spacing = step / (cells * fineness);
  const before = deposited(points, start.masses, spacing, BELL_REACH * step);
  const { from, values: masses } = smoothed(before, duration - spacing ** 2 / 3);
  const scores = scoresOf(masses);
  const values = new Float64Array(masses.length);
  let mean = 0;
  for (let i = 0; i < values.length; i++) mean += masses[i] * (values[i] = Math.exp(market.logLevel(scores[i])));
  // A wing so heavy that it holds part of the mean beyond the grid must not raise every other price.
  const scale = Math.exp(market.logWeight(LAW_REACH)) < NEGLIGIBLE_MEAN ? sum(masses) / mean : 1;
  for (let i = 0; i < values.length; i++) values[i] *= scale;
  return { map: { from, spacing, values }, masses, scores };
}

/** Without the points that no path reaches. */
export function trimmed({ map, masses, scores }: DriverLaw): DriverLaw {
  const [first, end] = [rankOf(scores, -LAW_REACH), rankOf(scores, LAW_REACH)];
  return {
    map: { from: map.from + first * map.spacing, spacing: map.spacing, values: map.values.subarray(first, end) },
    masses: masses.subarray(first, end),
    scores: scores.subarray(first, end),
  };
}

function withMidpoints(values: Float64Array, midpoint: (cell: number) => number): Float64Array {
  return new Float64Array(2 * values.length - 1).map((_, i) => (i % 2 === 0 ? values[i / 2] : midpoint((i - 1) / 2)));
}

/** Rising values at half the spacing. */
export function bisected(values: Float64Array): Float64Array {
  return withMidpoints(values, (cell) => clamp(cubicIn(values, cell, 0.5), values[cell], values[cell + 1]));
}

/** The same law at half the spacing. */
export function refinedLaw({ map, masses, scores }: DriverLaw): DriverLaw {
  return {
    map: { from: map.from, spacing: map.spacing / 2, values: bisected(map.values) },
    masses: withMidpoints(masses, (cell) => Math.max(cubicIn(masses, cell, 0.5), 0)).map((mass) => mass / 2),
    scores: bisected(scores),
  };
}
