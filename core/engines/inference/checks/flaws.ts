// The checks that a ranking runs on each of its models: those that a choice of volatility and shocks can mend.
import { isVolatilityModel } from "../../../models/volatility/model.ts";
import type { Fit } from "../fit/fit.ts";
import { SIGNIFICANCE } from "./findings.ts";
import { distributionPValue, residualStatistics } from "./residuals.ts";

export function flawsIn({ model, likelihood, values }: Fit): string[] {
  const statistics = residualStatistics(likelihood.residuals(values), isVolatilityModel(model));
  const pValues = { distribution: distributionPValue(statistics), clustering: statistics.clusteringPValue };
  return Object.entries(pValues).flatMap(([name, pValue]) => (pValue < SIGNIFICANCE ? [name] : []));
}
