import { z } from "zod";
import { byName, choiceOf, levelAndSeed } from "../../../base/options.ts";
import { selectionSchema } from "../../../datasets/selection.ts";

export const methodTitles = {
  exact: "Exact",
  hermite: "Aït-Sahalia's Hermite expansion",
  "shoji-ozaki": "Shoji-Ozaki",
  kessler: "Kessler",
  milstein: "Milstein (Elerian)",
  ozaki: "Ozaki",
  euler: "Euler",
  "two-step": "Two steps: diffusion, then drift",
} as const;

export const intervalTitles = {
  auto: "Test inversion for the speed, else Wald",
  wald: "Wald",
  inversion: "Test inversion",
  edgeworth: "Edgeworth and Cornish-Fisher",
  profile: "Profile likelihood",
  bootstrap: "Parametric bootstrap",
} as const;

export const errorTitles = { hessian: "Hessian", sandwich: "Sandwich" } as const;
export const correctionTitles = {
  jackknife: "Jackknife",
  bootstrap: "Bootstrap",
  romberg: "Romberg",
  none: "None",
} as const;

export type Method = keyof typeof methodTitles;

const valuesSchema = byName(z.number());

/** As in a simulation's spec, so that one can be pasted from the other. `parameters` are starts, and `x0` is unused. */
const equationSchema = z.strictObject({
  name: z.string().optional(),
  drift: z.string().optional(),
  diffusion: z.string().optional(),
  parameters: valuesSchema.optional(),
  x0: z.number().optional(),
});

const forecastSchema = z.strictObject({
  /** Years. A fifth of the series, up to one year, when left out. */
  horizon: z.number().positive().max(5000).optional(),
  parameterUncertainty: z.boolean().default(true),
  /** The share of the series, at its end, that a second fit does not see and is checked on. */
  holdout: z.number().min(0).max(0.5).default(0.1),
});

export const estimateSchema = z.strictObject({
  analysis: z.literal("estimate"),
  data: selectionSchema.default({}),
  model: z.union([z.string(), equationSchema]).default("ou"),
  /** The most accurate that applies, when left out. */
  method: choiceOf(methodTitles).optional(),
  fixed: valuesSchema.default({}),
  bounds: byName(z.strictObject({ lower: z.number().optional(), upper: z.number().optional() })).default({}),
  /** Tried beside the starts that come from the data. */
  start: valuesSchema.default({}),
  errors: choiceOf(errorTitles).default("hessian"),
  interval: choiceOf(intervalTitles).default("auto"),
  /** The jackknife for a drift that reverts, and otherwise none, when left out. */
  correction: choiceOf(correctionTitles).optional(),
  replicates: z.int().min(39).max(100_000).default(399),
  /** False leaves out all that needs further passes: rolling fits, the kernel estimate and the forecast. */
  explore: z.boolean().default(true),
  /** Of the kernel estimate, in the series' units. Cross-validated, when left out. */
  bandwidth: z.number().positive().optional(),
  /** Observations in each rolling window. An eighth of the series, when left out. */
  window: z.int().min(20).optional(),
  forecast: forecastSchema.prefault({}),
  compare: z.boolean().default(false),
  ...levelAndSeed("Interval"),
});

export type EstimateSpec = z.infer<typeof estimateSchema>;
export type Constraints = Pick<EstimateSpec, "fixed" | "bounds" | "start">;
