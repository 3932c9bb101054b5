import { z } from "zod";
import { levelSchema, seedSchema } from "../analyses/common-options.ts";
import { selectionSchema } from "../datasets/selection.ts";

export const skewMethods = ["likelihood", "occupation", "contrast"] as const;

export const skewSchema = z.strictObject({
  analysis: z.literal("skew"),
  data: selectionSchema.default({}),
  method: z.enum(skewMethods).default("likelihood"),
  /** Searched for, when left out. */
  threshold: z.number().optional(),
  /** The reflecting walls. The series' extremes, when left out. */
  lower: z.number().optional(),
  upper: z.number().optional(),
  /** Estimated from squared increments, when left out. */
  sigma: z.number().positive().optional(),
  /** Bootstrap series for the test of "no skew". */
  replicates: z.int().min(19).max(100_000).default(199),
  level: levelSchema,
  seed: seedSchema,
});

export type SkewSpec = z.infer<typeof skewSchema>;
