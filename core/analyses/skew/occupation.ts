// Bardou and Martinez's estimators, which use only the time spent in each band (Bardou 2005, chapter 4). With
// m = 1/σ², the stationary density is proportional to α·m above the threshold and (1 − α)·m below it.
import type { Estimate, Row } from "../../base/result.ts";
import { criticalValue } from "../../numerics/math/normal.ts";
import { clamp, extent, linspace } from "../../numerics/math/statistics.ts";
import { ALPHA_BOUNDS, logitEstimate } from "./likelihood.ts";
import type { Sides } from "../../models/skew/process.ts";
import { stepsOf, sumsBelow } from "./scan.ts";
import { joined } from "./search.ts";
import type { SkewSeries } from "./series.ts";
import { shapeAt } from "./shape.ts";

const CELLS: number = 400;
/** The cells at each wall that the contrast does not try. */
const MARGIN: number = 20;

/** At each edge of the cells between the walls: the years spent at or below it, and ∫m up to it but for σ±. */
interface Bands {
  readonly edges: Float64Array;
  readonly years: Float64Array;
  readonly masses: Float64Array;
}

function bandsOf({ values, steps, shape }: SkewSeries, edges: Float64Array): Bands {
  const years = sumsBelow(stepsOf(values, steps), edges, (i) => steps[i])
    .totals.subarray(0, -1)
    .with(0, 0);
  let mass = 0;
  const masses = edges.map((edge, i) =>
    i === 0 ? 0 : (mass += (edge - edges[i - 1]) / shapeAt(shape, (edge + edges[i - 1]) / 2) ** 2),
  );
  return { edges, years, masses };
}

/** Three edges, by index. */
type Split = readonly [from: number, at: number, to: number];

/** The odds of α̂ = PL / (PL + (1 − P)R), for the share P of time above `at`, and the masses L below it and R above. */
function oddsOf({ years, masses }: Bands, [from, at, to]: Split): number {
  return (
    ((years[to] - years[at]) * (masses[at] - masses[from])) / ((years[at] - years[from]) * (masses[to] - masses[at]))
  );
}

const chanceOf = (odds: number): number => 1 / (1 + 1 / odds);

/** The covariances of the splits' log odds, (4/T)∫F₁F₂/(σ²p), under the process with this threshold and α. */
function logOddsCovariance(
  { edges, years, masses }: Bands,
  at: number,
  alpha: number,
  sides: Sides,
  splits: readonly Split[],
): number[][] {
  const weights = [1 - alpha, alpha];
  const lawBelow = masses.map(
    (mass) =>
      (weights[0] * Math.min(mass, masses[at])) / sides[0] ** 2 +
      (weights[1] * Math.max(mass - masses[at], 0)) / sides[1] ** 2,
  );
  // F rises from 0 to 1 as the law below the split is passed, and falls back over the law above it.
  const tents = splits.map(([from, middle, to]) =>
    lawBelow.map((below, i) =>
      Math.max(
        0,
        i < middle
          ? (below - lawBelow[from]) / (lawBelow[middle] - lawBelow[from])
          : (lawBelow[to] - below) / (lawBelow[to] - lawBelow[middle]),
      ),
    ),
  );
  const integral = (f: Float64Array, g: Float64Array): number => {
    let total = 0;
    for (let i = 0; i < CELLS; i++)
      total += ((f[i] + f[i + 1]) * (g[i] + g[i + 1]) * (edges[i + 1] - edges[i])) / weights[Number(i >= at)];
    return (total * lawBelow[CELLS]) / years[CELLS];
  };
  return tents.map((f) => tents.map((g) => integral(f, g)));
}

function alphaAt(bands: Bands, at: number, [below, above]: Sides): number {
  return clamp(chanceOf(oddsOf(bands, [0, at, CELLS]) * (above / below) ** 2), ...ALPHA_BOUNDS);
}

export function occupationAlpha(series: SkewSeries, threshold: number, sides: Sides, level: number): Estimate {
  const at = CELLS / 2;
  const bands = bandsOf(
    series,
    Float64Array.of(
      ...linspace(series.lower, threshold, at + 1),
      ...linspace(threshold, series.upper, at + 1).slice(1),
    ),
  );
  const alpha = alphaAt(bands, at, sides);
  const [[variance]] = logOddsCovariance(bands, at, alpha, sides, [[0, at, CELLS]]);
  return logitEstimate(alpha, alpha * (1 - alpha) * Math.sqrt(variance), level);
}

export interface ContrastFit {
  readonly threshold: number;
  /** The thresholds at which the contrast cannot be told from zero. */
  readonly set: [from: number, to: number][];
  readonly alpha: Estimate;
  readonly table: Row[];
}

/**
 * Split at the true threshold, neither side shows skew about its own middle, so the two agree. α's interval holds every
 * value that passes, together with some threshold, a test of the contrast and of the occupation estimate there.
 * Undefined if the series fills too little of the space between the walls.
 */
export function fitContrast(series: SkewSeries, sides: Sides, level: number): ContrastFit | undefined {
  const bands = bandsOf(series, Float64Array.from(linspace(series.lower, series.upper, CELLS + 1)));
  const limit = criticalValue(level) ** 2;
  const points = Array.from({ length: CELLS - 2 * MARGIN + 1 }, (_, i) => i + MARGIN).flatMap((at) => {
    const halves: Split[] = [
      [at, Math.round((at + CELLS) / 2), CELLS],
      [0, Math.round(at / 2), at],
    ];
    const [upper, lower] = halves.map((half) => chanceOf(oddsOf(bands, half)));
    if (Number.isNaN(upper - lower)) return [];
    const alpha = alphaAt(bands, at, sides);
    const [[ofUpper, , withUpper], [, ofLower, withLower], [, , ofWhole]] = logOddsCovariance(bands, at, alpha, sides, [
      ...halves,
      [0, at, CELLS],
    ]);
    // Near ½, a chance moves a quarter as far as its log odds.
    const [gap, variance, shared] = [4 * (upper - lower), ofUpper + ofLower, withUpper - withLower];
    const centre = Math.log(alpha / (1 - alpha)) - (shared * gap) / variance;
    return [
      {
        at,
        alpha,
        contrast: Math.abs(upper - lower),
        misfit: gap ** 2 / variance,
        centre,
        rest: ofWhole - shared ** 2 / variance,
        variance,
      },
    ];
  });
  if (points.length === 0) return undefined;
  const best = points.reduce((least, point) => (point.contrast < least.contrast ? point : least));
  const kept = points.filter(({ misfit }) => misfit - best.misfit <= limit);
  const ends = kept.flatMap(({ misfit, centre, rest }) =>
    [-1, 1].map((side) => chanceOf(Math.exp(centre + side * Math.sqrt((limit - misfit + best.misfit) * rest)))),
  );
  const [low, high] = extent([best.alpha, ...ends]).map((end) => clamp(end, ...ALPHA_BOUNDS));
  const { edges } = bands;
  return {
    threshold: edges[best.at],
    set: joined(kept.map(({ at }) => ({ from: (edges[at - 1] + edges[at]) / 2, to: (edges[at] + edges[at + 1]) / 2 }))),
    alpha: { value: best.alpha, stdError: (high - low) / (2 * criticalValue(level)), low, high, method: "inversion" },
    table: points.map(({ at, contrast, alpha, variance }) => ({
      threshold: edges[at],
      contrast,
      alpha,
      bound: Math.sqrt(limit * variance) / 4,
    })),
  };
}
