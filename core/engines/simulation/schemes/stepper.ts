// One step of a scheme, as a formula in the state and the step's normals.
import { refuse } from "../../../base/errors.ts";
import { formula, substitute, type Operand } from "../../../numerics/formula/build.ts";
import type { Expression } from "../../../numerics/formula/expression.ts";
import type { Scheme } from "../options/spec.ts";

export interface StepStart {
  /** The variables' levels and `t`. */
  readonly values: ReadonlyMap<string, Operand>;
  /** What is stored for each variable: its level, or its logarithm. */
  readonly stored: readonly Expression[];
  /** One correlated standard normal for each variable. */
  readonly normals: readonly Expression[];
  /** The independent normals behind them, and then those of the variables' own steps. */
  readonly factors: readonly Expression[];
  readonly dt: Operand;
  /** Tells this step's other draws from those of other steps. */
  readonly key: string;
}

/** Of a skew process, on the scale of what is stored. A wall is NaN where there is none, and the bias is 2p − 1. */
export interface SkewLevels {
  readonly threshold: number;
  readonly bias: number;
  readonly walls: readonly [lower: number, upper: number];
}

export interface Stepper {
  readonly scheme: Exclude<Scheme, "auto">;
  /** What it is called, where its scheme's name does not say enough. */
  readonly title?: string;
  /** "truncated" may be stored below zero, where its level counts as zero (Lord, Koekkoek and van Dijk 2010). */
  readonly stores: "level" | "logarithm" | "truncated";
  /** The volatility of what is stored. */
  readonly volatility: Expression;
  /** Whether the step is affine in its normal, and takes no other draw. */
  readonly isNormal?: boolean;
  /** Whether what is stored is a Brownian motion within a step, so that its bridge is exact. */
  readonly isBrownian?: boolean;
  /** Whether the step jumps as the state or a parameter moves. */
  readonly branches?: boolean;
  /** Whether a variable that is correlated with it makes the pair's step inexact. */
  readonly isExactAlone?: boolean;
  /** The level that it never goes under. */
  readonly floor?: number;
  /** The steps a year that it needs, if it is exact only over short ones. */
  readonly fewestPerYear?: number;
  readonly skew?: SkewLevels;
  next(start: StepStart): Expression;
}

/** A coefficient at the step's first state and its middle time, which integrates a curve in time to second order. */
export function frozen(coefficient: Expression, { values, dt }: StepStart): Expression {
  return substitute(coefficient, new Map([...values, ["t", formula`${values.get("t") ?? 0} + ${dt} / 2`]]));
}

export function refuseScheme(message: string): never {
  refuse("scheme", message, "bad-scheme");
}
