// A run under variance reduction. Paths come in independent groups, and the error is that of the groups' means.
import type { Context, Task } from "../../../base/context.ts";
import type { Estimate } from "../../../base/result.ts";
import { refuse } from "../../../base/errors.ts";
import { BLOCK } from "../../../numerics/kernel/kernel.ts";
import { standardError, type Moments } from "../../../numerics/math/moments.ts";
import { studentEstimate } from "../../../numerics/special/student.ts";
import { sum } from "../../../numerics/math/statistics.ts";
import { formatNumber } from "../../../base/text.ts";
import { pathsPerBlock, SAMPLE_SIZE } from "../run/blocks.ts";
import { planOf, type Plan } from "../run/plan.ts";
import type { SimulateSpec } from "../options/spec.ts";
import type { ConvergencePoint } from "../run/run.ts";
import { Estimator, type PathColumn } from "./estimator.ts";
import { PRECISION, residualOf, weigh } from "./gauge.ts";
import { isWeightedRun, type ReductionPlan } from "./reduction-plan.ts";
import { mergeThirdMoments, noThirdMoments, thirdMomentsOf, type ThirdMoments } from "./skewness.ts";
import { Regression } from "../../../numerics/math/regression.ts";

interface ReducedInput {
  readonly spec: SimulateSpec;
  readonly reductionPlan: ReductionPlan;
  readonly paths: number;
}

/** A run of whole groups: its paths, and the moments of the groups' means for the payoff and each point of a sweep. */
interface Piece {
  readonly paths: number;
  readonly moments: readonly ThirdMoments[];
  readonly sums: WeightSums;
}

/** Sums over the first whole columns of a weighted run, for its checks. */
export interface WeightSums {
  paths: number;
  weights: number;
  squaredWeights: number;
  /** Σ weight·(payoff − baseline)², which gives the variance of plain paths. */
  squaredPayoffs: number;
}

function noSums(): WeightSums {
  return { paths: 0, weights: 0, squaredWeights: 0, squaredPayoffs: 0 };
}

function addColumn(sums: WeightSums, { payoff, weights }: PathColumn, baseline: number): void {
  sums.paths += BLOCK;
  for (let lane = 0; lane < BLOCK; lane++) {
    sums.weights += weights[lane];
    sums.squaredWeights += weights[lane] * weights[lane];
    sums.squaredPayoffs += weights[lane] * (payoff[lane] - baseline) * (payoff[lane] - baseline);
  }
}

/** Columns are numbered from here, apart from the plain run's. */
const FIRST_COLUMN: number = 2 ** 40;
const FEWEST_GROUPS_TO_STOP: number = 64;
const FEWEST_PATHS_TO_STOP: number = 10_000;
const PIECES_PER_BLOCK: number = 64;

/** Paths in a piece and in a block. Both are whole columns and whole groups. */
function sizesOf(plan: Plan, { layout: { group } }: ReductionPlan): { piece: number; block: number } {
  const [unit, block] = [Math.max(group, BLOCK), pathsPerBlock(plan) / 2];
  const piece = unit * Math.ceil(block / PIECES_PER_BLOCK / unit);
  return { piece, block: piece * Math.ceil(block / piece) };
}

/** Half a pair counts for its share. Part of a larger group is left out, since its error would swamp that of the rest. */
function groupMoments(values: Float64Array, group: number): ThirdMoments {
  if (group === 1) return thirdMomentsOf(values);
  const whole = Math.floor(values.length / group);
  const means = new Float64Array(whole);
  for (let i = 0; i < whole * group; i++) means[Math.floor(i / group)] += values[i] / group;
  if (group > 2) return thirdMomentsOf(means);
  const rest = values.subarray(whole * group);
  return mergeThirdMoments(thirdMomentsOf(means), {
    ...noThirdMoments,
    count: rest.length / group,
    mean: sum(rest) / rest.length || 0,
  });
}

