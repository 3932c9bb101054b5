// Fits every expiry's spline map at once, from smooth to detailed, and then proves that no calendar arbitrage is left.
import { refuse } from "../../../base/errors.ts";
import { minimiseSquares } from "../../../numerics/math/least-squares.ts";
import { clamp, finiteMedian, mean, range } from "../../../numerics/math/statistics.ts";
import { leastGrowthBetween, naturalGrowth } from "../../../models/surface/calendar.ts";
import type { SplineSurface } from "../../../models/surface/spline-surface.ts";
import { barycentric } from "../../../numerics/math/lagrange.ts";
import type { Slice } from "../forwards/slices.ts";
import { SplineProblem, slopesOf, type ErrorScale, type Penalties } from "./spline-problem.ts";
import { wingGuides } from "./wings.ts";
import { knotsFor, slopesLike, startingSlopes } from "./starting-map.ts";

export interface SplineFit {
  readonly knots: number[];
  readonly slopes: number[][];
  readonly converged: boolean;
}

/** The noise assumed of quotes with no spread lies between these, in volatility. */
const LEAST_NOISE: number = 5e-5;
const MOST_NOISE: number = 2e-3;
const MOST_STAGES: number = 10;

/** How far a volatility typically lies from the cubic through its four neighbours. */
function noiseOf(slices: readonly Slice[]): number {
  const misses = slices.flatMap(({ targets }) =>
    targets.slice(2, -2).map((target, i) => {
      const neighbours = [0, 1, 3, 4].map((offset) => targets[i + offset]);
      const curve = barycentric(
        neighbours.map(({ moneyness }) => moneyness),
        neighbours.map(({ marketVol }) => marketVol),
      );
      return Math.abs(curve(target.moneyness) - target.marketVol);
    }),
  );
  const typical = finiteMedian(misses);
  return typical === undefined ? MOST_NOISE / 4 : clamp(2 * typical, LEAST_NOISE, MOST_NOISE);
}

function errorScales(slices: readonly Slice[], hasMarkets: boolean, smoothing: number): ErrorScale[][] {
  // With no smoothing the quotes alone decide, so the wings' guides fade with it.
  const pull = Math.min(1, 0.01 + 4 * smoothing);
  const noise = hasMarkets ? NaN : noiseOf(slices);
  const weights = slices.flatMap(({ targets }) => targets.map(({ weight }) => weight)).filter(Number.isFinite);
  const typicalWeight = weights.length > 0 ? Math.sqrt(mean(weights.map((weight) => weight ** 2))) : 1;
  return slices.map((slice) => [
    ...slice.targets.map(({ moneyness, marketVol, bidVol, askVol, weight }) => {
      const [centre, unit] = hasMarkets
        ? [(bidVol + askVol) / 2, Math.max((askVol - bidVol) / 2, LEAST_NOISE)]
        : [marketVol, noise / (weight / typicalWeight || 1)];
      return { moneyness, centre, unit, isGuide: false };
    }),
    ...wingGuides(slice).map((guide) => ({ ...guide, unit: guide.unit / pull, isGuide: true })),
  ]);
}

/** Without spreads there is no noise to hide in, so a close fit needs more cells. */
function cellCount(slices: readonly Slice[], hasMarkets: boolean, smoothing: number): number {
  if (hasMarkets) return 32;
  if (smoothing >= 0.25)
    return clamp(Math.ceil(1.5 * Math.max(...slices.map(({ targets }) => targets.length))), 20, 32);
  return Math.round(clamp(480 / slices.length, 32, 150));
}

function stagesFor(smoothing: number, hasMarkets: boolean): Penalties[] {
  // The last tenth of the slider falls away faster, to almost no penalty.
  const roughness = 10 ** (4.6 * smoothing - 3) * Math.min(1, 0.05 + 9.5 * smoothing);
  const final = {
    roughness,
    growthFloor: 0.02 + 0.16 * smoothing,
    calendar: 100,
    watched: new Set<number>(),
    spreadEdge: hasMarkets ? 4 : 0,
  };
  const stages: Penalties[] = [];
  for (let early = hasMarkets ? 10 : 3; early > 3 * roughness || stages.length === 0; early /= 15) {
    const [calendar, spreadEdge] = [stages.length === 0 ? 3 : 20, hasMarkets ? 1e-9 : 0];
    stages.push({ ...final, roughness: Math.max(early, roughness), calendar, spreadEdge });
  }
  return [...stages, final];
}

