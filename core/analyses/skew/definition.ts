import { z } from "zod";
import { keysOf, levelSchema, seedSchema } from "../../base/options.ts";
import { selectionSchema } from "../../datasets/selection.ts";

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
  method: keysOf(estimatorTitles).default("likelihood"),
  /** Searched for, when left out. */
  threshold: z.number().optional(),
  /** The reflecting walls. */
  lower: z.number().optional(),
  upper: z.number().optional(),
  /** Whether a wall that is not given stands at the series' extreme. If not, there is none. */
  walls: z.boolean().default(true),
  volatility: keysOf(volatilityTitles).default("constant"),
  /** Estimated, when left out. */
  sigma: z.number().positive().optional(),
  /** The volatility as a formula in the level x. Its other names are estimated. */
  diffusion: z.string().optional(),
  drift: keysOf(driftTitles).default("none"),
  /** Bootstrap series for the tests. */
  replicates: z.int().min(19).max(100_000).default(199),
  /** False leaves out the estimates against time. */
  explore: z.boolean().default(true),
  level: levelSchema,
  seed: seedSchema,
});

export type SkewSpec = z.infer<typeof skewSchema>;
