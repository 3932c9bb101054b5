// Variances h that follow from the shocks before them, h′ = F(h, z), with the slopes that a gradient needs.
import { sum } from "../../../numerics/math/statistics.ts";
import type { Moves } from "./filter.ts";

/** `variances` has an entry more than the other columns, for the step after the last. */
export interface Trace {
  readonly variances: Float64Array;
  readonly shocks: Float64Array;
}

type Values = readonly number[];

export interface VarianceRecursion {
  /** The first h, from the mean of e², and its slopes in that mean and in each parameter. */
  first(values: Values, meanSquare: number): { variance: number; bySquare: number; byValues: number[] };
  /** Fills the trace from its first variance. */
  run(values: Values, moves: Moves, trace: Trace): void;
  /** Fills ∂h′/∂h and ∂h′/∂z. */
  partials(values: Values, trace: Trace, byVariance: Float64Array, byShock: Float64Array): void;
  /** Σ weight·∂h′/∂value, with each weight at the index of h′. */
  slopes(values: Values, trace: Trace, weights: Float64Array): number[];
}

/** h = 1. The model's own diffusion sets the size of the moves. */
export const unitVariance: VarianceRecursion = {
  first: () => ({ variance: 1, bySquare: 0, byValues: [] }),
  run(_, { sizes, rounding }, { variances, shocks }) {
    variances.fill(1);
    for (let i = 0; i < sizes.length; i++) shocks[i] = rounding ? sizes[i] / Math.sqrt(1 + rounding[i]) : sizes[i];
  },
  partials() {},
  slopes: () => [],
};

/** h′ = ω + (α + γ·[z < 0])·h·z² + β·h, in the order ω, α, β, γ. GARCH has no γ. */
export const squareRecursion: VarianceRecursion = {
  first(values, meanSquare) {
    const [omega, alpha, beta, gamma = 0] = values;
    const bySquare = alpha + beta + gamma / 2;
    const byValues = [1, meanSquare, meanSquare, meanSquare / 2].slice(0, values.length);
    return { variance: omega + bySquare * meanSquare, bySquare, byValues };
  },
  run([omega, alpha, beta, gamma = 0], { sizes, rounding }, { variances, shocks }) {
    for (let i = 0; i < sizes.length; i++) {
      const h = variances[i];
      const e = sizes[i];
      const square = rounding ? (e * e * h) / (h + rounding[i]) : e * e;
      shocks[i] = e / Math.sqrt(rounding ? h + rounding[i] : h);
      variances[i + 1] = omega + (e < 0 ? alpha + gamma : alpha) * square + beta * h;
    }
  },
  partials([, alpha, beta, gamma = 0], { variances, shocks }, byVariance, byShock) {
    for (let i = 0; i < shocks.length; i++) {
      const pull = (shocks[i] < 0 ? alpha + gamma : alpha) * shocks[i];
      byVariance[i] = pull * shocks[i] + beta;
      byShock[i] = 2 * pull * variances[i];
    }
  },
  slopes(values, { variances, shocks }, weights) {
    let byAlpha = 0;
    let byBeta = 0;
    let byGamma = 0;
    for (let i = 0; i < shocks.length; i++) {
      const weighted = weights[i + 1] * variances[i];
      const square = weighted * shocks[i] * shocks[i];
      byAlpha += square;
      byBeta += weighted;
      if (shocks[i] < 0) byGamma += square;
    }
    return [sum(weights.subarray(1)), byAlpha, byBeta, byGamma].slice(0, values.length);
  },
};

/** E|z| for a normal shock. It centres EGARCH's recursion whatever the shocks' law, as in Python's arch. */
export const NORMAL_MEAN_SIZE: number = Math.sqrt(2 / Math.PI);

/** log h′ = ω + α(|z| − √(2/π)) + γz + β·log h, in the order ω, α, β, γ. */
export const logRecursion: VarianceRecursion = {
  first([omega, , beta], meanSquare) {
    const variance = Math.exp(omega + beta * Math.log(meanSquare));
    const byValues = [variance, 0, variance * Math.log(meanSquare), 0];
    return { variance, bySquare: (beta * variance) / meanSquare, byValues };
  },
  run([omega, alpha, beta, gamma], { sizes, rounding }, { variances, shocks }) {
    let logVariance = Math.log(variances[0]);
    for (let i = 0; i < sizes.length; i++) {
      const z = (shocks[i] = sizes[i] / Math.sqrt(rounding ? variances[i] + rounding[i] : variances[i]));
      logVariance = omega + alpha * (Math.abs(z) - NORMAL_MEAN_SIZE) + gamma * z + beta * logVariance;
      variances[i + 1] = Math.exp(logVariance);
    }
  },
  partials([, alpha, beta, gamma], { variances, shocks }, byVariance, byShock) {
    for (let i = 0; i < shocks.length; i++) {
      byVariance[i] = (beta * variances[i + 1]) / variances[i];
      byShock[i] = variances[i + 1] * (shocks[i] < 0 ? gamma - alpha : gamma + alpha);
    }
  },
  slopes(_, { variances, shocks }, weights) {
    const slopes = [0, 0, 0, 0];
    for (let i = 0; i < shocks.length; i++) {
      const weighted = weights[i + 1] * variances[i + 1];
      slopes[0] += weighted;
      slopes[1] += weighted * (Math.abs(shocks[i]) - NORMAL_MEAN_SIZE);
      slopes[2] += weighted * Math.log(variances[i]);
      slopes[3] += weighted * shocks[i];
    }
    return slopes;
  },
};
