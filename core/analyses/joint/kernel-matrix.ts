// Brugière's estimate of the diffusion matrix of a pair: kernel means of ΔX·ΔXᵀ/dt, on binned steps.
import type { Row } from "../../base/result.ts";
import { extent, linspace, sum, variance } from "../../numerics/math/statistics.ts";
import type { Moves } from "./covariation.ts";

const BINS: number = 32;
/** Runs of neighbouring steps are dealt out to the folds, so that clustered volatility cannot vouch for itself. */
const [FOLDS, RUNS]: readonly number[] = [5, 25];
const BANDWIDTHS: readonly number[] = linspace(Math.log(0.1), Math.log(2), 10).map(Math.exp);
const FEWEST_NEARBY: number = 10;

/** For each cell: the count of steps, and their sums of ΔX², ΔY² and ΔX·ΔY. */
type Sums = readonly Float64Array[];

/** `widths` are in cells, along each axis. */
function smoothed(cells: Float64Array, widths: readonly number[]): Float64Array {
  return widths.reduce((from, width, axis) => {
    const kernel = Array.from({ length: BINS }, (_, distance) => Math.exp(-0.5 * (distance / width) ** 2));
    const stride = axis === 0 ? BINS : 1;
    return from.map((_, cell) => {
      const at = Math.floor(cell / stride) % BINS;
      let total = 0;
      for (let other = 0; other < BINS; other++)
        total += kernel[Math.abs(other - at)] * from[cell + (other - at) * stride];
      return total;
    });
  }, cells);
}

/** Less the Gaussian log-likelihood of each fold under the estimate from the others. */
function validationLoss(folds: readonly Sums[], all: Sums, widths: readonly number[]): number {
  // A tenth of a step at the overall mean keeps the estimate defined where the other folds never went.
  const priors = all.map((cells) => (0.1 * sum(cells)) / sum(all[0]));
  const losses = folds.map((fold) => {
    const [weights, ...others] = all.map((cells, k) =>
      smoothed(
        cells.map((value, cell) => value - fold[k][cell]),
        widths,
      ),
    );
    const terms = fold[0].map((count, cell) => {
      const [a, b, cross] = others.map((cells, k) => (cells[cell] + priors[k + 1]) / (weights[cell] + priors[0]));
      const c = 0.99 * cross;
      const determinant = a * b - c * c;
      return (
        count &&
        count * Math.log(determinant) + (b * fold[1][cell] + a * fold[2][cell] - 2 * c * fold[3][cell]) / determinant
      );
    });
    return sum(terms);
  });
  return sum(losses);
}

/** The bandwidth is in standard deviations of each series. Only cells that the pair visited are given. */
export function kernelMatrix(
  levels: Moves,
  [first, second]: Moves,
  given?: number,
): { bandwidth: number; rows: Row[] } {
  const axes = levels.map((values) => {
    const [least, greatest] = extent(values);
    return { least, spacing: (greatest - least) / (BINS - 1), spread: Math.sqrt(variance(values)) };
  });
  const folds = Array.from({ length: FOLDS }, () => Array.from({ length: 4 }, () => new Float64Array(BINS * BINS)));
  first.forEach((move, n) => {
    const [i, j] = axes.map(({ least, spacing }, axis) => Math.round((levels[axis][n] - least) / spacing));
    const fold = folds[Math.floor((n * RUNS) / first.length) % FOLDS];
    [1, move ** 2, second[n] ** 2, move * second[n]].forEach((term, k) => (fold[k][i * BINS + j] += term));
  });
  const all = folds[0].map((cells, k) => cells.map((_, cell) => sum(folds.map((fold) => fold[k][cell]))));
  const widthsOf = (bandwidth: number): number[] => axes.map(({ spread, spacing }) => (bandwidth * spread) / spacing);
  const losses = given === undefined ? BANDWIDTHS.map((each) => validationLoss(folds, all, widthsOf(each))) : [];
  const bandwidth = given ?? BANDWIDTHS[losses.indexOf(extent(losses)[0])] ?? BANDWIDTHS[BANDWIDTHS.length - 1];
  const [weights, a, b, cross] = all.map((cells) => smoothed(cells, widthsOf(bandwidth)));
  const rows = Array.from(weights.keys())
    .filter((cell) => all[0][cell] > 0 && weights[cell] >= FEWEST_NEARBY)
    .map((cell) => ({
      first: axes[0].least + axes[0].spacing * Math.floor(cell / BINS),
      second: axes[1].least + axes[1].spacing * (cell % BINS),
      firstVolatility: Math.sqrt(a[cell] / weights[cell]),
      secondVolatility: Math.sqrt(b[cell] / weights[cell]),
      correlation: cross[cell] / Math.sqrt(a[cell] * b[cell]),
      nearby: weights[cell],
    }));
  return { bandwidth, rows };
}
