// What a volatility process and a law of shocks have in common.
import type { Bounds } from "../../numerics/math/minimise.ts";
import type { Parameter } from "../parts/parameters.ts";

/** An increasing function of a parameter, in which the likelihood is nearer to a quadratic. */
export interface Link {
  readonly to: (value: number) => number;
  readonly from: (linked: number) => number;
}

export const links = {
  log: { to: Math.log, from: Math.exp },
  correlation: { to: Math.atanh, from: Math.tanh },
  share: { to: (value) => Math.log(value / (1 - value)), from: (linked) => 1 / (1 + Math.exp(-linked)) },
  reciprocal: { to: (value) => -1 / value, from: (linked) => -1 / linked },
} as const satisfies Record<string, Link>;

export interface BoundedParameter extends Parameter {
  readonly bounds: Bounds;
  readonly link?: Link;
}

export function bounded(name: string, meaning: string, example: number, bounds: Bounds, link?: Link): BoundedParameter {
  return { name, meaning, example, bounds, link, range: bounds[0] >= 0 ? "positive" : "real" };
}

export interface Component {
  readonly title: string;
  readonly parameters: readonly BoundedParameter[];
  /** In LaTeX, given that of each parameter. */
  readonly equation: (symbols: readonly string[]) => string;
}
