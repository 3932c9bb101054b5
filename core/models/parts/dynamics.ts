// How a model moves, for the engine that simulates it.
import type { Parameters } from "./parameters.ts";

/** d(variable) = drift·dt + diffusion·dW, in the formula language: the state, the parameters and `t`. */
export interface Coefficients {
  readonly drift: string;
  readonly diffusion: string;
}

/** What a spec gives one process. The parameters' names and ranges are already checked. */
export interface Setting {
  readonly x0: number;
  readonly parameters: Parameters;
  readonly diffusion?: string;
  /** Its place in the spec, for refusals. */
  readonly field: string;
}

/** A state variable beside `x`, such as a variance. */
export interface Latent extends Coefficients {
  readonly name: string;
}

/** One level `x`, alone or as one variable of a system. */
export interface Process {
  readonly kind: "process";
  /** The equation of `x`. A setting that the model cannot take is refused. */
  readonly level: (setting: Setting) => Coefficients;
  readonly latent?: readonly Latent[];
  /** Whether a spec may type its diffusion. */
  readonly takesDiffusion?: boolean;
}

/** The name that a latent variable has in formulas, when the process is a system's `variable`. */
export function latentName(variable: string, { name }: Pick<Latent, "name">): string {
  return variable === "x" ? name : `${variable}_${name}`;
}
