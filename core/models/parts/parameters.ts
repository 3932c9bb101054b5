// A model's parameters, and those that recur in the catalogue.
import type { Operand } from "../../numerics/formula/build.ts";

export type Parameters = Readonly<Record<string, number>>;
/** Parameters as numbers or as formulas. */
export type Operands = Readonly<Record<string, Operand>>;

export interface Parameter {
  readonly name: string;
  readonly meaning: string;
  /** "inward" has the sign of the speed that multiplies it. "level" lies among the series' own values. */
  readonly range: "real" | "positive" | "correlation" | "inward" | "level";
  /** A typical value, which the page starts from. */
  readonly example: number;
  readonly optional?: boolean;
  /** What stands in for an optional one that is left out. */
  readonly unset?: string;
  /** What it is of a price's returns. Such a decimal has a natural size, so one typed as a percentage shows. */
  readonly decimal?: "drift" | "volatility" | "variance";
  /** Where a diffusion's fit may start, as formulas in the names of `Scales` in `datasets/path.ts`. */
  readonly guesses?: readonly string[];
}

export function examplesOf(parameters: readonly Parameter[]): Record<string, number> {
  return Object.fromEntries(parameters.map(({ name, example }) => [name, example]));
}

export function real(name: string, meaning: string, example: number, ...guesses: string[]): Parameter {
  return { name, meaning, range: "real", example, guesses };
}

export function positive(name: string, meaning: string, example: number, ...guesses: string[]): Parameter {
  return { name, meaning, range: "positive", example, guesses };
}

export function mu(example: number): Parameter {
  return real("mu", "Drift, per year", example, "0");
}

/** The drift of a price's returns. */
export function growth(example: number): Parameter {
  return { ...mu(example), decimal: "drift" };
}

export function kappa(example: number): Parameter {
  return real("kappa", "Speed of mean reversion, per year", example, "2 / years");
}

export function theta(example: number, meaning: string = "Long-run level"): Parameter {
  return real("theta", meaning, example, "level");
}

export function sigma(example: number): Parameter {
  return positive("sigma", "Volatility, per √year", example, "volatility");
}

/** The guesses avoid 1, where the exact CEV law changes form. */
export function gamma(example: number): Parameter {
  return real("gamma", "Power of the level in the volatility", example, "0.5", "1.25");
}
