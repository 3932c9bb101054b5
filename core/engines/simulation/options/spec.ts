import { z } from "zod";
import { byName, levelAndSeed } from "../../../base/options.ts";
import { dynamicsNames, kernelSchema, surfaceSchema } from "../../../models/surface/spec.ts";
import { backwardShape } from "./backward.ts";
import { greekShape } from "./greeks.ts";
import { reductionShape } from "./reduction.ts";

export const schemes = ["auto", "exact", "euler", "milstein", "implicit", "quadratic-exponential"] as const;
export const barrierTypes = ["up-and-out", "up-and-in", "down-and-out", "down-and-in"] as const;

export const schemeNames: Readonly<Record<Scheme, string>> = {
  auto: "Best for the model",
  exact: "Exact steps",
  euler: "Euler",
  milstein: "Milstein",
  implicit: "Implicit Euler",
  "quadratic-exponential": "Quadratic-exponential",
};

const MOST_VARIABLES: number = 100;
/** Steps times substeps. */
export const MOST_STEPS: number = 1_000_000;

export const MOST_LEVELS: number = 8;

const nameSchema = z
  .string()
  .regex(/^\p{L}[\p{L}\p{N}_]*$/u, "must start with a letter and hold only letters, digits and _");
const oneOrMany = z.union([z.number(), z.array(z.number()).min(1).max(MOST_VARIABLES)]);

/** A model from the catalogue by `name`, or else a typed `drift` and `diffusion`. */
const equationShape = { name: z.string().optional(), drift: z.string().optional(), diffusion: z.string().optional() };

const variableSchema = z.strictObject({
  variable: nameSchema,
  ...equationShape,
  x0: z.number(),
  parameters: byName(z.number()).optional(),
  /** Whether `riskNeutral` replaces its drift. */
  asset: z.boolean().optional(),
});

const modelSchema = z.strictObject({
  ...equationShape,
  /** Lists are for a basket, with one entry for each asset. */
  x0: oneOrMany.optional(),
  parameters: byName(oneOrMany).optional(),
  weights: z.array(z.number()).optional(),
  /** A system of several equations. */
  variables: z.array(variableSchema).min(1).max(MOST_VARIABLES).optional(),
  /** One number for every pair, or the whole matrix. */
  correlation: z.union([z.number(), z.array(z.array(z.number()))]).optional(),
  /** For the name "local-vol": a calibration's model, and the dynamics to give it. */
  surface: surfaceSchema.optional(),
  kernel: kernelSchema.optional(),
  dynamics: z.enum(dynamicsNames).optional(),
});

const barrierSchema = z.strictObject({
  type: z.enum(barrierTypes),
  level: z.number(),
  monitoring: z.enum(["continuous", "dates"]).default("continuous"),
  /** The formula that is watched. */
  on: z.string().default("x"),
  /** Paid at the horizon in place of a payoff that the barrier cancels. */
  rebate: z.number().default(0),
});

const sweepSchema = z.strictObject({
  /** A parameter of the payoff or the model, `x0`, `rate` or `barrier`. */
  parameter: z.string(),
  from: z.number(),
  to: z.number(),
  points: z.int().min(2).max(101).default(21),
});

export const simulateSchema = z.strictObject({
  analysis: z.literal("simulate"),
  model: modelSchema,
  /** Years. */
  horizon: z.number().positive().default(1),
  /** Observation dates, evenly spaced after the start. */
  steps: z.int().min(1).max(MOST_STEPS).default(1),
  /** Steps of the scheme between two dates. Chosen to keep the bias under the error, when left out. */
  substeps: z.int().min(1).max(MOST_STEPS).optional(),
  /** Levels of multilevel Monte Carlo, each with four times the substeps of the last. Chosen with the substeps. */
  multilevel: z.int().min(1).max(MOST_LEVELS).optional(),
  scheme: z.enum(schemes).default("auto"),
  /** Richardson-Romberg: twice the result at half the step, less the result at the full step. */
  extrapolate: z.boolean().default(false),
  integration: z.enum(["trapezoid", "bridge"]).default("trapezoid"),
  biasCheck: z.boolean().default(false),
  payoff: z.string(),
  /** Names for the payoff, such as a strike. */
  parameters: byName(z.number()).default({}),
  barrier: barrierSchema.optional(),
  rate: z.number().default(0),
  riskNeutral: z.boolean().default(false),
  dividendYield: z.number().default(0),
  /** The number to run, or the most to run when there is a target error. */
  paths: z.int().min(2).max(1e12).optional(),
  /** Stop once the standard error and the step's bias together are this small. */
  targetError: z.number().positive().optional(),
  ...reductionShape,
  ...greekShape,
  ...backwardShape,
  sweep: sweepSchema.optional(),
  /** Paths to keep whole, for the chart and for export. */
  keptPaths: z.int().min(0).max(100_000).optional(),
  ...levelAndSeed("Interval"),
});

export type SimulateSpec = z.infer<typeof simulateSchema>;
export type ModelSpec = SimulateSpec["model"];
export type VariableSpec = z.infer<typeof variableSchema>;
export type Scheme = (typeof schemes)[number];
