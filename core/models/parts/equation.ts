import { isLiteral, type Expression } from "../../numerics/formula/expression.ts";
import { toLatex } from "../../numerics/formula/latex.ts";
import { parseFormula } from "../../numerics/formula/parse.ts";

/** d(variable) = drift·dt + diffusion·dW, in the formula language: the state, the parameters and `t`. */
export interface Coefficients {
  readonly drift: string;
  readonly diffusion: string;
}

export interface EquationParts {
  /** LaTeX for the variable on the left, and for its Brownian motion. */
  readonly variable: string;
  readonly noise: string;
  readonly drift: Expression;
  readonly diffusion: Expression;
}

export function equationToLatex(parts: EquationParts, symbols: ReadonlyMap<string, string> = new Map()): string {
  const term = (coefficient: Expression, differential: string): string[] => {
    if (isLiteral(coefficient, 0)) return [];
    return [isLiteral(coefficient, 1) ? differential : `${toLatex(coefficient, symbols, "factor")}\\,${differential}`];
  };
  const terms = [...term(parts.drift, "dt"), ...term(parts.diffusion, `d${parts.noise}`)];
  return `d${parts.variable} = ${terms.join(" + ") || "0"}`;
}

export function modelEquation({ drift, diffusion }: Coefficients): string {
  const parts = { variable: "X_t", noise: "W_t", drift: parseFormula(drift), diffusion: parseFormula(diffusion) };
  return equationToLatex(parts, new Map([["x", "X_t"]]));
}
