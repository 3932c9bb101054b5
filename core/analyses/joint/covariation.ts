// Bardou 5.2.2.1: correlations and eigenvalues from quadratic covariation.
import type { Task } from "../../base/context.ts";
import type { Estimate } from "../../base/result.ts";
import { spectrum, columnDot, type MatrixRows } from "../../numerics/math/linear-algebra.ts";
import { clamp, mean, quantileOfSorted, sorted, sum, variance, spreadIndices } from "../../numerics/math/statistics.ts";
import { studentCritical } from "../../numerics/special/student.ts";
import { RandomStream } from "../../numerics/random/stream.ts";

/** One array for each series, of its moves per √year. */
export type Moves = readonly Float64Array[];

const MOST_TILES: number = 2000;

export function sliceOf(moves: Moves, from: number, to: number): Moves {
  return moves.map((own) => own.subarray(from, to));
}

/** ⟨Xⁱ, Xʲ⟩ / √(⟨Xⁱ⟩⟨Xʲ⟩). A series that does not move has a row of zeros. */
export function correlationsOf(moves: Moves): number[][] {
  const products = moves.map(() => moves.map(() => 0));
  moves.forEach((a, i) => {
    for (let j = 0; j <= i; j++) products[i][j] = products[j][i] = columnDot(a, moves[j]);
  });
  return products.map((row, i) =>
    row.map((product, j) => (product === 0 ? 0 : clamp(product / Math.sqrt(products[i][i] * products[j][j]), -1, 1))),
  );
}

/** The eigenvalues as shares of their sum, greatest first. Each series is on its own scale, so units do not matter. */
function sharesOf(correlations: MatrixRows): number[] {
  const values = spectrum(correlations)
    .values.toReversed()
    .map((value) => Math.max(value, 0));
  return values.map((value) => value / sum(values));
}

export interface Rolling {
  readonly moves: Moves;
  readonly ends: readonly number[];
  readonly window: number;
  readonly replicates: number;
  readonly level: number;
  readonly seed: number;
}

/** Resamples a window's steps. Resampling spreads eigenvalues apart just as sampling does, so the interval is the basic one, in logarithms. */
export const eigenvalueTask: Task<Rolling, { share: number; low: number; high: number }[]> = {
  name: "eigenvalues",
  prepare:
    ({ moves, ends, window, replicates, level, seed }) =>
    (block) => {
      const [own, random] = [sliceOf(moves, ends[block] - window, ends[block]), new RandomStream(seed, block)];
      const copy = own.map((values) => values.slice());
      const resampled = Array.from({ length: replicates }, () => {
        for (let n = 0; n < window; n++) {
          const pick = Math.floor(window * random.uniform());
          for (let i = 0; i < own.length; i++) copy[i][n] = own[i][pick];
        }
        return sharesOf(correlationsOf(copy));
      });
      return sharesOf(correlationsOf(own)).map((share, rank) => {
        const ascending = sorted(resampled.map((shares) => shares[rank] || 0));
        const [low, high] = [level, -level].map((side) =>
          Math.min(1, share ** 2 / quantileOfSorted(ascending, 0.5 + side / 2) || 0),
        );
        return { share, low, high };
      });
    },
};

export interface Ranked {
  readonly rank: number;
  readonly share: number;
  /** With all the greater ones, and its interval. */
  readonly cumulative: number;
  readonly low: number;
  readonly high: number;
}

/** The mean over windows that do not overlap. One matrix for the whole series would count changing volatilities as further motions. */
export function meanSpectrum(moves: Moves, window: number, level: number): Ranked[] {
  const ends = spreadIndices(window, moves[0].length, Math.min(MOST_TILES, Math.floor(moves[0].length / window)));
  const tiles = ends
    .map((end) => sharesOf(correlationsOf(sliceOf(moves, end - window, end))))
    .filter(([first]) => first > 0);
  const critical = tiles.length > 1 ? studentCritical(level, tiles.length - 1) : NaN;
  return moves.map((_, i) => {
    const carried = tiles.map((shares) => sum(shares.slice(0, i + 1)));
    const [cumulative, half] = [Math.min(1, mean(carried)), critical * Math.sqrt(variance(carried) / tiles.length)];
    const share = mean(tiles.map((shares) => shares[i]));
    return {
      rank: i + 1,
      share,
      cumulative,
      low: Math.max(0, cumulative - half),
      high: Math.min(1, cumulative + half),
    };
  });
}

export function brownianDimension(ranked: readonly Ranked[], explained: number): Estimate {
  const [value, low, high] = (["cumulative", "high", "low"] as const).map(
    (column) => ranked.find((row) => row[column] >= explained)?.rank ?? null,
  );
  return {
    value: value ?? ranked.length,
    stdError: null,
    low,
    high,
    method: "windows",
    meaning: "Brownian motions needed",
  };
}
