// The diffusion (Florens-Zmirou 1993) and the drift at each level, with no model: kernel means of Δx²/dt and Δx/dt.
// Steps are binned first, so the time is linear in their number.
import type { Row } from "../../../base/result.ts";
import { criticalValue } from "../../../numerics/math/normal.ts";
import { extent, linspace, mean, sum } from "../../../numerics/math/statistics.ts";
import type { Path, Scales } from "../../../datasets/path.ts";
import type { Diffusion } from "../../../models/parts/model.ts";
import type { Fit } from "../fit/fit.ts";
import type { Coefficient } from "../../../models/diffusions/coefficient.ts";
import { structureOf } from "./structure.ts";

const BINS: number = 400;
/** Runs of neighbouring steps are dealt out to the folds, so that clustered volatility cannot vouch for itself. */
const [FOLDS, RUNS]: readonly number[] = [5, 25];
const POINTS: number = 80;
const BANDWIDTHS: number = 14;
/** A level is left out if it has fewer effective observations, or under a hundredth of the weight of the busiest. */
const FEWEST_NEARBY: number = 15;

/** For each bin, over its steps with weight w and response y: Σw, Σwx, Σwy, Σw², Σw²y and Σw²y². */
type Bins = readonly Float64Array[];

function binned({ values, steps }: Path, { least, greatest }: Scales, part: "drift" | "diffusion"): Bins[] {
  const folds = Array.from({ length: FOLDS }, () => Array.from({ length: 6 }, () => new Float64Array(BINS)));
  const density = (BINS - 1) / (greatest - least);
  for (let i = 0; i < steps.length; i++) {
    const sums = folds[Math.floor((i * RUNS) / steps.length) % FOLDS];
    const bin = Math.round((values[i] - least) * density);
    const move = values[i + 1] - values[i];
    const weight = part === "drift" ? steps[i] : 1;
    const weighted = part === "drift" ? move : (move * move) / steps[i];
    sums[0][bin] += weight;
    sums[1][bin] += weight * values[i];
    sums[2][bin] += weighted;
    sums[3][bin] += weight * weight;
    sums[4][bin] += weight * weighted;
    sums[5][bin] += weighted * weighted;
  }
  return folds;
}

/** A Gaussian kernel by distance in bins, cut at four bandwidths. */
function kernelOf(width: number): Float64Array {
  return Float64Array.from({ length: Math.min(BINS, Math.ceil(4 * width) + 1) }, (_, d) =>
    Math.exp(-0.5 * (d / width) ** 2),
  );
}

function smoothed(sums: Float64Array, kernel: Float64Array, at: number): number {
  const last = Math.min(BINS - 1, at + kernel.length - 1);
  let total = 0;
  for (let bin = Math.max(0, at - kernel.length + 1); bin <= last; bin++)
    total += kernel[Math.abs(bin - at)] * sums[bin];
  return total;
}

/** The error on each fold of the estimate from the others: squared for the drift, and a likelihood for the variance. */
function validationLoss(folds: readonly Bins[], all: Bins, width: number, variances?: Float64Array): number {
  const kernel = kernelOf(width);
  // A tenth of a step at the overall mean keeps the estimate defined where the other folds never went.
  const [priorWeight, priorSum] = [all[0], all[2]].map((sums) => (0.1 * sum(all[3]) * sum(sums)) / sum(all[0]) ** 2);
  let loss = 0;
  for (const [weights, , responses] of folds) {
    const [otherWeights, otherResponses] = [
      all[0].map((w, bin) => w - weights[bin]),
      all[2].map((y, bin) => y - responses[bin]),
    ];
    weights.forEach((weight, bin) => {
      if (weight === 0) return;
      const guess =
        (smoothed(otherResponses, kernel, bin) + priorSum) / (smoothed(otherWeights, kernel, bin) + priorWeight);
      loss += variances
        ? (guess * (guess * weight - 2 * responses[bin])) / variances[bin]
        : responses[bin] / guess + weight * Math.log(guess);
    });
  }
  return loss;
}

