import type { Operand } from "../../numerics/formula/build.ts";
import type { Expression } from "../../numerics/formula/expression.ts";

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
  /** Where a fit may start, as formulas in the names of `Scales` in `estimation/path.ts`. */
  readonly guesses?: readonly string[];
}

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

export interface GaussianTransition {
  readonly law: "normal" | "lognormal";
  readonly step: (parameters: Operands, dt: Operand, t: Operand) => GaussianStep;
}

export interface SquareRootTransition {
  /** "chi-squared" is CIR itself and "power" a power of it. "absorbed" is a power that stays at zero once there. */
  readonly law: "chi-squared" | "power" | "absorbed";
  readonly step: (parameters: Operands, dt: Operand) => SquareRootStep;
}

export type Transition = GaussianTransition | SquareRootTransition;

/** An analysis offers every model that has the part it needs. Time is in years. */
export interface Model {
  readonly name: string;
  readonly title: string;
  /** When to choose it. */
  readonly use: string;
  readonly parameters: readonly Parameter[];
  /** "unit" is between 0 and 1. */
  readonly domain: "real" | "positive" | "unit";
  readonly exampleStart: number;
}

/** dX = drift·dt + diffusion·dW, with both written in the formula language. */
export interface Diffusion extends Model {
  readonly drift: string;
  readonly diffusion: string;
  /** The rate at which a small departure from the level decays. It is proportional to the first name in it. */
  readonly speed?: string;
  /** The law of one step, where it is known. */
  readonly transition?: Transition;
}

export function isGaussian(transition: Transition): transition is GaussianTransition {
  return transition.law === "normal" || transition.law === "lognormal";
}
