import { refuse } from "../../base/errors.ts";
import type { Process, Structure } from "./dynamics.ts";
import type { Coefficients } from "./equation.ts";
import type { LikelihoodPart } from "./likelihood.ts";
import { examplesOf } from "./parameters.ts";
import type { Prices } from "./prices.ts";

/** An analysis offers every model that has the part it needs. */
export interface Parts {
  readonly dynamics: Process | Copies | Tables;
  readonly likelihood: LikelihoodPart;
  readonly prices: Prices;
}

/** Time is in years. */
export interface Model extends Partial<Parts>, Pick<Structure, "title" | "parameters" | "domain"> {
  readonly name: string;
  /** When to choose it. */
  readonly use: string;
  /** In LaTeX. */
  readonly equation: () => string;
  /** What `exampleOf` adds to the parameters' own examples. A model with none comes only from a fit. */
  readonly example?: Example;
}

export type ModelWith<Part extends keyof Parts> = Model & Pick<Parts, Part>;

export interface Example {
  readonly x0: number | number[];
  readonly parameters?: Readonly<Record<string, number | number[]>>;
  readonly correlation?: number;
}

/** Correlated copies `x1`, `x2`, … of one model, whose weighted sum is `x`. Starts and parameters may be lists. */
export interface Copies {
  readonly kind: "copies";
  readonly of: Model;
}

/** A driver, and tables that map it to `x`. They come from the spec's `surface`. */
export interface Tables {
  readonly kind: "tables";
}

/** dX = drift·dt + diffusion·dW. */
export interface Diffusion extends Model, Coefficients, Pick<Structure, "speed" | "transition"> {
  readonly exampleStart: number;
}

/** A spec of the model at typical values, unless it comes only from a fit. */
export function exampleOf({ name, parameters, example }: Model): (Example & { name: string }) | undefined {
  const own = examplesOf(parameters.filter(({ optional }) => !optional));
  return example && { name, ...example, parameters: { ...own, ...example.parameters } };
}

export function refuseModel(field: string, message: string): never {
  refuse(field, message, "bad-model");
}
