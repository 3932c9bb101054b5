import type { z } from "zod";
import type { OptionChain, Series } from "../datasets/dataset.ts";
import type { Context, Task } from "../base/context.ts";
import type { Findings } from "../base/result.ts";

export interface Inputs {
  series: Series;
  options: OptionChain;
  none: undefined;
  "optional-series": Series | undefined;
  /** The spec's `data`, and then its `others`. */
  "several-series": readonly Series[];
}

/** The findings, and the spec with the defaults that depend on the data filled in. */
export interface Outcome<Spec> extends Findings {
  readonly spec: Spec;
}

export interface Analysis<Spec = Record<string, unknown>, Kind extends keyof Inputs = keyof Inputs> {
  readonly name: string;
  readonly input: Kind;
  readonly schema: z.ZodType<Spec>;
  /** The tasks that `run` maps over threads, so that a worker can find them by name. */
  readonly tasks: readonly Task<never, unknown>[];
  run(spec: Spec, input: Inputs[Kind], context: Context): Outcome<Spec> | Promise<Outcome<Spec>>;
}
