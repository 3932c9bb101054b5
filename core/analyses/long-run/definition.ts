import { z } from "zod";
import { keysOf, levelSchema, seedSchema } from "../../base/options.ts";
import { simulateSchema } from "../../engines/simulation/options/spec.ts";

export const stepRuleTitles = {
  constant: "Constant step",
  decreasing: "Decreasing step",
  implicit: "Implicit",
} as const;
export const varianceTitles = { "batch-means": "Batch means", "almost-sure": "Almost-sure central limit" } as const;

export const longRunSchema = z.strictObject({
  analysis: z.literal("long-run"),
  model: simulateSchema.shape.model,
  function: z.string().default("x"),
  /** Years. Each time that is left out follows from how fast the model forgets its start. */
  horizon: z.number().positive().optional(),
  /** The first step, where they decrease. */
  step: z.number().positive().optional(),
  /** Simulated before the horizon, and not counted. */
  burnIn: z.number().min(0).optional(),
  scheme: keysOf(stepRuleTitles).default("constant"),
  variance: keysOf(varianceTitles).default("batch-means"),
  edgeworth: z.boolean().default(false),
  /** A half-width of the interval, for which the horizon is worked out. */
  precision: z.number().positive().optional(),
  /** True learns the control from a pilot. Or dY = −speed·Y dt + Σ weights·dW is taken from the function. */
  control: z
    .union([z.boolean(), z.strictObject({ speed: z.number().positive(), weights: z.array(z.number()).min(1) })])
    .default(false),
  /** κ(x): the path is slowed, and its steps made finer, by κ². */
  timeChange: z.string().optional(),
  level: levelSchema,
  seed: seedSchema,
});

export type LongRunSpec = z.infer<typeof longRunSchema>;
