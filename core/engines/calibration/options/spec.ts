import { z } from "zod";
import { readNumber } from "../../../base/flag-text.ts";
import { byName, choiceOf, declare, levelAndSeed, option, optionsIn } from "../../../base/options.ts";
import { marketShape } from "../../../datasets/read-options.ts";
import { sourceSchema } from "../../../datasets/selection.ts";
import { dividendsSchema, rateSchema, zeroRateSchema } from "../../../models/market/options.ts";
import { dynamicsTitles, kernelSchema, lagrangeShape, mapTitles } from "../../../models/surface/spec.ts";
import { modelTitles } from "./models.ts";

/** A whole expiry when the strike is left out. */
const exclusionSchema = z.strictObject({
  expiry: z.union([z.string(), z.number()]),
  root: z.string().optional(),
  strike: z.number().optional(),
});

/** `2024-03-15`, or `2024-03-15:4700` for one strike. */
function readExclusion(text: string, earlier: readonly Exclusion[] = []): Exclusion[] {
  const [expiry, ...strike] = text.split(":");
  return [
    ...earlier,
    { expiry: Number(expiry) || expiry, ...(strike.length > 0 && { strike: readNumber(strike[0]) }) },
  ];
}

const SIMULATION: string = "Kernel and simulation";
const [market, simulating, tabulating] = ["Underlying and rates", SIMULATION, "Volatility grids"].map(optionsIn);
const styleTitles = { auto: "Work it out", european: "European", american: "American" } as const;
export const deltaTitles = {
  spot: "Spot delta",
  forward: "Forward delta",
  "spot-adjusted": "Spot delta, premium-adjusted",
  "forward-adjusted": "Forward delta, premium-adjusted",
} as const;
export const atmTitles = {
  "delta-neutral": "Delta-neutral straddle",
  forward: "The forward",
  spot: "The spot",
} as const;
const MOST_FILES: number = 500;

/** `file`, or `file=2024-03-15` where the file does not say when its options expire. */
function readOther(text: string, earlier: readonly object[] = []): object[] {
  const [, path, expiry]: (string | undefined)[] = /^(.*?)(?:=(\d{4}-\d\d-\d\d))?$/s.exec(text) ?? [];
  return [...earlier, { path, ...(expiry && { read: { expiry } }) }];
}

const axisSchema = z.array(z.number().positive()).min(1).max(500).optional();

export const calibrateSchema = z.strictObject({
  analysis: z.literal("calibrate"),
  data: sourceSchema.default({}),
  model: option(
    choiceOf(modelTitles).default("collocation"),
    "Model",
    "Collocation follows any smile. The others have a few parameters, and fit less closely.",
  ),
  fixed: option(byName(z.number()).default({}), "Fixed", "Not fitted", {
    flag: "set",
    more: "Each parameter named is held at its value. Under collocation, the same flag sets the kernel's.",
  }),
  map: option(
    choiceOf(mapTitles).default("spline"),
    "Map",
    "The spline has no arbitrage. The polynomial is the paper's, and fits real chains far less well.",
  ),
  smoothing: option(
    z.number().min(0).max(1).default(0.5),
    "Smoothing",
    "0 follows the quotes as closely as no arbitrage allows. Higher gives smoother densities and local volatility.",
  ),
  ...lagrangeShape,
  kernel: declare(kernelSchema.prefault({}), { group: SIMULATION }),
  ...marketShape,
  underlying: market(z.string().optional(), "Underlying", "For a file that has several", { unset: "The most quoted" }),
  rate: market(rateSchema.optional(), "Rate", "0.04 is 4%. A curve is 3M=0.045, 2Y=0.04, or two pasted columns.", {
    unset: "From parity",
    more: 'Continuously compounded zero rates. In a spec, a curve is `{ "times": […], "zeroRates": […] }`, with up to 500 points. European calls and puts imply their own.',
  }),
  dividendYield: market(zeroRateSchema.optional(), "Dividend yield", "Continuous, as a decimal", {
    unset: "From parity",
  }),
  dividends: market(dividendsSchema.optional(), "Cash dividends", "Each ex-date and amount, as 2024-05-10=0.25", {
    unset: "From parity",
    more: 'Up to 500. In a spec, a list of `{ "at": …, "amount": … }`, at dates or in years.',
  }),
  exercise: market(choiceOf(styleTitles).default("auto"), "Exercise style", "American prices are made European"),
  deltaConvention: market(choiceOf(deltaTitles).optional(), "Delta convention", "For volatilities quoted by delta", {
    unset: "Assumed: spot delta",
  }),
  atmConvention: market(choiceOf(atmTitles).optional(), "At the money", "For volatilities quoted by delta", {
    unset: "Assumed: delta-neutral",
  }),
  others: option(
    z.array(sourceSchema).max(MOST_FILES).optional(),
    "Other files",
    "Further expiries, which make one chain with the first file, or further days",
    {
      more: `Up to ${MOST_FILES}. In a spec, each has its \`path\` and \`read\`.`,
      flag: { name: "with", value: "file[=expiry]", read: readOther, repeats: true },
    },
  ),
  exclude: option(z.array(exclusionSchema).default([]), "Left out", "An expiry, or one of its quotes", {
    more: 'In a spec, a list of `{ "expiry": …, "strike": …, "root": … }`.',
    flag: { value: "expiry[:strike]", read: readExclusion, repeats: true },
  }),
  grid: z
    .strictObject({
      years: tabulating(axisSchema, "Years", "Where the grids are taken", { unset: "Across the quotes" }),
      strikes: tabulating(axisSchema, "Strikes", "Where the grids are taken", { unset: "Across the quotes" }),
    })
    .optional(),
  compare: option(z.boolean().default(false), "Compare all models", "On the same quotes"),
  modelRisk: option(
    z.boolean().default(false),
    "Show the model risk",
    "Forward smiles and barriers under three dynamics that fit these quotes alike",
  ),
  eachDay: option(z.boolean().default(false), "Calibrate each day", "For quotes of several days", {
    more: "They may be in one file or in several, and up to 2,000 days.",
  }),
  reprice: option(
    choiceOf(dynamicsTitles).optional(),
    "Reprice by Monte Carlo",
    "Simulates the model and checks that it gives the quotes back",
    {
      unset: "No",
    },
  ),
  paths: simulating(z.int().min(1000).max(1e8).default(200_000), "Paths for repricing", "More give a smaller error"),
  ...levelAndSeed(SIMULATION),
});

export type CalibrateSpec = z.infer<typeof calibrateSchema>;
export type Exclusion = z.infer<typeof exclusionSchema>;
