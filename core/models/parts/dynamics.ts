// How a model moves. Engines choose their schemes, controls and closed forms from what is declared here.
import type { Warning } from "../../base/result.ts";
import type { Operand } from "../../numerics/formula/build.ts";
import type { Expression } from "../../numerics/formula/expression.ts";
import type { Coefficients, EquationParts } from "./equation.ts";
import type { Operands, Parameter, Parameters } from "./parameters.ts";
import type { Prices } from "./prices.ts";
import type { Transition } from "./transition.ts";

/** A level at which the process picks its side afresh. */
export interface Threshold {
  readonly level: number;
  /** The chance that it is above the level just after it has been there. */
  readonly chance: number;
  /** Where it is reflected. NaN where it is not. */
  readonly walls: readonly [lower: number, upper: number];
  /** The volatility below and above the level, where each is constant. On a positive domain, the logarithm's. */
  readonly sides?: readonly [below: number, above: number];
  /** The same, where one constant serves for both. */
  readonly sigma?: number;
  readonly isDriftless: boolean;
}

/**
 * The step of a variable that is no diffusion. Its diffusion must still be the usual size of a move, and unless it has
 * a period, its drift the rate at which its mean moves. Whatever needs a Brownian path between two steps is refused.
 */
export interface OwnStep {
  /** Whether it has the model's law at any length. If not, the steps are refined and their bias is measured. */
  readonly isExact: boolean;
  /** The only length, in years, at which a recursion is defined. */
  readonly period?: number;
  /** Whether that length may be stretched a little, so that whole steps reach each date. */
  readonly stretches?: boolean;
  /** How many independent standard normals it takes after the first, which is the variable's correlated one. */
  readonly draws?: number;
  /** Whether it is a latent variable's, and takes all its level's normals in place of its own. */
  readonly sharesNormals?: boolean;
  /** Whether its logarithm is what is stored. */
  readonly inLogs?: boolean;
  /** Whether its tails are so heavy that its mean is infinite. */
  readonly lacksMean?: boolean;
  /** Whether its further normals make large moves, which the correlation therefore does not reach. */
  readonly hasOwnTails?: boolean;
  /** What is doubtful in its parameters, and what a reader of the result must know of them. */
  readonly warnings?: readonly Warning[];
  readonly note?: string;
  /** The next value. `state` holds the parameters, `t`, `x` and the latent variables. */
  readonly next: (state: Operands, dt: Operand, normals: readonly Expression[]) => Expression;
}

/** What is known of one state variable besides its coefficients. */
export interface Structure {
  readonly title: string;
  readonly parameters: readonly Parameter[];
  /** "unit" is between 0 and 1. */
  readonly domain: "real" | "positive" | "unit";
  /** The rate at which a small departure from the level decays. It is proportional to the first name in it. */
  readonly speed?: string;
  /** The law of one step, where it is known. */
  readonly transition?: Transition;
  readonly threshold?: Threshold;
  readonly step?: OwnStep;
  readonly prices?: Prices;
  /** Its equation, where that has more than a drift and a diffusion. */
  readonly latex?: (parts: EquationParts) => string;
}

/** What a spec gives one process. The parameters' ranges and the start's domain are already checked. */
export interface Setting {
  readonly x0: number;
  readonly parameters: Parameters;
  readonly diffusion?: string;
  /** Its place in the spec, for refusals. */
  readonly field: string;
}

/** A state variable beside `x`. */
export interface Latent extends Coefficients {
  readonly name: string;
  /** For the variance of the logarithm of `x`: the parameter from which it starts. */
  readonly varianceFrom?: string;
  /** Its start, its noise's correlation with that of `x`, and its structure, with the parameters under that one's names. */
  readonly law: (parameters: Parameters) => { x0: number; rho: number; model: Structure; parameters: Parameters };
}

/** One level `x`, alone or as one variable of a system. */
export interface Process {
  readonly kind: "process";
  /** The equation of `x`, and what it adds to the model's own structure. It may refuse the setting. */
  readonly level: (setting: Setting) => Coefficients & Partial<Structure>;
  readonly latent?: readonly Latent[];
  /** Whether a spec may type its diffusion. */
  readonly takesDiffusion?: boolean;
  readonly mayStartAtZero?: boolean;
  /** Whether it counts as a traded price in a system that does not say. */
  readonly isAsset?: boolean;
  /** The parameters under which `x` grows at this rate. Without them, a diffusion has its drift replaced. */
  readonly riskNeutral?: (parameters: Parameters, growth: number) => Parameters;
}

/** For a price whose drift is `mu * x`. */
export const growingAtMu: Pick<Process, "isAsset" | "riskNeutral"> = {
  isAsset: true,
  riskNeutral: (parameters, growth) => ({ ...parameters, mu: growth }),
};

/** The name that a latent variable has in formulas, when the process is a system's `variable`. */
export function latentName(variable: string, { name }: Pick<Latent, "name">): string {
  return variable === "x" ? name : `${variable}_${name}`;
}
