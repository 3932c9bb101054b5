import { z } from "zod";
import { choiceOf } from "../../../base/options.ts";

export const controlTitles = {
  "control-underlying": "Control: the underlying",
  "control-parity": "Control: put-call parity",
  "control-geometric": "Control: the geometric mean",
  "control-brownian": "Control: the Brownian increments",
  "control-hedge": "Control: a delta hedge",
  "control-typed": "Control: typed",
} as const;

export const shiftTitles = {
  importance: "Importance sampling: least entropy",
  "importance-recursive": "Importance sampling: least entropy, by Robbins-Monro",
  arouna: "Importance sampling: least variance (Arouna)",
  shift: "Importance sampling: a given shift",
  guided: "Importance sampling: from an approximate price",
} as const;

export const layoutTitles = {
  stratified: "Strata, proportional",
  "stratified-optimal": "Strata, optimal",
  sobol: "Sobol",
  niederreiter: "Niederreiter",
  halton: "Halton",
  faure: "Faure",
  "square-root": "Square roots of primes",
} as const;

export const reductionTitles = {
  antithetic: "Antithetic paths",
  control: "Every control that applies",
  ...controlTitles,
  conditioning: "Conditioning",
  regularisation: "Regularisation by parts",
  ...shiftTitles,
  ...layoutTitles,
} as const;

export type Reduction = keyof typeof reductionTitles;
export type ControlName = keyof typeof controlTitles;

/** The options of a simulation's spec that concern its variance. */
export const reductionShape = {
  varianceReduction: z.union([z.enum(["auto", "none"]), z.array(choiceOf(reductionTitles))]).default("auto"),
  /** A formula like a payoff, and its known mean. Neither is discounted. */
  control: z.strictObject({ formula: z.string(), mean: z.number() }).optional(),
  /** "adaptive" goes on improving the pilot's coefficients from the paths already run. */
  controlCoefficients: z.enum(["regression", "adaptive"]).default("regression"),
  /** For the method "shift": how far each Brownian motion is moved at the horizon, in its standard deviations. */
  shift: z.union([z.number(), z.array(z.number()).min(1)]).optional(),
  /** An approximate price in the variables and t, for the method "guided" and for the delta hedge. */
  guide: z.string().optional(),
  compareMethods: z.boolean().default(false),
};
