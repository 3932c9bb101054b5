// What the series did at each level, beside what the fitted process would do.
import type { Row } from "../../base/result.ts";
import { criticalValue, normalCdf, normalDensity } from "../../numerics/math/normal.ts";
import { clamp, extent, linspace, mean, rankOf, sum } from "../../numerics/math/statistics.ts";
import type { SkewModel } from "./likelihood.ts";
import { sideChance } from "../../models/skew/process.ts";
import { stepsOf, sumsBelow } from "./scan.ts";
import type { Probe } from "./search.ts";
import { wallPositions, type SkewSeries } from "./series.ts";
import { shapeAt, toLevel, toPosition } from "./shape.ts";

const BINS: number = 48;
const FEWEST_MOVES: number = 10;
const POINTS_PER_BIN: number = 8;

/** Edges of bins of about this width over the series' range. One is the threshold, and on a lattice each holds whole ticks. */
function edgesOf({ values, tick }: SkewSeries, threshold: number, rough: number): Float64Array {
  const [least, greatest] = extent(values);
  const width = tick > 0 ? tick * Math.ceil(rough / tick) : rough;
  const [first, last] = [
    Math.ceil((least - threshold) / width + 0.25),
    Math.floor((greatest - threshold) / width - 0.25),
  ];
  const inner = Array.from({ length: Math.max(0, last - first + 1) }, (_, i) => threshold + (first + i) * width);
  return Float64Array.of(least - tick / 2, ...inner, greatest + tick / 2);
}

function coefficientsAt(
  { shape }: SkewSeries,
  { threshold, sides, pushes, kappa, centre }: SkewModel,
  x: number,
): { drift: number; sigma: number } {
  const side = Number(x > threshold);
  return { drift: pushes[side] - kappa * (x - centre), sigma: sides[side] * shapeAt(shape, x) };
}

function isStationary({ lower, upper }: SkewSeries, { kappa, pushes }: SkewModel): boolean {
  return (
    kappa > 0 ||
    ((lower > -Infinity || (kappa === 0 && pushes[0] > 0)) && (upper < Infinity || (kappa === 0 && pushes[1] < 0)))
  );
}

/** The share of time in each bin, per unit of level. `fitted` is the stationary density within the range, if there is one. */
export function occupationTable(series: SkewSeries, model: SkewModel): Row[] {
  const { values, steps } = series;
  const [least, greatest] = extent(values);
  const edges = edgesOf(series, model.threshold, (greatest - least) / BINS);
  const years = sumsBelow(stepsOf(values, steps), edges, (i) => steps[i]).totals.with(0, 0);
  let potential = 0;
  const logDensities = Array.from(edges.subarray(1), (to, i) =>
    Array.from({ length: POINTS_PER_BIN }, (_, k) => {
      const width = (to - edges[i]) / POINTS_PER_BIN;
      const x = edges[i] + (k + 0.5) * width;
      const { drift, sigma } = coefficientsAt(series, model, x);
      potential += (2 * drift * width) / sigma ** 2;
      return (
        potential -
        (drift * width) / sigma ** 2 +
        Math.log((x > model.threshold ? model.alpha : 1 - model.alpha) / sigma ** 2)
      );
    }),
  );
  const [, peak] = extent(logDensities.flat());
  const heights = logDensities.map((bin) => mean(bin.map((logDensity) => Math.exp(logDensity - peak))));
  const mass = isStationary(series, model) ? sum(heights.map((height, i) => height * (edges[i + 1] - edges[i]))) : NaN;
  return heights.map((height, i) => ({
    from: edges[i],
    to: edges[i + 1],
    observed: (years[i + 1] - years[i]) / years[edges.length] / (edges[i + 1] - edges[i]),
    fitted: height / mass,
  }));
}

/** The chance of a rise from x: ½ + β·Φ(−2|y|/√dt) near the threshold, the like near each wall, and the drift's part. */
function riseChance(series: SkewSeries, model: SkewModel, x: number): number {
  const root = series.stride / series.sigma;
  const nearness = (other: number): number =>
    normalCdf((-2 * Math.abs(toPosition(series.shape, x) - other)) / (model.sides[Number(x > model.threshold)] * root));
  const [{ drift, sigma }, { lower, upper }] = [coefficientsAt(series, model, x), wallPositions(series)];
  const skew = (2 * sideChance(model.alpha, model.sides) - 1) * nearness(toPosition(series.shape, model.threshold));
  return clamp(0.5 + skew + nearness(lower) - nearness(upper) + (normalDensity(0) * drift * root) / sigma, 0, 1);
}

/** The share of the moves from each bin that are rises, with Wilson's interval. Steps that do not move are left out. */
export function upwardTable(series: SkewSeries, model: SkewModel, level: number): Row[] {
  const { values } = series;
  const [least, greatest] = extent(values);
  const edges = edgesOf(series, model.threshold, (greatest - least) / clamp(values.length / 100, 12, BINS));
  const [moves, rises] = [new Float64Array(edges.length), new Float64Array(edges.length)];
  for (let i = 1; i < values.length; i++) {
    const bin = clamp(rankOf(edges, values[i - 1]) - 1, 0, edges.length - 2);
    moves[bin] += Number(values[i] !== values[i - 1]);
    rises[bin] += Number(values[i] > values[i - 1]);
  }
  const square = criticalValue(level) ** 2;
  return Array.from(edges.subarray(1)).flatMap((to, i) => {
    if (moves[i] < FEWEST_MOVES) return [];
    const [share, total] = [rises[i] / moves[i], moves[i] + square];
    const [centre, half] = [
      (rises[i] + square / 2) / total,
      Math.sqrt(square * (moves[i] * share * (1 - share) + square / 4)) / total,
    ];
    const inside = linspace(edges[i], to, 2 * POINTS_PER_BIN + 1).filter((_, k) => k % 2 === 1);
    const fitted = mean(inside.map((x) => riseChance(series, model, x)));
    return [{ level: (edges[i] + to) / 2, moves: moves[i], share, low: centre - half, high: centre + half, fitted }];
  });
}

export function profileTable({ shape }: SkewSeries, profile: readonly Probe[]): Row[] {
  return profile.map(({ position, bias, gain, sides: [below, above] }) => ({
    threshold: toLevel(shape, position),
    alpha: sideChance((1 + bias) / 2, [above, below]),
    logLikelihoodRatio: gain,
  }));
}
