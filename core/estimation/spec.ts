import { z } from "zod";
import { levelSchema, seedSchema } from "../analyses/common-options.ts";
import { selectionSchema } from "../datasets/selection.ts";
import { methods } from "./densities.ts";

export const estimateSchema = z.strictObject({
  analysis: z.literal("estimate"),
  data: selectionSchema.default({}),
  model: z.string().default("ou"),
  /** The most accurate that applies, when left out. */
  method: z.enum(methods).optional(),
  level: levelSchema,
  /** Accepted as in every analysis. A fit draws no random numbers. */
  seed: seedSchema,
});

export type EstimateSpec = z.infer<typeof estimateSchema>;