/** How far slice i is from keeping a tenth of the floor's growth over the slice before, at every strike. */
function shortfallOf(
  slices: readonly Slice[],
  knots: readonly number[],
  slopes: readonly number[][],
  i: number,
  floor: number,
): number {
  if (i === 0) return 0;
  const wanted = (floor / 10) * naturalGrowth(slices[i - 1].years, slices[i].years);
  const shortfall = wanted - leastGrowthBetween(knots, slopes[i - 1], slopes[i]);
  if (Number.isNaN(shortfall)) refuseFit();
  return shortfall;
}

/** The last resort: widens each later map by the least factor that restores growth. */
function enforceGrowth(slices: readonly Slice[], knots: readonly number[], slopes: number[][], floor: number): void {
  for (let i = 1; i < slopes.length; i++) {
    for (let attempt = 0; ; attempt++) {
      const shortfall = shortfallOf(slices, knots, slopes, i, floor);
      if (shortfall <= 0) break;
      if (attempt > 100) refuseFit();
      const factor = 1 + Math.min(1, 1.1 * shortfall + 1e-7);
      slopes[i] = slopes[i].map((slope) => slope * factor);
    }
  }
}

function refuseFit(): never {
  const message =
    "No arbitrage-free surface could be fitted to these quotes. Check the units of the prices or volatilities, the spot and the valuation date, or raise the smoothing.";
  refuse("smoothing", message, "not-converged");
}

export function fitSplines(
  slices: readonly Slice[],
  smoothing: number,
  progress: (fraction: number) => void,
  earlier?: SplineSurface,
): SplineFit {
  const hasMarkets = Number.isFinite(slices[0].targets[0].askVol);
  const knots = knotsFor(slices, cellCount(slices, hasMarkets, smoothing));
  const scales = errorScales(slices, hasMarkets, smoothing);
  // From the day before, the search needs only its last stages.
  const stages = stagesFor(smoothing, hasMarkets).slice(earlier ? -2 : 0);
  const split = (point: readonly number[]): number[][] => slices.map((_, i) => slopesOf(point, i, knots.length));
  let point = slices.flatMap((slice) =>
    (earlier ? slopesLike(earlier, slice, knots) : startingSlopes(slice, knots)).map(Math.log),
  );
  let converged = false;
  for (let stage = 0; stage < stages.length; stage++) {
    const penalties = stages[stage];
    const isLate = penalties.calendar >= 100;
    const onIteration = (iteration: number): void =>
      progress((stage + iteration / (iteration + 8)) / (stages.length + 0.5));
    const stopping = isLate
      ? {
          mostIterations: 300,
          tolerance: hasMarkets || smoothing >= 0.25 ? 1e-2 : 2e-3,
          largestSum: hasMarkets ? scales.flat().length : Infinity,
          onIteration,
        }
      : { mostIterations: 12, tolerance: 0.05, onIteration };
    const optimum = minimiseSquares(new SplineProblem(slices, scales, knots, penalties, point), point, stopping);
    if (!Number.isFinite(optimum.value)) refuseFit();
    ({ point, converged } = optimum);
    if (!isLate || stages.length >= MOST_STAGES) continue;
    const slopes = split(point);
    const failing = range(0, slices.length).filter(
      (i) => shortfallOf(slices, knots, slopes, i, penalties.growthFloor) > 0,
    );
    if (failing.length === 0) return { knots, slopes, converged };
    const watched = new Set([...penalties.watched, ...failing]);
    stages.push({ ...penalties, calendar: 3 * penalties.calendar, watched });
  }
  const slopes = split(point);
  enforceGrowth(slices, knots, slopes, stages[0].growthFloor);
  return { knots, slopes, converged };
}
