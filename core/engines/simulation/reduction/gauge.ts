// What a run's terms usually look like, by which a survey judges those that it finds.
import { BLOCK } from "../../../numerics/kernel/kernel.ts";
import { clamp, mean, median, quantileOfSorted, sorted, sum, variance } from "../../../numerics/math/statistics.ts";
import type { Plan } from "../run/plan.ts";
import type { PathColumn } from "./estimator.ts";
import type { Pilot } from "./importance.ts";
import { addMultiple } from "./mixture.ts";
import type { NormalLayout } from "./sampler.ts";

/** The quantity to average for each path of a column, before its weight. The next call may overwrite it. */
export type Integrand = (column: PathColumn) => Float64Array;

/** Columns in a pilot. */
export const PILOT_SIZE: number = 16;
/** A control's mean and the inverse normal are good to about this share, so no error is smaller. */
export const PRECISION: number = 2e-9;
/** About the fewest paths after which a run stops at its target. */
export const SHORTEST_RUN: number = 64 * BLOCK;
/** A term is rare if about this many of its size would make the run's whole variance. */
const FEW_TERMS: number = 100;

/** The payoff, conditioned where the column has that, less its controls. */
export function residualOf(coefficients: readonly number[], isRaw: boolean = false): Integrand {
  const values = new Float64Array(BLOCK);
  return ({ payoff, conditioned = payoff, controls }) => {
    values.set(isRaw ? payoff : conditioned);
    coefficients.forEach((coefficient, k) => addMultiple(values, -coefficient, controls[k]));
    return values;
  };
}

/** A term is baseline + weight·(value − baseline). The weights' mean is 1, so any baseline leaves the mean alone. */
export function weigh(
  values: Float64Array,
  weights: Float64Array,
  baseline: number,
  terms: Float64Array,
): Float64Array {
  for (let lane = 0; lane < BLOCK; lane++) terms[lane] = baseline + weights[lane] * (values[lane] - baseline);
  return terms;
}

/** The terms of a pilot's paths, for each integrand. */
export function pilotTerms(
  pilot: Pilot,
  integrands: readonly Integrand[],
  layout: NormalLayout,
  baselines: readonly number[] = [],
): Float64Array[] {
  const samples = integrands.map(() => new Float64Array(PILOT_SIZE * BLOCK));
  for (let at = 0; at < PILOT_SIZE * BLOCK; at += BLOCK) {
    const column = pilot.run(layout);
    integrands.forEach((integrand, k) =>
      weigh(integrand(column), column.weights, baselines.at(k) ?? 0, samples[k].subarray(at, at + BLOCK)),
    );
  }
  return samples;
}

/** Times the paths, as if they were independent. */
export function varianceOf(terms: Float64Array, group: number): number {
  if (group === 1) return variance(terms);
  const means = Array.from({ length: terms.length / group }, (_, g) =>
    mean(terms.subarray(g * group, (g + 1) * group)),
  );
  // Groups that all agree have missed a jump within one cell, whose variance is at least that of one path among them.
  return group * variance(means) || variance(terms) / group;
}

/** Whether one plain path in a hundred makes nineteen twentieths of the spread, or none varies at all. */
export function isRare(values: Float64Array): boolean {
  const usual = median(values);
  const squares = sorted(values.map((value) => (value - usual) ** 2));
  return sum(squares.subarray(0, Math.floor(0.99 * squares.length))) <= sum(squares) / 20;
}

/** One shift leaves a half-space a variance of a few times its squared mean. Far more suggests several regions. */
export function isUneven(terms: Float64Array): boolean {
  return variance(terms) > 15 * mean(terms.map(Math.abs)) ** 2;
}

export interface Gauge {
  readonly baseline: number;
  /** The median term, less the baseline. */
  readonly centre: number;
  /** Terms further than this from the centre are rare and large. It is 0 where the pilot saw no variation. */
  readonly usual: number;
  /** Times the paths, without the rare terms. */
  readonly variance: number;
  /** The standard error of the sum of the run's terms. */
  readonly whole: number;
}

/** A finished run's size, and its variance times its paths. */
export interface Spread {
  readonly paths: number;
  readonly variance: number;
}

/** From a pilot's terms, for a run of at most so many paths or for one that is done. */
export function gaugeOf(
  { main: { spec } }: Plan,
  { scale }: Pilot,
  terms: Float64Array,
  group: number,
  run: number | Spread,
  baseline: number = 0,
): Gauge {
  const middle = median(terms.filter(Number.isFinite));
  const gaps = terms.map((term) => (Number.isFinite(term) ? term - middle : 0));
  // Three times the fifth largest, so that a pilot's lucky hit on a rare region does not make it look usual.
  const range = 3 * quantileOfSorted(sorted(gaps.map(Math.abs)), 1 - 4 / (gaps.length - 1));
  const spreadOver = (most: number): Spread => {
    const winsorised = gaps.map((gap) => clamp(gap, -range, range));
    const variance = varianceOf(winsorised, group);
    const needed = spec.targetError ? variance / spec.targetError ** 2 : most;
    return { variance, paths: Math.min(most, Math.max(SHORTEST_RUN, needed)) };
  };
  const { variance: measured, paths } = typeof run === "number" ? spreadOver(run) : run;
  const least = Math.max(measured, paths * (PRECISION * Math.max(Math.abs(middle), scale)) ** 2);
  const whole = Math.sqrt(paths * least);
  const usual = Math.max(range, whole / Math.sqrt(FEW_TERMS));
  return { baseline, centre: middle - baseline, usual, variance: least, whole };
}
