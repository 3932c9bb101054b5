// Bass's martingale over one period (Conze and Henry-Labordère 2021): S/F = E[f(X_end) | X_t] for a Brownian X.
// Wherever X starts, f is chosen to give the market's law at the end, so no error in that law is handed on.
// The starts are the fixed point at which E[f(X_end) | X_start] is the price that the period before ended on.
import { clamp, rankOf } from "../../numerics/math/statistics.ts";
import { naturalGrowth } from "./calendar.ts";
import { bisected, lawAfter, refinedLaw, trimmed, type DriverLaw, type Passage } from "./driver-law.ts";
import { cubicIn, pointAt, smoothed, type GridFunction } from "./grid-function.ts";
import type { SplineMap } from "./spline-map.ts";

/** The starts are solved for within this normal score. Beyond it they move as those at its edge do. */
const SOLVED_REACH: number = 5;
/** The drift that may be left, and that which calls for a finer grid, as shares of the growth in the law's spread. */
const TOLERANCE: number = 0.0015;
const POOR_FIT: number = 0.005;
const MOST_ITERATIONS: number = 40;
/** The search ends after this many iterations that fail to take a tenth off the drift. */
const MOST_STALLS: number = 3;
const FINE_GRID: number = 3;
const MOST_STARTS: number = 16_384;
/** The two corrections overshoot together by up to 30%, for errors about as wide as the period's step. */
const DAMPING: number = 0.85;

/** One period of the construction, in the price over the forward. */
export interface Period {
  /** Years. */
  readonly end: number;
  /** The law of X at the end, and the map f. */
  readonly law: DriverLaw;
  /** Where X starts, given where the period before left it. The first period starts at zero. */
  readonly restart?: GridFunction;
  /** The mean of |E[S_end | S_start] − S_start|, which is zero for a martingale. */
  readonly drift: number;
}

/** Half the distance between the quantiles one standard deviation each way. */
export function spreadOf(market: SplineMap): number {
  return (Math.exp(market.logLevel(1)) - Math.exp(market.logLevel(-1))) / 2;
}

export function firstPeriod(market: SplineMap, end: number): Period {
  const origin = Float64Array.of(0);
  return {
    end,
    law: lawAfter(
      origin,
      { masses: Float64Array.of(1), scores: origin },
      { duration: end, market, fineness: FINE_GRID },
    ),
    drift: 0,
  };
}

/** A choice of starts, and what follows from it. */
interface Trial {
  readonly source: DriverLaw;
  readonly starts: Float64Array;
  readonly law: DriverLaw;
  /** E[f(X_end) | X_start]. */
  readonly expected: GridFunction;
  /** Each start's mass times its expected gain. */
  readonly gains: Float64Array;
  readonly drift: number;
}

function solvedRange({ scores }: DriverLaw): [first: number, last: number] {
  return [rankOf(scores, -SOLVED_REACH), rankOf(scores, SOLVED_REACH) - 1];
}

/** Starts further apart than the Gaussian step would leave ripples in the density. */
function isTooCoarse(source: DriverLaw, starts: Float64Array, duration: number): boolean {
  const [first, last] = solvedRange(source);
  let widest = 0;
  for (let j = first; j < last; j++) widest = Math.max(widest, starts[j + 1] - starts[j]);
  return widest ** 2 > duration && 2 * starts.length <= MOST_STARTS;
}

function trialOf(source: DriverLaw, starts: Float64Array, passage: Passage): Trial {
  const { duration } = passage;
  if (isTooCoarse(source, starts, duration)) return trialOf(refinedLaw(source), bisected(starts), passage);
  const law = lawAfter(starts, source, passage);
  const expected = smoothed(law.map, duration);
  const gains = new Float64Array(starts.length);
  let drift = 0;
  for (let j = 0; j < starts.length; j++) {
    const position = (starts[j] - expected.from) / expected.spacing;
    const cell = Math.floor(position);
    gains[j] = source.masses[j] * (cubicIn(expected.values, cell, position - cell) - source.map.values[j]);
    drift += Math.abs(gains[j]);
  }
  return { source, starts, law, expected, gains, drift };
}

