import { z } from "zod";
import { byName, choiceOf, levelAndSeed } from "../../base/options.ts";
import { selectionSchema } from "../../datasets/selection.ts";
import type { Analysis } from "../../presentation/analysis.ts";
import { sampleCharts } from "./charts.ts";

export const samplerTitles = {
  inversion: "Inversion",
  rejection: "Rejection",
  recycled: "Rejection with recycling",
  "ratio-of-uniforms": "Ratio of uniforms",
  "box-muller": "Box-Muller",
  polar: "Polar method",
  collocation: "Stochastic collocation",
  importance: "Importance sampling",
} as const;

export const basisTitles = { normal: "Normal", exponential: "Exponential", uniform: "Uniform" } as const;

/** Each named law's parameters, with the values that apply when they are left out. */
export const lawForms = {
  normal: { title: "Normal", parameters: { mean: 0, sd: 1 } },
  lognormal: { title: "Lognormal", parameters: { mu: 0, sigma: 1 } },
  gamma: { title: "Gamma", parameters: { shape: 1, scale: 1 } },
  "noncentral-chi-squared": { title: "Non-central χ²", parameters: { degrees: 3, noncentrality: 1 } },
  student: { title: "Student", parameters: { degrees: 5, location: 0, scale: 1 } },
  cauchy: { title: "Cauchy", parameters: { location: 0, scale: 1 } },
  beta: { title: "Beta", parameters: { alpha: 2, beta: 2 } },
  exponential: { title: "Exponential", parameters: { rate: 1 } },
  uniform: { title: "Uniform", parameters: { from: 0, to: 1 } },
  poisson: { title: "Poisson", parameters: { mean: 1 } },
  binomial: { title: "Binomial", parameters: { trials: 10, probability: 0.5 } },
} as const;

export type LawName = keyof typeof lawForms;
export const otherLawTitles = { table: "Finite table", data: "Data column" } as const;
const lawTitles = {
  ...(Object.fromEntries(Object.entries(lawForms).map(([name, { title }]) => [name, title])) as Record<
    LawName,
    string
  >),
  ...otherLawTitles,
};

const MOST_ATOMS: number = 100_000;

/** A `name`, or a typed `density` or `cdf` in x. `lower` and `upper` truncate any law. */
const partShape = {
  name: choiceOf(lawTitles).optional(),
  parameters: byName(z.number()).optional(),
  density: z.string().optional(),
  cdf: z.string().optional(),
  /** Of a table. The weights need not sum to 1, and are equal when left out. */
  values: z.array(z.number()).min(1).max(MOST_ATOMS).optional(),
  weights: z.array(z.number().min(0)).max(MOST_ATOMS).optional(),
  lower: z.number().optional(),
  upper: z.number().optional(),
};

const lawSchema = z.strictObject({
  ...partShape,
  mixture: z
    .array(z.strictObject({ ...partShape, weight: z.number().positive().default(1) }))
    .min(1)
    .max(20)
    .optional(),
});

export const sampleSchema = z.strictObject({
  analysis: z.literal("sample"),
  law: lawSchema,
  /** For the law "data". */
  data: selectionSchema.optional(),
  method: choiceOf(samplerTitles).default("inversion"),
  function: z.string().default("x"),
  draws: z.int().min(100).max(1e10).default(100_000),
  /** What importance sampling draws from, and rejection's envelope. */
  proposal: lawSchema.optional(),
  nodes: z.int().min(2).max(40).default(5),
  /** The cheap law that collocation maps. */
  basis: choiceOf(basisTitles).default("normal"),
  /** Stretches a normal basis until no node is further out than this. */
  tailProbability: z.number().min(1e-12).max(0.2).optional(),
  /** The probability of a quantile to find by Robbins and Monro's recursion. */
  quantile: z.number().gt(0).lt(1).optional(),
  compare: z.boolean().default(false),
  sequences: z.boolean().default(false),
  keptDraws: z.int().min(0).max(1_000_000).default(1000),
  ...levelAndSeed("Interval"),
});

export type SampleSpec = z.infer<typeof sampleSchema>;
export type LawSpec = SampleSpec["law"];
export type SamplerName = keyof typeof samplerTitles;

export const sample: Analysis = {
  name: "sample",
  title: "Sample",
  order: 7,
  summary: "Draw from a named or typed law, or from a column, and estimate an expectation.",
  guide:
    "The histogram should follow the exact law, and the interval should hold the known mean about 19 times in 20. When methods are compared, the best has the least squared standard error times time. Collocation is approximate: its error chart says how many nodes are enough.",
  input: "optional-series",
  options: sampleSchema,
  example: '--law gamma --set shape=5 --set scale=2 --method collocation --function "x^2"',
  charts: sampleCharts,
};
