// Values that need no simulation. All are undiscounted.
import type { Parameters } from "./parameters.ts";

export interface Prices {
  /** The method, as a result names it. */
  readonly source: string;
  /** E[(X − K)₊] after `years`, or NaN at parameters where the method fails. */
  readonly call: (parameters: Parameters, x0: number, years: number, strike: number) => number;
}
