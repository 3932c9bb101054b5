// Standard errors of a parametric fit. They take the forwards and discounts as exact.
import { dot, mapSpectrum, spectrum } from "../../../numerics/math/linear-algebra.ts";
import { clamp, range, sum } from "../../../numerics/math/statistics.ts";
import type { SmileFit } from "../../../models/smiles/fit.ts";

type Linearised = ReturnType<SmileFit["linearised"]>;
type Matrix = number[][];

/** Errors that run along a smile count as at least one in so many quotes. */
const MOST_INFLATION: number = 50;

const times = (rows: Matrix, columns: Matrix): Matrix => rows.map((row) => columns.map((column) => dot(row, column)));

/** Σ weight·g·gᵀ over the quotes, where g is a residual's gradient in the fit's coordinates. */
function products(all: Linearised, weightOf: (residual: number) => number): Matrix {
  const total = all[0].moves.map(() => all[0].moves.map(() => 0));
  for (const { residuals, slopes, moves } of all) {
    const weighted = slopes.map((column) => column.map((slope, q) => slope * weightOf(residuals[q])));
    const own = times(times(moves, times(slopes, weighted)), moves);
    own.forEach((row, i) => row.forEach((value, j) => (total[i][j] += value)));
  }
  return total;
}

/** A model that cannot follow the smile misses neighbouring strikes alike, so they are not so many separate observations. */
function inflationOf(all: Linearised): number {
  const shared = sum(all.map(({ residuals }) => dot(residuals.slice(1), residuals.slice(0, -1))));
  const correlation = shared / sum(all.map(({ residuals }) => dot(residuals, residuals))) || 0;
  return clamp((1 + correlation) / (1 - correlation), 1, MOST_INFLATION);
}

export interface Uncertainty {
  /** For each expiry's parameters. */
  readonly covariances: Matrix[];
  readonly degrees: number;
}

/** The wider of the classical errors and the sandwich's. */
export function uncertaintyOf(fit: SmileFit): Uncertainty {
  const all = fit.linearised();
  const [count, size] = [sum(all.map(({ residuals }) => residuals.length)), all[0].moves.length];
  const degrees = count - size;
  if (size === 0) return { degrees, covariances: all.map(({ slopes }) => slopes.map(() => slopes.map(() => 0))) };
  const [bread, meat] = [products(all, () => 1), products(all, (residual) => residual ** 2)];
  const scales = bread.map((row, i) => (row[i] > 0 ? 1 / Math.sqrt(row[i]) : 0));
  const scaled = (matrix: Matrix): Matrix =>
    matrix.map((row, i) => row.map((value, j) => value * scales[i] * scales[j]));
  // A direction that the quotes cannot see gets a huge error, and not none.
  const inverse = scaled(mapSpectrum(spectrum(scaled(bread)), (value) => 1 / Math.max(value, 1e-13)));
  const variance = sum(all.map(({ residuals }) => dot(residuals, residuals))) / count;
  const factor = degrees > 0 ? (inflationOf(all) * count) / degrees : NaN;
  const covariances = all.map(({ moves, slopes }) => {
    const gradients = range(0, slopes.length).map((i) => moves.map((move) => move[i]));
    const pulls = times(gradients, inverse);
    const [classical, sandwich] = [times(pulls, gradients), times(times(pulls, meat), pulls)];
    const widening = classical.map((row, i) => Math.sqrt(Math.max(variance, sandwich[i][i] / row[i] || 0)));
    return classical.map((row, i) => row.map((value, j) => factor * value * widening[i] * widening[j]));
  });
  return { covariances, degrees };
}
