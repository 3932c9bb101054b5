import { z } from "zod";
import { declare, levelAndSeed, option, optionsIn } from "../../base/options.ts";
import { estimateSchema } from "../../engines/inference/fit/options.ts";
import type { Analysis } from "../../presentation/analysis.ts";
import { backtestCharts } from "./charts.ts";
import { quantities } from "./quantities.ts";

export const MOST_REFITS: number = 1000;

const TESTS: string = "Likelihood and tests";
const { data, model, volatility, shocks, method, fixed, bounds, start } = estimateSchema.shape;

export const backtestSchema = z.strictObject({
  analysis: z.literal("backtest"),
  ...{ data, model, volatility, shocks },
  holdout: option(z.number().gt(0).max(0.9).default(0.3), "Share held out", "The last steps, which are forecast"),
  refit: option(z.int().min(1).optional(), "Refit every (steps)", "On all the steps so far", {
    unset: "One fit",
    more: `A run makes at most ${MOST_REFITS} refits.`,
  }),
  varLevel: optionsIn(TESTS)(
    z.number().min(0.9).max(0.9999).default(0.99),
    "Value-at-risk level",
    "0.99 leaves 1% in each tail",
  ),
  method: declare(method, { group: TESTS }),
  ...{ fixed, bounds, start },
  ...levelAndSeed(TESTS),
});

export type BacktestSpec = z.infer<typeof backtestSchema>;

/** An estimate's spec runs as a backtest. Its other options are not declared here, so they have no flag or field. */
const ignored = Object.keys(estimateSchema.shape)
  .filter((key) => !Object.hasOwn(backtestSchema.shape, key))
  .map((key) => [key, z.unknown().optional().describe("An estimate's option, which a backtest ignores.")] as const);

/** A spec of an estimate or of a backtest, with only the options that a backtest reads. */
export function asBacktest<Spec extends object>(spec: Spec): Spec {
  const own = Object.entries(spec).filter(([key]) => Object.hasOwn(backtestSchema.shape, key));
  return { ...(Object.fromEntries(own) as Spec), analysis: "backtest" };
}

export const backtest: Analysis = {
  name: "backtest",
  title: "Backtest",
  order: 1.5,
  summary: "Fit a model on the past, and test its one-step forecasts on the rest.",
  guide:
    "Each held-out step is forecast from the steps before it, by a fit that never saw it. The log score is the mean log density that the forecasts gave to what happened: higher is better, and it compares only between models on the same steps. Right forecasts have a flat histogram of probability transforms, and breach their value at risk at the stated rate, on days that do not cluster. A model that cannot beat the simple rival has not earned its parameters.",
  input: "series",
  options: backtestSchema.extend(Object.fromEntries(ignored)),
  example: "brent.csv --model auto --holdout 0.3 --refit 250",
  charts: backtestCharts,
  quantities,
};
