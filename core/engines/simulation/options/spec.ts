import { z } from "zod";
import { inYears, byName, choiceOf, formulaText, levelAndSeed, option, optionsIn } from "../../../base/options.ts";
import { backwardShape } from "./backward.ts";
import { greekShape } from "./greeks.ts";
import { modelSchema } from "./model.ts";
import { reductionShape } from "./reduction.ts";

export const schemeNames = {
  auto: "Best for the model",
  exact: "Exact steps",
  euler: "Euler",
  milstein: "Milstein",
  implicit: "Implicit Euler",
  "quadratic-exponential": "Quadratic-exponential",
} as const;

/** Steps times substeps. */
export const MOST_STEPS: number = 1_000_000;

export const MOST_LEVELS: number = 8;

export const DEFAULT_PATHS: number = 100_000;
/** With a target error. */
export const DEFAULT_MOST_PATHS: number = 100_000_000;

const ACCURACY: string = "Accuracy";
const inAccuracy = optionsIn(ACCURACY);

/** For the options of something that a simulation has at most one of. */
function single(group: string, once: string): typeof option {
  return (schema, title, help, extras) => option(schema, title, help, { group, flag: { once }, ...extras });
}

const inBarrier = single(
  "Barrier",
  "A simulation has one barrier. Write another in the payoff, as a factor such as (minimum(x) > 80).",
);
const inSweep = single("Sweep", "A simulation sweeps one parameter over one range. Run it again for another.");

const barrierTitles = {
  "up-and-out": "Up-and-out",
  "up-and-in": "Up-and-in",
  "down-and-out": "Down-and-out",
  "down-and-in": "Down-and-in",
} as const;
const monitoringSchema = choiceOf({ continuous: "Continuously", dates: "On the dates only" }).default("continuous");
const integrationSchema = choiceOf({ trapezoid: "Trapezoid", bridge: "Bridge" }).default("trapezoid");
const stepsSchema = z.int().min(1).max(MOST_STEPS);

const barrierSchema = z.strictObject({
  type: inBarrier(choiceOf(barrierTitles), "Kind", "Knocks the payoff in or out", { unset: "None" }),
  level: inBarrier(z.number(), "Level", "Of the barrier"),
  monitoring: inBarrier(monitoringSchema, "Watched", "Continuous watching sees crossings between dates"),
  on: inBarrier(formulaText.default("x"), "On", "What is compared with the level"),
  rebate: inBarrier(z.number().default(0), "Rebate", "Paid at the horizon, in the payoff's place"),
});

const sweepSchema = z.strictObject({
  parameter: inSweep(z.string(), "Vary", "Draws a curve, on common random numbers", {
    unset: "Nothing",
    more: "A parameter of the payoff or the model, `x0`, `rate` or `barrier`.",
  }),
  from: inSweep(z.number(), "From", "The least value"),
  to: inSweep(z.number(), "To", "The greatest value"),
  points: inSweep(z.int().min(2).max(101).default(21), "Points", "On the curve"),
});

export const simulateSchema = z.strictObject({
  analysis: z.literal("simulate"),
  model: modelSchema,
  horizon: option(inYears(z.number().positive()).default(1), "Horizon (years)", "When it is paid"),
  steps: option(stepsSchema.default(1), "Observation dates", "Evenly spaced"),
  substeps: inAccuracy(stepsSchema.optional(), "Substeps", "Between dates", {
    unset: "Automatic",
    more: "Left out, they are enough to keep the bias under the error.",
  }),
  multilevel: inAccuracy(
    z.int().min(1).max(MOST_LEVELS).optional(),
    "Multilevel: levels",
    "With a target error. 1 turns it off.",
    {
      unset: "Automatic",
      more: "Each level has four times the substeps of the last.",
    },
  ),
  scheme: inAccuracy(choiceOf(schemeNames).default("auto"), "Scheme", "Exact where the model allows"),
  extrapolate: inAccuracy(z.boolean().default(false), "Richardson-Romberg", "Cancels a scheme's first-order bias"),
  integration: inAccuracy(integrationSchema, "Time integrals", "Between steps"),
  biasCheck: inAccuracy(
    z.boolean().default(false),
    "Measure the bias on every path",
    "A pilot always measures it on a few",
  ),
  payoff: option(
    formulaText,
    "Payoff",
    "x is the final value. Also average(x), maximum(x), integral(x), at(x, time) and more. New names are parameters.",
  ),
  parameters: option(byName(z.number()).default({}), "Parameters", "Of the payoff, such as a strike"),
  barrier: barrierSchema.optional(),
  rate: option(z.number().default(0), "Discount rate", "0.05 is 5%"),
  riskNeutral: option(
    z.boolean().default(false),
    "Risk-neutral",
    "Replaces the drift by the rate less the yield, which makes the result a price",
  ),
  dividendYield: option(z.number().default(0), "Dividend yield", "Continuous, as a decimal"),
  modelRisk: option(
    z.boolean().default(false),
    "Show the model risk",
    "Its value under Dupire, Bass and local-stochastic volatility",
    { more: "For a calibrated model." },
  ),
  paths: option(z.int().min(2).max(1e12).optional(), "Paths", "More give a smaller error", {
    unset: String(DEFAULT_PATHS),
    more: "With a target error it is the most to run, and 1e8 if left out.",
  }),
  targetError: inAccuracy(z.number().positive().optional(), "Target standard error", "Stops as soon as it is reached", {
    unset: "None",
    more: "It covers the noise and the step's bias together.",
  }),
  ...reductionShape,
  ...greekShape,
  ...backwardShape,
  sweep: sweepSchema.optional(),
  keptPaths: inAccuracy(z.int().min(0).max(100_000).optional(), "Paths to keep", "For the table Paths", { unset: "8" }),
  ...levelAndSeed(ACCURACY),
});

export type SimulateSpec = z.infer<typeof simulateSchema>;
export type Scheme = keyof typeof schemeNames;
