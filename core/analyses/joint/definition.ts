import { z } from "zod";
import { readPair } from "../../base/flag-text.ts";
import { levelAndSeed, option, optionsIn, variableName } from "../../base/options.ts";
import { selectionSchema, sourceSchema } from "../../datasets/selection.ts";
import { modelsWith, titlesOf } from "../../models/catalogue.ts";
import type { Analysis } from "../../presentation/analysis.ts";
import { jointCharts } from "./charts.ts";
import { quantities } from "./quantities.ts";

export const MOST_SERIES: number = 20;

const INTERVALS: string = "Intervals";
const [rolling, inIntervals] = [optionsIn("Windows and kernel"), optionsIn(INTERVALS)];
const models = {
  kind: "choice",
  choices: titlesOf(modelsWith("likelihood").filter(({ dynamics }) => dynamics)),
} as const;

const columns = option(
  z.array(z.string()).min(1).max(MOST_SERIES).optional(),
  "Columns",
  "Aligned on their common dates",
  {
    unset: "All",
    more: "Each by its name, or by a word that only its name has.",
  },
);

const seriesSchema = z.strictObject({
  column: z.string(),
  name: option(variableName.optional(), "Name in formulas", "Letters, digits and _", { unset: "From the column" }),
  model: option(z.string().optional(), "Model", "CIR suits an exchange rate", { ...models, unset: "As the others" }),
  independent: option(z.boolean().default(false), "Independent of the others", "Its correlations are set to zero"),
});

/** The thesis takes an exchange rate as a CIR process, independent of the prices. */
export function exchangeRate(column: string): object {
  return { column, model: "cir", independent: true };
}

function readExchangeRate(column: string, earlier: readonly { column: string }[] = []): object[] {
  return [...earlier.filter((each) => each.column !== column), exchangeRate(column)];
}

/** `file=column`. The columns of one file are gathered under it. */
function readOther(text: string, earlier: readonly { path: string; columns: string[] }[] = []): object[] {
  const [path, column] = readPair(text);
  const files = earlier.some((file) => file.path === path) ? earlier : [...earlier, { path, columns: [] }];
  return files.map((file) => (file.path === path ? { path, columns: [...file.columns, column] } : file));
}

export const jointSchema = z.strictObject({
  analysis: z.literal("joint"),
  data: selectionSchema
    .omit({ column: true, minus: true, over: true, scale: true, shift: true })
    .extend({ columns })
    .default({}),
  others: option(
    z.array(sourceSchema.extend({ columns })).max(MOST_SERIES).default([]),
    "Other files",
    "Further series, aligned with the rest by date",
    {
      more: "In a spec, each has its `path` and `columns`. The dates and transforms of `data` apply to all.",
      flag: { name: "with", value: "file=column", read: readOther, repeats: true },
    },
  ),
  model: option(z.string().optional(), "Model of each series", "Each is fitted alone, and their noise is correlated", {
    ...models,
    unset: "Kinked volatility, where it fits",
    more: "Left out, OU and then Brownian motion stand in where the kink has no maximum.",
  }),
  series: option(
    z.array(seriesSchema).max(MOST_SERIES).default([]),
    "Set a series apart",
    "Such as an exchange rate, which starts as an independent CIR process",
    {
      more: "In a spec, a `column` takes its own `model`, its `name` in formulas, and whether it is `independent`.",
      flag: { name: "exchange-rate", value: "column", read: readExchangeRate, repeats: true },
    },
  ),
  rank: option(z.int().min(1).optional(), "Brownian motions in the model", "Fewer keeps only the leading factors", {
    unset: "One for each series",
  }),
  window: rolling(z.int().min(10).optional(), "Window", "Steps in each", {
    unset: "60",
    more: "At least six for each series.",
  }),
  explained: rolling(
    z.number().min(0.5).lt(1).default(0.99),
    "Share to carry",
    "Of the variance, by the motions counted",
  ),
  pair: rolling(
    z.array(z.string()).max(2).default([]),
    "Pair",
    "For the kernel estimate. Correlations over time are with its first.",
    {
      unset: "The first two",
      flag: { repeats: false },
    },
  ),
  bandwidth: rolling(z.number().positive().optional(), "Kernel bandwidth", "In standard deviations of each series", {
    unset: "Cross-validated",
    more: "It is sought from 0.1 to 2.",
  }),
  replicates: inIntervals(z.int().min(39).max(10_000).default(199), "Bootstrap series", "Resamples of each window"),
  ...levelAndSeed(INTERVALS),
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
  fitsModel: true,
  options: jointSchema,
  example: "oil.csv --columns WTI,Brent --with eurofxref-hist.csv=USD --exchange-rate USD --out joint.json",
  charts: jointCharts,
  quantities,
};
