import { z } from "zod";
import { readList } from "../../../base/flag-text.ts";
import { choiceOf, formulaText, optionsIn } from "../../../base/options.ts";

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

const reducing = optionsIn("Variance reduction");
const methodsSchema = z.union([z.enum(["auto", "none"]), z.array(choiceOf(reductionTitles))]).default("auto");
const coefficientsSchema = choiceOf({ regression: "From a pilot", adaptive: "Adaptive" }).default("regression");
const shiftSchema = z.union([z.number(), z.array(z.number()).min(1)]).optional();

const controlSchema = z.strictObject({
  formula: reducing(formulaText, "Control", "A formula like a payoff", { more: "For `control-typed`." }),
  mean: reducing(z.number(), "Its known mean", "Not discounted"),
});

/** The options of a simulation's spec that concern its variance. */
export const reductionShape = {
  varianceReduction: reducing(methodsSchema, "Methods", "Several may be combined. The result says what they gained.", {
    unset: "Let a pilot choose",
    more: "With `auto`, a pilot chooses.",
    kind: "choices",
    choices: { none: "None", ...reductionTitles },
    // Some methods exclude each other, so a later flag replaces an earlier one.
    flag: { repeats: false, read: (text) => (text === "auto" || text === "none" ? text : readList(text)) },
  }),
  control: controlSchema.optional(),
  controlCoefficients: reducing(coefficientsSchema, "Coefficients", "How much of each control to subtract", {
    more: "`adaptive` goes on improving the pilot's from the paths already run.",
  }),
  shift: reducing(shiftSchema, "Shift", "Of each Brownian motion at the horizon, in standard deviations", {
    kind: "numbers",
  }),
  guide: reducing(formulaText.optional(), "Approximate price", "In the variables and the time t", {
    more: "For `guided` and `control-hedge`.",
  }),
  compareMethods: reducing(z.boolean().default(false), "Compare methods", "Runs each alone, and tabulates its gain"),
};
