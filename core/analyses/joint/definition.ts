import { z } from "zod";
import { levelAndSeed } from "../../base/options.ts";
import { selectionSchema, sourceSchema } from "../../datasets/selection.ts";
import type { Analysis } from "../../presentation/analysis.ts";
import { jointCharts } from "./charts.ts";

export const MOST_SERIES: number = 20;

/** Every column of the file, when left out. */
const columns = z.array(z.string()).min(1).max(MOST_SERIES).optional();

const seriesSchema = z.strictObject({
  column: z.string(),
  /** Its variable in the joint model. A word of the column's name, when left out. */
  name: z
    .string()
    .regex(/^\p{L}[\p{L}\p{N}_]*$/u, "must start with a letter and hold only letters, digits and _")
    .optional(),
  model: z.string().optional(),
  /** Whether its noise is taken as uncorrelated with the others', as the thesis takes the exchange rate's. */
  independent: z.boolean().default(false),
});

export const jointSchema = z.strictObject({
  analysis: z.literal("joint"),
  data: selectionSchema
    .omit({ column: true, minus: true, over: true, scale: true, shift: true })
    .extend({ columns })
    .default({}),
  /** Further files. */
  others: z.array(sourceSchema.extend({ columns })).max(MOST_SERIES).default([]),
  /** For each series that names none. When left out, the thesis's kinked volatility where it has a maximum. */
  model: z.string().optional(),
  series: z.array(seriesSchema).max(MOST_SERIES).default([]),
  /** The Brownian motions that drive the correlated series. One for each, when left out. */
  rank: z.int().min(1).optional(),
  /** Steps in each rolling window. */
  window: z.int().min(10).optional(),
  /** The share of the variance that the Brownian motions counted must carry. */
  explained: z.number().min(0.5).lt(1).default(0.99),
  /** For the kernel estimate. The correlation processes are those of its first. */
  pair: z.array(z.string()).max(2).default([]),
  /** In standard deviations of each series. Cross-validated, when left out. */
  bandwidth: z.number().positive().optional(),
  replicates: z.int().min(39).max(10_000).default(199),
  ...levelAndSeed("Interval"),
});

export type JointSpec = z.infer<typeof jointSchema>;

export const joint: Analysis = {
  name: "joint",
  title: "Several series",
  order: 5,
  summary: "Correlate columns from one or more files, count their Brownian motions and fit them jointly.",
  guide:
    "The count of Brownian motions is the number of independent shocks that carry nearly all the variance. An eigenvalue whose band stays near zero is a shock that the model can do without. Correlations that wander over time are a reason to fit a shorter range before you simulate.",
  input: "several-series",
  options: jointSchema,
  example: "oil.csv --columns WTI,Brent --with eurofxref-hist.csv=USD --exchange-rate USD --out joint.json",
  charts: jointCharts,
};
