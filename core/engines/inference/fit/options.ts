import { z } from "zod";
import { misread, readNumber, readAssignment } from "../../../base/flag-text.ts";
import {
  inYears,
  byName,
  choiceOf,
  declare,
  formulaText,
  levelAndSeed,
  option,
  optionsIn,
} from "../../../base/options.ts";
import { selectionSchema } from "../../../datasets/selection.ts";
import { modelsWith, titlesOf } from "../../../models/catalogue.ts";
import { volatilitySchema, shocksSchema } from "../../../models/volatility/options.ts";

/** In place of a model's name, it leaves the choice to the data. */
export const AUTO: string = "auto";

export const methodTitles = {
  exact: "Exact",
  hermite: "Aït-Sahalia's Hermite expansion",
  "shoji-ozaki": "Shoji-Ozaki",
  kessler: "Kessler",
  milstein: "Milstein (Elerian)",
  ozaki: "Ozaki",
  euler: "Euler",
  "two-step": "Two steps: diffusion, then drift",
} as const;

export const intervalTitles = {
  auto: "The best for each parameter",
  wald: "Wald",
  inversion: "Test inversion",
  edgeworth: "Edgeworth and Cornish-Fisher",
  profile: "Profile likelihood",
  bootstrap: "Parametric bootstrap",
} as const;

export const errorTitles = { hessian: "Hessian", sandwich: "Sandwich" } as const;
export const correctionTitles = {
  jackknife: "Jackknife",
  bootstrap: "Bootstrap",
  romberg: "Romberg",
  none: "None",
} as const;

export type Method = keyof typeof methodTitles;
export type Errors = keyof typeof errorTitles;

const INTERVALS: string = "Likelihood and intervals";
const [constraining, inferring] = [optionsIn("Fix or bound parameters"), optionsIn(INTERVALS)];
const exploring = optionsIn("Forecast, kernel and windows");

const valuesSchema = byName(z.number());
const boundsSchema = byName(z.strictObject({ lower: z.number().optional(), upper: z.number().optional() }));

/** `kappa=0:1`, with either end left empty. */
function readBound(text: string, earlier?: object): object {
  const [name, range] = readAssignment(text);
  const ends = range.split(":");
  if (ends.length !== 2) misread("Write it as NAME=LOWER:UPPER, with either end left empty.");
  const [lower, upper] = ends.map((end) => (end.trim() === "" ? undefined : readNumber(end)));
  return { ...earlier, [name]: { lower, upper } };
}

/** As in a simulation's spec, so that one can be pasted from the other. `parameters` are starts, and `x0` is unused. */
const equationSchema = z.strictObject({
  name: z.string().optional(),
  drift: option(formulaText.optional(), "Drift", "Of a typed model, in x and the time t"),
  diffusion: option(formulaText.optional(), "Diffusion", "In x and t. Any other name is a parameter to estimate."),
  parameters: valuesSchema.optional(),
  x0: z.number().optional(),
});

export const DEFAULT_HOLDOUT: number = 0.1;

const forecastSchema = z.strictObject({
  horizon: exploring(inYears(z.number().positive().max(5000)).optional(), "Horizon (years)", "How far to forecast", {
    unset: "Up to 1",
    more: "A fifth of the series, if that is under a year.",
  }),
  parameterUncertainty: exploring(
    z.boolean().default(true),
    "Forecast with parameter uncertainty",
    "Widens the fan by the error of the fit",
  ),
  holdout: exploring(z.number().min(0).max(0.5).default(DEFAULT_HOLDOUT), "Share held out", "To check the forecast"),
});

export const estimateSchema = z.strictObject({
  analysis: z.literal("estimate"),
  data: selectionSchema.default({}),
  model: option(z.union([z.string(), equationSchema]).default("ou"), "Model", "By name, unless it is typed", {
    more: "`auto` chooses one from the data, with its volatility and shocks unless those are given.",
    kind: "choice",
    choices: { [AUTO]: "Choose from the data", ...titlesOf(modelsWith("likelihood")) },
    flag: { conflicts: ["drift", "diffusion"] },
    flat: true,
  }),
  volatility: declare(volatilitySchema, { unset: "Constant, or chosen with the model" }),
  shocks: declare(shocksSchema, { unset: "Normal, or chosen with the model" }),
  method: inferring(choiceOf(methodTitles).optional(), "Likelihood", "Exact where the law is known", {
    unset: "The most accurate",
  }),
  fixed: constraining(valuesSchema.default({}), "Fixed", "Not estimated", {
    flag: "fix",
    more: "Each parameter named is held at its value.",
  }),
  bounds: constraining(boundsSchema.default({}), "Bounds", "Limits the search", {
    more: 'Either end may be left out. In a spec, `{ "kappa": { "lower": 0, "upper": 5 } }`.',
    flag: { name: "bound", value: "name=lower:upper", read: readBound },
  }),
  start: constraining(valuesSchema.default({}), "Start", "A further first guess", {
    more: "It is tried beside those from the data.",
  }),
  errors: inferring(choiceOf(errorTitles).optional(), "Standard errors", "The sandwich stands up to fat tails", {
    unset: "Sandwich, unless Wald",
    more: "Wald intervals take the Hessian's by default.",
  }),
  interval: inferring(
    choiceOf(intervalTitles).default("auto"),
    "Intervals",
    "Wald's run narrow when mean reversion is weak",
  ),
  correction: inferring(
    choiceOf(correctionTitles).optional(),
    "Bias correction",
    "The speed runs high in short series",
    {
      unset: "Jackknife, if the drift reverts",
    },
  ),
  replicates: inferring(z.int().min(39).max(100_000).default(399), "Bootstrap series", "More are steadier, and slower"),
  explore: exploring(
    z.boolean().default(true),
    "Forecast, kernel and windows",
    "Without them a long series refits faster",
  ),
  bandwidth: exploring(z.number().positive().optional(), "Kernel bandwidth", "In the series' units", {
    unset: "Cross-validated",
  }),
  window: exploring(z.int().min(20).optional(), "Window (rows)", "For rolling estimates", { unset: "An eighth" }),
  forecast: declare(forecastSchema.prefault({}), { flat: true }),
  compare: option(z.boolean().default(false), "Compare all", "Fits every model that suits the series, and ranks them"),
  ...levelAndSeed(INTERVALS),
});

export type EstimateSpec = z.infer<typeof estimateSchema>;
/** The options that decide a fit. */
export type ModelSpec = Pick<
  EstimateSpec,
  "data" | "model" | "volatility" | "shocks" | "method" | "fixed" | "bounds" | "start"
>;
export type Constraints = Pick<EstimateSpec, "fixed" | "bounds" | "start">;

export function errorsOf({ errors, interval }: Pick<EstimateSpec, "errors" | "interval">): Errors {
  return errors ?? (interval === "wald" ? "hessian" : "sandwich");
}
