import type { Draw } from "./draw.ts";
import type { Truth } from "./oracles/truth.ts";

export type Spec = Readonly<Record<string, unknown>>;

/** A question for the product, and its independent answer. */
export interface Case {
  /** What was drawn, in a few words. */
  readonly title: string;
  readonly spec: Spec;
  /** The name of the estimate that is judged. */
  readonly estimate: string;
  readonly truth: Truth;
  /** The name of an estimate that must not be below the truth. */
  readonly upperBound?: string;
  /** An option that may not apply to the rest of the spec. A refusal that blames it is no fault. */
  readonly refusable?: string;
}

export interface Family {
  readonly name: string;
  /** Its share of the cases, against the other families' weights. */
  readonly weight: number;
  readonly draw: (draw: Draw) => Case | Promise<Case>;
}
