// The checks that a ranking runs on each of its models: those that a choice of volatility and shocks can mend.
import { isVolatilityModel, splitValues } from "../../../models/volatility/model.ts";
import { DAILY_RATE } from "../../../models/volatility/shock-kinds.ts";
import type { Fit } from "../fit/fit.ts";
import { SIGNIFICANCE } from "./findings.ts";
import { distributionPValue, residualStatistics } from "./residuals.ts";

export function flawsIn({ model, likelihood, values }: Fit): string[] {
  const statistics = residualStatistics(likelihood.residuals(values), isVolatilityModel(model));
  const pValues = { distribution: distributionPValue(statistics), clustering: statistics.clusteringPValue };
  const jumpRate =
    isVolatilityModel(model) && model.noise.shocks === "jumps" ? splitValues(model, values).shocks[0] : 0;
  return [
    ...Object.entries(pValues).flatMap(([name, pValue]) => (pValue < SIGNIFICANCE ? [name] : [])),
    ...(jumpRate >= DAILY_RATE ? ["the rarity of jumps"] : []),
  ];
}
