import type { Coefficients, Process } from "./dynamics.ts";
import type { LikelihoodPart } from "./likelihood.ts";
import type { Parameter } from "./parameters.ts";
import type { Prices } from "./prices.ts";
import type { Transition } from "./transition.ts";

/** An analysis offers every model that has the part it needs. */
export interface Parts {
  readonly dynamics: Process | Copies | Tables;
  readonly likelihood: LikelihoodPart;
  readonly prices: Prices;
}

/** Time is in years. */
export interface Model extends Partial<Parts> {
  readonly name: string;
  readonly title: string;
  /** When to choose it. */
  readonly use: string;
  /** In LaTeX. */
  readonly equation: () => string;
  readonly parameters: readonly Parameter[];
  /** "unit" is between 0 and 1. */
  readonly domain: "real" | "positive" | "unit";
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
export interface Diffusion extends Model, Coefficients {
  readonly exampleStart: number;
  /** The rate at which a small departure from the level decays. It is proportional to the first name in it. */
  readonly speed?: string;
  /** The law of one step, where it is known. */
  readonly transition?: Transition;
}

/** A spec of the model at typical values, unless it comes only from a fit. */
export function exampleOf({ name, parameters, example }: Model): (Example & { name: string }) | undefined {
  const own = parameters.filter(({ optional }) => !optional).map((each): [string, number] => [each.name, each.example]);
  return example && { name, ...example, parameters: { ...Object.fromEntries(own), ...example.parameters } };
}
