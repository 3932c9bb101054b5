import { z } from "zod";
import { choiceOf, formulaText, levelAndSeed, option, optionsIn } from "../../base/options.ts";
import { selectionSchema } from "../../datasets/selection.ts";
import type { Analysis } from "../../presentation/analysis.ts";
import { skewCharts } from "./charts.ts";
import { quantities } from "./quantities.ts";

export const estimatorTitles = {
  likelihood: "Exact likelihood",
  occupation: "Occupation time",
  contrast: "Contrast",
} as const;
const volatilityTitles = { constant: "One volatility", "two-sided": "One on each side" } as const;
const driftTitles = { none: "None", "two-sided": "Constant on each side", reverting: "Mean-reverting" } as const;

const EXPERT: string = "Expert options";
const expert = optionsIn(EXPERT);

export const skewSchema = z.strictObject({
  analysis: z.literal("skew"),
  data: selectionSchema.default({}),
  method: expert(
    choiceOf(estimatorTitles).default("likelihood"),
    "Estimator",
    "The likelihood is far the most precise",
  ),
  threshold: option(z.number().optional(), "Threshold", "The level that the series may treat as a partial barrier", {
    unset: "Search for it",
    more: "With `data.log`, this and the walls are logarithms too.",
  }),
  lower: option(z.number().optional(), "Lower wall", "It reflects there", { unset: "Least value" }),
  upper: option(z.number().optional(), "Upper wall", "It reflects there", { unset: "Greatest value" }),
  walls: option(
    z.boolean().default(true),
    "Walls at the extremes",
    "Turn off for a series with no band, such as a stock index",
    {
      more: "There are then only the walls that are given.",
    },
  ),
  volatility: option(
    choiceOf(volatilityTitles).default("constant"),
    "Volatility",
    "Whether it changes with the level",
    {
      more: "`two-sided` gives `sigmaBelow` and `sigmaAbove`.",
    },
  ),
  sigma: option(z.number().positive().optional(), "Volatility (per √year)", "Give it if it is known", {
    unset: "Estimate it",
  }),
  diffusion: option(formulaText.optional(), "Volatility's formula", "In the level x. Any other name is estimated."),
  drift: option(choiceOf(driftTitles).default("none"), "Drift", "A pull besides the skew", {
    more: "`two-sided` gives `muBelow` and `muAbove`, and `reverting` is κ(θ − X).",
  }),
  replicates: expert(
    z.int().min(19).max(100_000).default(199),
    "Bootstrap series",
    "For the tests. More are steadier, and slower.",
  ),
  explore: expert(z.boolean().default(true), "Estimates against time", "Shows whether the fit holds throughout"),
  ...levelAndSeed(EXPERT),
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
  fitsModel: true,
  options: skewSchema,
  example: "eurofxref-hist.csv --column DKK",
  charts: skewCharts,
  quantities: quantities(estimatorTitles),
};
