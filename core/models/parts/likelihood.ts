// How a model scores a series, for the engine that fits it.
import type { Path } from "../../datasets/path.ts";
import type { Bounds } from "../../numerics/math/minimise.ts";
import type { Parameters } from "./parameters.ts";

/** A filter's passes over one path, given its first value. Each returns a new array, with an entry for each step. */
export interface Recursion {
  /** The log density of the next level, with any Jacobian, so that all models rank together. */
  readonly terms: (parameters: Parameters) => Float64Array;
  /** Φ⁻¹ of the step's distribution function: independent standard normals when the model is right. */
  readonly residuals: (parameters: Parameters) => Float64Array;
  /** The state after the last step, as values for the model's optional parameters, which are never estimated. */
  readonly state?: (parameters: Parameters) => Parameters;
}

/** The model computes its own likelihood. The search may probe just outside the bounds, where NaN is an answer. */
export interface Filter {
  readonly kind: "filter";
  /** At least one. They are made from the path, so that a fit does not depend on units. */
  readonly starts: (path: Path) => readonly Parameters[];
  readonly over: (path: Path) => Recursion;
}

/** Catalogue models that are this one with some parameters held. */
export interface Nesting {
  /** By the name of the restricted model. */
  readonly restrictions: Readonly<Record<string, string>>;
  /** The likelihood ratio is χ², but for half of it on a bound, and Dickey and Fuller's law at κ = 0. */
  readonly boundary?: "bound" | "unit-root";
  /** Its place in the table of tests. Those with none come last. */
  readonly order?: number;
}

/** A diffusion, or one with a volatility process, only says what it is: the engine compiles the steps from its formulas. */
export type LikelihoodPart = (Filter | { readonly kind: "diffusion" | "volatility" }) & {
  /** By parameter, where they are narrower than its range. */
  readonly bounds?: Readonly<Record<string, Bounds>>;
  readonly nests?: readonly Nesting[];
};