export const reducedTask: Task<ReducedInput, Piece[]> = {
  name: "simulate-reduced",
  prepare({ spec, reductionPlan, paths }: ReducedInput): (block: number) => Piece[] {
    const plan = planOf(spec);
    const [estimator, sizes] = [new Estimator(plan, reductionPlan.methods), sizesOf(plan, reductionPlan)];
    const { layout, baselines = [] } = reductionPlan;
    const isWeighted = isWeightedRun(reductionPlan);
    const samples = [0, ...plan.swept].map(() => new Float64Array(sizes.piece));
    return (block) => {
      const end = Math.min(paths, (block + 1) * sizes.block);
      // A mixture was fitted to what its own coefficients leave over, so they stay.
      const regression =
        spec.controlCoefficients === "adaptive" && !layout.mixture
          ? new Regression(reductionPlan.coefficients.length)
          : undefined;
      let residual = residualOf(reductionPlan.coefficients);
      const pieces: Piece[] = [];
      for (let first = block * sizes.block; first < end; first += sizes.piece) {
        const count = Math.min(sizes.piece, end - first);
        const sums = noSums();
        for (let at = 0; at < count; at += BLOCK) {
          const column = estimator.run(layout, spec.seed, FIRST_COLUMN + (first + at) / BLOCK);
          [residual(column), ...column.swept].forEach((values, k) =>
            weigh(values, column.weights, baselines.at(k) ?? 0, samples[k].subarray(at, at + BLOCK)),
          );
          if (isWeighted && first + at < SAMPLE_SIZE) addColumn(sums, column, baselines.at(0) ?? 0);
          regression?.add(column.conditioned ?? column.payoff, column.controls, column.weights);
        }
        const moments = samples.map((sample) => groupMoments(sample.subarray(0, count), layout.group));
        pieces.push({ paths: count, sums, moments });
        // Coefficients from earlier groups alone leave the mean unbiased. They take over once they have seen as much as the pilot.
        if (regression && first + count - block * sizes.block >= 16 * BLOCK)
          residual = residualOf(regression.coefficients());
      }
      return pieces;
    };
  },
};

/** With Student's quantile for the number of groups. */
function estimateFrom(moments: Moments, level: number, { scale = 0 }: ReductionPlan): Estimate {
  const stdError = Math.max(standardError(moments), PRECISION * Math.max(Math.abs(moments.mean), scale));
  return { ...studentEstimate(moments.mean, stdError, level, moments.count - 1), method: "monte-carlo" };
}

export interface Reduced {
  readonly paths: number;
  /** Of the payoff, and then of each point of a sweep. */
  readonly estimates: readonly Estimate[];
  readonly convergence: readonly ConvergencePoint[];
}

export interface ReducedRun extends Reduced {
  /** Of the groups' means, for each estimate. */
  readonly shapes: readonly ThirdMoments[];
  readonly sums: Readonly<WeightSums>;
}

export async function runReduced(plan: Plan, input: ReducedInput, context: Context): Promise<ReducedRun> {
  const { level, targetError } = input.spec;
  const convergence: ConvergencePoint[] = [];
  const sums = noSums();
  let moments: readonly ThirdMoments[] = [];
  let paths = 0;
  const running = (): ConvergencePoint => {
    const { value, low, high } = estimateFrom(moments[0], level, input.reductionPlan);
    return { paths, value, low: low ?? value, high: high ?? value };
  };
  const count = Math.ceil(input.paths / sizesOf(plan, input.reductionPlan).block);
  blocks: for await (const pieces of context.map(reducedTask, input, count)) {
    for (const piece of pieces) {
      moments = piece.moments.map((own, k) => mergeThirdMoments(moments.at(k) ?? noThirdMoments, own));
      for (const key of Object.keys(sums) as (keyof WeightSums)[]) sums[key] += piece.sums[key];
      paths += piece.paths;
      if (!Number.isFinite(moments[0].mean)) {
        const message =
          'Some paths exploded or gave no finite payoff, and a weighted mean cannot leave them out. Use more substeps, or set the variance reduction to "none".';
        refuse("varianceReduction", message, "exploded");
      }
      if (moments[0].count >= 8 && paths >= 1.08 * (convergence.at(-1)?.paths ?? 0)) convergence.push(running());
      const mayStop = paths >= FEWEST_PATHS_TO_STOP && moments[0].count >= FEWEST_GROUPS_TO_STOP;
      if (targetError !== undefined && mayStop && standardError(moments[0]) <= targetError) break blocks;
    }
    const fraction = Math.max(paths / input.paths, ((targetError ?? 0) / standardError(moments[0])) ** 2 || 0);
    context.progress({
      fraction: Math.min(1, fraction),
      message: `Simulating: ${formatNumber(paths)} paths`,
      running: moments[0].count >= 8 ? { ...running(), count: paths } : undefined,
    });
  }
  if (convergence.at(-1)?.paths !== paths) convergence.push(running());
  const estimates = moments.map((own) => estimateFrom(own, level, input.reductionPlan));
  return { paths, convergence, sums, shapes: moments, estimates };
}
