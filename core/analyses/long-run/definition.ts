import { z } from "zod";
import { choiceOf, levelAndSeed } from "../../base/options.ts";
import { simulateSchema } from "../../engines/simulation/options/spec.ts";
import type { Analysis } from "../../presentation/analysis.ts";
import { longRunCharts } from "./charts.ts";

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
  scheme: choiceOf(stepRuleTitles).default("constant"),
  variance: choiceOf(varianceTitles).default("batch-means"),
  edgeworth: z.boolean().default(false),
  /** A half-width of the interval, for which the horizon is worked out. */
  precision: z.number().positive().optional(),
  /** True learns the control from a pilot. Or dY = −speed·Y dt + Σ weights·dW is taken from the function. */
  control: z
    .union([z.boolean(), z.strictObject({ speed: z.number().positive(), weights: z.array(z.number()).min(1) })])
    .default(false),
  /** κ(x): the path is slowed, and its steps made finer, by κ². */
  timeChange: z.string().optional(),
  ...levelAndSeed("Interval"),
});

export type LongRunSpec = z.infer<typeof longRunSchema>;

export const longRun: Analysis = {
  name: "long-run",
  title: "Long run",
  order: 6,
  summary: "Find the stationary mean of any function from one long path.",
  guide:
    "The average along one path tends to the stationary mean. Its interval is sound once the asymptotic variance has settled, and leaves out the bias of the step. With one variable the dashed lines are exact, by quadrature, and the interval should hold them about 19 times in 20.",
  input: "none",
  options: longRunSchema,
  example: '--model ou --x0 0 --set kappa=0.5 --set theta=0 --set sigma=1 --function "x^2"',
  charts: longRunCharts,
};
