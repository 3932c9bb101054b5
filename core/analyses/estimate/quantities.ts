import { nameToLatex } from "../../numerics/formula/latex.ts";
import * as common from "../../presentation/text/common-quantities.ts";
import type { Quantities } from "../../presentation/text/quantities.ts";
import { riskTable } from "./risk-table.ts";

const { alike, fanQuantiles, logLikelihood, plain, pValue, threeDigits, twoDecimals } = common;
const fitQuality = { logLikelihood, aic: { title: "AIC", ...twoDecimals }, bic: { title: "BIC", ...twoDecimals } };

export const quantities: Quantities = {
  parameter: (name, { covariance }) =>
    covariance?.names.includes(name) ? { title: name, symbol: nameToLatex(name) } : undefined,
  estimates: {
    halfLife: { title: "Half-life", unit: "years" },
    longRunMean: { title: "Long-run mean" },
    longRunSpread: { title: "Long-run spread" },
    fellerRatio: { title: "Feller's ratio" },
    persistence: plain,
    volatilityHalfLife: { title: "Half-life of volatility", unit: "years" },
    longRunVolatility: { title: "Long-run volatility" },
    currentVolatility: { title: "Volatility now" },
    logVarianceSpeed: { title: "Speed of log variance" },
    logVarianceVolatility: { title: "Volatility of log variance" },
    jumpsPerYear: { title: "Jumps a year" },
    jumpShare: { title: "Jumps' share of variance" },
    meanJump: plain,
    jumpDeviation: { title: "Spread of a jump" },
    diffusiveVolatility: { title: "Volatility between jumps" },
  },
  statistics: {
    ...fitQuality,
    observations: plain,
    ...alike(threeDigits, "years", "skewness", "excessKurtosis"),
    normalityPValue: { ...pValue, title: "Normality p-value" },
    uniformityPValue: { ...pValue, title: "Uniformity p-value" },
    autocorrelationPValue: { ...pValue, title: "Autocorrelation p-value" },
    clusteringPValue: { ...pValue, title: "Clustering p-value" },
  },
  tables: {
    comparison: {
      title: "Models compared",
      leading: ["title", "parameters", "method", "logLikelihood", "aic", "bic", "aicRank", "bicRank", "note"],
      columns: {
        title: { title: "Fit" },
        method: { title: "Likelihood" },
        aicRank: { title: "AIC rank" },
        bicRank: { title: "BIC rank" },
      },
    },
    nested: {
      title: "Nested models",
      leading: ["restricted", "general", "restriction", "likelihoodRatio", "degrees", "pValue"],
      columns: { restricted: { title: "Simpler model" }, general: { title: "Within" }, likelihoodRatio: twoDecimals },
    },
    risk: riskTable,
    volatility: { title: "Volatility through time", columns: { realised: { title: "Size of the move" } } },
    jumpChances: { title: "Chance of a jump" },
    qq: { title: "QQ plot" },
    covariance: { hasUserColumns: true },
    bootstrap: { hasUserColumns: true },
  },
  columns: { ...fitQuality, ...fanQuantiles, pValue, lag: { unit: "steps" }, cutOff: { title: "Cut-off" } },
};
