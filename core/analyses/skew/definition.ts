import { z } from "zod";
import { choiceOf, levelAndSeed } from "../../base/options.ts";
import { selectionSchema } from "../../datasets/selection.ts";
import type { Analysis } from "../../presentation/analysis.ts";
import { skewCharts } from "./charts.ts";

export const estimatorTitles = {
  likelihood: "Exact likelihood",
  occupation: "Occupation time",
  contrast: "Contrast",
} as const;
export const volatilityTitles = { constant: "One volatility", "two-sided": "One on each side" } as const;
export const driftTitles = { none: "None", "two-sided": "Constant on each side", reverting: "Mean-reverting" } as const;

export const skewSchema = z.strictObject({
  analysis: z.literal("skew"),
  data: selectionSchema.default({}),
  method: choiceOf(estimatorTitles).default("likelihood"),
  /** Searched for, when left out. */
  threshold: z.number().optional(),
  /** The reflecting walls. */
  lower: z.number().optional(),
  upper: z.number().optional(),
  /** Whether a wall that is not given stands at the series' extreme. If not, there is none. */
  walls: z.boolean().default(true),
  volatility: choiceOf(volatilityTitles).default("constant"),
  /** Estimated, when left out. */
  sigma: z.number().positive().optional(),
  /** The volatility as a formula in the level x. Its other names are estimated. */
  diffusion: z.string().optional(),
  drift: choiceOf(driftTitles).default("none"),
  /** Bootstrap series for the tests. */
  replicates: z.int().min(19).max(100_000).default(199),
  /** False leaves out the estimates against time. */
  explore: z.boolean().default(true),
  ...levelAndSeed("Interval"),
});

export type SkewSpec = z.infer<typeof skewSchema>;

export const skew: Analysis = {
  name: "skew",
  title: "Skew",
  order: 2,
  summary: "Look for a level that the series treats as a partial barrier, and test it.",
  guide:
    "Start with the verdict, since the best threshold in pure noise still looks like one. The p-value allows for that search. If there is a threshold, α is the chance of leaving it upwards, and 0.5 means no skew. A sharp peak in the profile means that its place is well known.",
  input: "series",
  options: skewSchema,
  example: "eurofxref-hist.csv --column DKK",
  charts: skewCharts,
};
