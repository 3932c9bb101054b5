import { skewSymbols } from "../../models/skew/skew.ts";
import { nameToLatex } from "../../numerics/formula/latex.ts";
import * as common from "../../presentation/text/common-quantities.ts";
import type { Quantities, Quantity } from "../../presentation/text/quantities.ts";

const { alike, logLikelihood, plain, pValue, threeDecimals, threeDigits } = common;
const SIDED: ReadonlyMap<string, Quantity> = new Map([
  ["sigmaBelow", { title: "Volatility below", unit: "per √year" }],
  ["sigmaAbove", { title: "Volatility above", unit: "per √year" }],
  ["muBelow", { title: "Drift below", unit: "per year" }],
  ["muAbove", { title: "Drift above", unit: "per year" }],
]);

export const quantities = (estimatorTitles: Readonly<Record<string, string>>): Quantities => ({
  parameter(name, { spec }): Quantity {
    const isTyped = spec.diffusion !== undefined && name.startsWith("sigma");
    return { title: name, ...(!isTyped && SIDED.get(name)), symbol: skewSymbols.get(name) ?? nameToLatex(name) };
  },
  statistics: {
    logLikelihood,
    ...alike(plain, "observations", "crossings"),
    ...alike(threeDigits, "score", "volatilityScore", "sideChance"),
    pValue: { ...pValue, title: "p-value, no skew" },
    volatilityPValue: { ...pValue, title: "p-value, no change of volatility" },
    lower: { title: "Lower wall" },
    upper: { title: "Upper wall" },
    occupationVariance: { title: "Occupation variance κ²", ...threeDigits },
  },
  tables: {
    estimators: {
      title: "Estimators side by side",
      leading: ["method", "alpha", "alphaLow", "alphaHigh", "threshold", "thresholdLow", "thresholdHigh"],
      columns: {
        method: { title: "Estimator", cells: estimatorTitles },
        alphaLow: { title: "α low", ...threeDecimals },
        alphaHigh: { title: "α high", ...threeDecimals },
        ...alike(plain, "thresholdLow", "thresholdHigh"),
      },
    },
  },
  columns: { alpha: { title: "α", ...threeDecimals }, logLikelihoodRatio: { title: "Log-likelihood ratio" } },
});
