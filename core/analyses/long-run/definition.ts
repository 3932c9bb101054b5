import { z } from "zod";
import { choiceOf, formulaText, levelAndSeed, option, optionsIn } from "../../base/options.ts";
import { uncalibratedModelSchema } from "../../engines/simulation/options/model.ts";
import { checkModelFlags } from "../../engines/simulation/options/unused.ts";
import type { Analysis } from "../../presentation/analysis.ts";
import { longRunCharts } from "./charts.ts";
import { quantities } from "./quantities.ts";

export const stepRuleTitles = {
  constant: "Constant step",
  decreasing: "Decreasing step",
  implicit: "Implicit",
} as const;
export const varianceTitles = { "batch-means": "Batch means", "almost-sure": "Almost-sure central limit" } as const;

const INTERVAL: string = "Interval";
const [stepping, reducing, inInterval] = ["Scheme", "Variance reduction", INTERVAL].map(optionsIn);
const positive = z.number().positive();

/** dY = −speed·Y dt + Σ weights·dW is taken from the function. */
const givenControl = z.strictObject({
  speed: option(positive, "Speed", "The control's, per year"),
  weights: option(z.array(z.number()).min(1), "Weights", "One for each motion"),
});

export const longRunSchema = z.strictObject({
  analysis: z.literal("long-run"),
  model: uncalibratedModelSchema,
  function: option(
    formulaText.default("x"),
    "Function",
    "Of the variables. x > 5 gives the share of the time above 5.",
  ),
  horizon: option(positive.optional(), "Horizon (years)", "The path's length", {
    unset: "Automatic",
    more: "Left out, it is 5,000 times the model's memory, which is the time that it takes to forget its start.",
  }),
  step: stepping(positive.optional(), "Step (years)", "The first, if they shrink", {
    unset: "Automatic",
    more: "Left out, it is a hundredth of the memory.",
  }),
  burnIn: stepping(z.number().min(0).optional(), "Burn-in (years)", "Run but not counted", {
    unset: "Automatic",
    more: "Left out, it is ten times the memory.",
  }),
  scheme: stepping(
    choiceOf(stepRuleTitles).default("constant"),
    "Steps",
    "Decreasing steps lose their bias. Implicit ones stay stable on a steep drift.",
    {
      more: "`decreasing` shrinks the step as n^(−1/3).",
    },
  ),
  variance: inInterval(
    choiceOf(varianceTitles).default("batch-means"),
    "Variance estimator",
    "Batch means are far the more reliable",
    {
      more: "The intervals of `almost-sure`, Bardou's estimator, cover too seldom.",
    },
  ),
  edgeworth: inInterval(z.boolean().default(false), "Edgeworth's correction", "Allows for the start and for skewness", {
    more: "For one variable only, with no control or time change.",
  }),
  precision: option(positive.optional(), "Target half-width", "Gives the horizon needed", { unset: "None" }),
  control: reducing(
    z.union([z.boolean(), givenControl]).default(false),
    "Control process",
    "An Ornstein-Uhlenbeck process on the same noise, whose mean is zero",
    {
      kind: "switch",
      more: "It is learnt from a pilot, unless its speed and weights are given.",
    },
  ),
  timeChange: reducing(formulaText.optional(), "Time change", "The path lingers where this is large", {
    unset: "None",
    more: "For a formula κ(x), the path is slowed, and its steps made finer, by κ².",
  }),
  ...levelAndSeed(INTERVAL),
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
  fromFlags: checkModelFlags,
  charts: longRunCharts,
  quantities,
};
