// What an analysis declares of itself, and what its run.ts provides.
import type { z } from "zod";
import type { Context, Task } from "../base/context.ts";
import type { Findings, Result, Warning } from "../base/result.ts";
import type { OptionChain, Series } from "../datasets/dataset.ts";
import type { Chart } from "./charts/chart.ts";
import type { Theme } from "./charts/theme.ts";
import type { Quantities } from "./text/quantities.ts";

export interface Inputs {
  series: Series;
  /** The spec's `data`, and then its `others`. */
  options: readonly OptionChain[];
  none: undefined;
  "optional-series": Series | undefined;
  "several-series": readonly Series[];
}

type Draft = Record<string, unknown>;

/** All that the page, the command line and the manual need to know. It loads no engine. */
export interface Analysis {
  /** Also its folder, its command and the spec's "analysis". */
  readonly name: string;
  readonly title: string;
  /** Its place in menus and in the help. */
  readonly order: number;
  readonly summary: string;
  /** How to read its result. */
  readonly guide: string;
  readonly input: keyof Inputs;
  /** Whether its result holds a model that can be simulated. */
  readonly fitsModel?: boolean;
  readonly options: z.ZodType<Draft>;
  /** Arguments of its command. */
  readonly example: string;
  /** Completes the spec that a command's flags gave. */
  fromFlags?(spec: Draft): Draft;
  /** Whether these flags make one run of several files, as if the later ones were its `others`. */
  joinsFiles?(spec: Draft): boolean;
  /** Of what a command was given in vain, where the page gives the same unasked, such as its dataset. */
  flagWarnings?(spec: Draft): Warning[];
  charts(result: Result, theme: Theme): Chart[];
  /** The titles, units and formats of the names in its result. Without them, names show as plain words. */
  readonly quantities?: Quantities;
}

/** The findings, and the spec with the defaults that depend on the data filled in. */
export interface Outcome<Spec> extends Findings {
  readonly spec: Spec;
}

/** The exports of an analysis's run.ts. */
export interface Runner {
  /** The tasks that `run` maps over threads, so that a worker can find them by name. */
  readonly tasks?: readonly Task<never, unknown>[];
  run(spec: Draft, input: Inputs[keyof Inputs], context: Context): Outcome<Draft> | Promise<Outcome<Draft>>;
}
