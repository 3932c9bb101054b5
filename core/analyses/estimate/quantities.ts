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
  },
  statistics: {
    ...fitQuality,
    observations: plain,
    ...alike(threeDigits, "years", "skewness", "excessKurtosis"),
    normalityPValue: { ...pValue, title: "Normality p-value" },
    autocorrelationPValue: { ...pValue, title: "Autocorrelation p-value" },
    clusteringPValue: { ...pValue, title: "Clustering p-value" },
  },
  tables: {
    comparison: {
      title: "Models compared",
      leading: ["model", "parameters", "method", "logLikelihood", "aic", "bic", "aicRank", "bicRank", "note"],
      columns: { method: { title: "Likelihood" }, aicRank: { title: "AIC rank" }, bicRank: { title: "BIC rank" } },
    },
    nested: {
      title: "Nested models",
      leading: ["restricted", "general", "restriction", "likelihoodRatio", "degrees", "pValue"],
      columns: { restricted: { title: "Simpler model" }, general: { title: "Within" }, likelihoodRatio: twoDecimals },
    },
    risk: riskTable,
    qq: { title: "QQ plot" },
    covariance: { hasUserColumns: true },
    bootstrap: { hasUserColumns: true },
  },
  columns: { ...fitQuality, ...fanQuantiles, pValue, lag: { unit: "steps" }, cutOff: { title: "Cut-off" } },
};