/**
 * The factor by which each gap between starts should widen. Over the period an option gains about ½·duration·f′·density,
 * and the market's gains more by the expected gains beyond its strike. The gain goes as the inverse square of the gap.
 */
function wideningOf({ source, starts, law, expected, gains }: Trial, duration: number): Float64Array {
  const factors = new Float64Array(starts.length - 1);
  const middle = rankOf(source.scores, 0);
  const set = (gap: number, shortfall: number): void => {
    const cell = Math.floor(((starts[gap] + starts[gap + 1]) / 2 - expected.from) / expected.spacing);
    const rise = expected.values[cell + 1] - expected.values[cell];
    const gain = (duration * rise * (law.masses[cell] + law.masses[cell + 1])) / (4 * expected.spacing ** 2);
    factors[gap] = gain > 0 ? 1 / Math.sqrt(clamp(1 + (DAMPING * shortfall) / gain, 0.4, 2.5)) : 1;
  };
  for (let gap = 0, beyond = 0; gap < middle; gap++) set(gap, (beyond -= gains[gap]));
  for (let gap = factors.length - 1, beyond = 0; gap >= middle; gap--) set(gap, (beyond += gains[gap + 1]));
  return factors;
}

/**
 * The most that X may move for a unit of normal score, over √t. Where the surface has almost no local variance, X would
 * need no end of room. The bound leaves a drift there instead, which is counted.
 */
function steepest(score: number): number {
  return 5 + 30 / (1 + (score / 2.5) ** 4);
}

/**
 * Moving each start to where the expected price is its own is the usual iteration. It mends errors narrower than the
 * period's step, but wider ones only as fast as heat spreads, so those are mended by widening the gaps.
 */
function improved(trial: Trial, start: number, duration: number): Float64Array {
  const { source, starts, expected } = trial;
  const { scores, map } = source;
  const [first, last] = solvedRange(source);
  const factors = wideningOf(trial, duration);
  const gaps = new Float64Array(factors.length);
  for (let j = first, left = pointAt(expected, map.values[first]); j < last; j++) {
    const right = pointAt(expected, map.values[j + 1]);
    gaps[j] = factors[j] * (DAMPING * Math.max(right - left, 0) + (1 - DAMPING) * (starts[j + 1] - starts[j]));
    left = right;
  }
  gaps.fill(gaps[first], 0, first).fill(gaps[last - 1], last);
  const next = new Float64Array(starts.length);
  for (let j = 0; j < gaps.length; j++)
    next[j + 1] = next[j] + Math.min(gaps[j], steepest(scores[j]) * Math.sqrt(start) * (scores[j + 1] - scores[j]));
  const median = next[rankOf(scores, 0)];
  for (let j = 0; j < next.length; j++) next[j] -= median;
  return next;
}

function settled(source: DriverLaw, starts: Float64Array, passage: Passage, start: number, enough: number): Trial {
  let trial = trialOf(source, starts, passage);
  let best = trial;
  for (let done = 0, stalls = 0; best.drift > enough && done < MOST_ITERATIONS && stalls < MOST_STALLS; done++) {
    trial = trialOf(trial.source, improved(trial, start, passage.duration), passage);
    if (!(trial.drift < 0.9 * best.drift)) stalls++;
    if (trial.drift < best.drift) best = trial;
  }
  return best;
}

/** `market` is the surface's map at `end`. The search starts from a driver that goes on unbroken. */
export function nextPeriod(before: Period, market: SplineMap, end: number): Period {
  const growth = spreadOf(market) * naturalGrowth(before.end, end);
  const enough = TOLERANCE * growth;
  const source = trimmed(before.law);
  const unbroken = source.masses.map((_, j) => source.map.from + j * source.map.spacing);
  const passage = { duration: end - before.end, market, fineness: 1 };
  let best = settled(source, unbroken, passage, before.end, enough);
  // Where the density all but vanishes, the map all but jumps, and only a finer grid can follow it.
  if (best.drift > POOR_FIT * growth) {
    const finer = settled(best.source, best.starts, { ...passage, fineness: FINE_GRID }, before.end, enough);
    if (finer.drift < best.drift) best = finer;
  }
  return { end, law: best.law, restart: { ...best.source.map, values: best.starts }, drift: best.drift };
}
