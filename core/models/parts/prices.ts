// Values that need no simulation, for a process that starts at `x0` and runs for `years`.
import type { Expression } from "../../numerics/formula/expression.ts";
import type { Parameters } from "./parameters.ts";

/** A function of the final level. */
export interface Payoff {
  (level: number): number;
  /** The values of `t` up to `length` at which it jumps or bends, when the level is this formula in `t`. */
  readonly breaks?: (level: Expression, length: number) => number[];
}

export interface Prices {
  /** The method, as a result names it. */
  readonly source: string;
  /** E[(X − K)₊], undiscounted, or NaN at parameters where the method fails. */
  readonly call: (parameters: Parameters, x0: number, years: number, strike: number) => number;
  /** The same for any payoff, where the whole law is known. */
  readonly mean?: (parameters: Parameters, x0: number, years: number, payoff: Payoff) => number;
  /** E[exp(−∫X dt)], the price of a bond when X is the short rate. */
  readonly bond?: (parameters: Parameters, x0: number, years: number) => number;
}
