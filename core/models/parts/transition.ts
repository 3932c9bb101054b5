// The exact law of one step, for the equations that have one.
import type { Operand } from "../../numerics/formula/build.ts";
import type { Expression } from "../../numerics/formula/expression.ts";
import type { Operands } from "./parameters.ts";

/** An exact Gaussian step of y, the level or its logarithm: y′ = decay·y + shift + √variance·Z. */
export interface GaussianStep<Value = Expression> {
  readonly decay: Value;
  readonly shift: Value;
  readonly variance: Value;
}

/** An exact square-root step of y = x^power: y′ = scale·χ²(degrees, decay·y / scale). */
export interface SquareRootStep<Value = Expression> {
  readonly power: Value;
  readonly decay: Value;
  readonly scale: Value;
  readonly degrees: Value;
}

/** The volatility of y is the parameter `sigma`. With no speed, its level grows by the parameter `mu`. */
export interface GaussianTransition {
  readonly law: "normal" | "lognormal";
  readonly step: (parameters: Operands, dt: Operand, t: Operand) => GaussianStep;
}

export interface SquareRootTransition {
  /** "chi-squared" is CIR in `kappa`, `theta` and `sigma`. "power" is a power of it, and "absorbed" one that zero holds. */
  readonly law: "chi-squared" | "power" | "absorbed";
  readonly step: (parameters: Operands, dt: Operand) => SquareRootStep;
}

export type Transition = GaussianTransition | SquareRootTransition;

export function isGaussian(transition: Transition): transition is GaussianTransition {
  return transition.law === "normal" || transition.law === "lognormal";
}
