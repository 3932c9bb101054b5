// One step of a diffusion with its noise taken out: y′ = mean + size·e, where y is the level or its logarithm.
import { formula, substitute, type Operand } from "../../numerics/formula/build.ts";
import { derivative } from "../../numerics/formula/derivative.ts";
import { named, type Expression } from "../../numerics/formula/expression.ts";
import { parseFormula } from "../../numerics/formula/parse.ts";
import type { Diffusion } from "../parts/model.ts";
import type { Operands } from "../parts/parameters.ts";
import { isGaussian } from "../parts/transition.ts";

/** Formulas in `x`. */
export interface Frame {
  /** The mean of y′ − y. */
  readonly move: Expression;
  readonly size: Expression;
}

export function isLogged({ transition }: Diffusion): boolean {
  return transition?.law === "lognormal";
}

/**
 * The exact step where it is Gaussian, but without the σ²/2 of a logarithm, which a changing or fat-tailed σ has no
 * one value for. Otherwise the drift is taken as linear over the step, and the diffusion is frozen at its start.
 */
export function frameOf(base: Diffusion, parameters: Operands, dt: Operand, t: Operand): Frame {
  const { transition } = base;
  if (transition && isGaussian(transition)) {
    const { decay, shift } = transition.step({ ...parameters, sigma: 0 }, dt, t);
    const from = isLogged(base) ? formula`log(x)` : named("x");
    const { variance } = transition.step(parameters, dt, t);
    return { move: formula`(${decay} - 1) * ${from} + ${shift}`, size: formula`sqrt(${variance})` };
  }
  const known = new Map([...Object.entries(parameters), ["t", formula`${t} + ${dt} / 2`]]);
  const [drift, diffusion] = [base.drift, base.diffusion].map((text) => substitute(parseFormula(text), known));
  const slope = formula`${derivative(drift, "x")} * ${dt}`;
  return {
    move: formula`${drift} * ${dt} * exprel(${slope})`,
    size: formula`${diffusion} * sqrt(${dt} * exprel(2 * ${slope}))`,
  };
}