export interface KernelEstimate {
  /** In the series' units. */
  readonly bandwidth: number;
  /** Rows of `level`, `estimate`, `low` and `high`. */
  readonly points: { level: number; estimate: number; low: number; high: number }[];
}

/** Each mean is placed at its own weighted mean level, which removes the bias from uneven visits (Mammen and Marron 1997). */
function pointsOf(all: Bins, width: number, level: number, part: "drift" | "diffusion"): KernelEstimate["points"] {
  const kernel = kernelOf(width);
  const squared = kernel.map((value) => value * value);
  const nearby = linspace(0, BINS - 1, POINTS).map((position) =>
    all.map((sums, k) => smoothed(sums, k < 3 ? kernel : squared, Math.round(position))),
  );
  const [, busiest] = extent(nearby.map(([w]) => w));
  return nearby.flatMap(([w, wx, wy, ww, wwy, wwyy]) => {
    if (!((w * w) / ww >= FEWEST_NEARBY) || w < busiest / 100 || (part === "diffusion" && !(wy > 0))) return [];
    const y = wy / w;
    const half = (criticalValue(level) * Math.sqrt(Math.max(wwyy - 2 * y * wwy + y * y * ww, 0))) / w;
    if (part === "drift") return [{ level: wx / w, estimate: y, low: y - half, high: y + half }];
    const [estimate, factor] = [Math.sqrt(y), Math.exp(half / (2 * y))];
    return [{ level: wx / w, estimate, low: estimate / factor, high: estimate * factor }];
  });
}

export function kernelEstimates(
  path: Path,
  scales: Scales,
  level: number,
  bandwidth?: number,
): Record<"drift" | "diffusion", KernelEstimate> {
  const binWidth = (scales.greatest - scales.least) / (BINS - 1);
  // The widest leaves the curve some shape, where a flat one would be placed at a single point.
  const widths = linspace(Math.log(1.5), Math.log(Math.max(3, (0.7 * scales.spread) / binWidth)), BANDWIDTHS).map(
    Math.exp,
  );
  const estimate = (part: "drift" | "diffusion", variances?: Float64Array): KernelEstimate & { all: Bins } => {
    const folds = binned(path, scales, part);
    const all = folds[0].map((sums, k) => sums.map((_, bin) => sum(folds.map((fold) => fold[k][bin]))));
    const losses = bandwidth === undefined ? widths.map((width) => validationLoss(folds, all, width, variances)) : [];
    const width =
      bandwidth === undefined ? (widths[losses.indexOf(extent(losses)[0])] ?? widths[0]) : bandwidth / binWidth;
    return { all, bandwidth: width * binWidth, points: pointsOf(all, width, level, part) };
  };
  const diffusion = estimate("diffusion");
  const [wide, [counts, , squares]] = [kernelOf(widths[BANDWIDTHS - 1]), diffusion.all];
  const variances = counts.map(
    (_, bin) => smoothed(squares, wide, bin) / smoothed(counts, wide, bin) || scales.volatility ** 2,
  );
  return { diffusion, drift: estimate("drift", variances) };
}

/** The kernel estimate beside the fitted coefficient, which is averaged over the series' times if it depends on them. */
export function kernelTable(fit: Fit<Diffusion>, part: "drift" | "diffusion", { points }: KernelEstimate): Row[] {
  const { at, dependsOnTime }: Coefficient = structureOf(fit.model)[part];
  const times = dependsOnTime ? linspace(0, fit.scales.years, 211) : [0];
  const fitted = (x: number): number => {
    const values = times.map((t) => at(fit.values, x, t));
    return part === "drift" ? mean(values) : Math.sqrt(mean(values.map((value) => value * value)));
  };
  return points.map((point) => ({ ...point, fitted: fitted(point.level) }));
}
