// A filter follows the variance through a series, and so gives the law of each move from those before it.
import type { ShockLaw } from "../shocks/law.ts";

export interface Moves {
  /** e: each move less its mean, over its level effect and the root of its time. Its variance is per year. */
  readonly sizes: Float64Array;
  /** What a price grid adds to the variance of each e. */
  readonly rounding?: Float64Array;
  /** How many of the first moves may set the starting variance. The rest are held out. */
  readonly fitted: number;
}

/** Of the log-likelihood. The columns are overwritten by the next call. */
export interface FilterSlopes {
  readonly sizes: Float64Array;
  readonly rounding: Float64Array;
  /** In the parameters of the volatility. Those of the shocks are left with their law. */
  readonly own: number[];
}

/** The law of a step's variance, given the steps before it. A recursion's has one point. */
export interface VarianceLaw {
  readonly variances: Float64Array;
  readonly weights: Float64Array;
}

/** For series of one length. All but `run` speak of the last run. */
export interface VarianceFilter {
  /** The log density of each e, in a column that the next run overwrites. NaN where the values are impossible. */
  run(values: readonly number[], law: ShockLaw, moves: Moves): Float64Array;
  slopes(): FilterSlopes;
  /** The step after the last is allowed. */
  varianceAt(step: number): VarianceLaw;
}
