// The checks that a ranking runs on each of its models: those that a choice of volatility and shocks can mend.
import type { Fit } from "../fit/fit.ts";
import { SIGNIFICANCE } from "./findings.ts";
import { residualStatistics } from "./residuals.ts";

export function flawsIn({ likelihood, values }: Fit): string[] {
  const { normalityPValue, clusteringPValue } = residualStatistics(likelihood.residuals(values));
  const pValues = { distribution: normalityPValue, clustering: clusteringPValue };
  return Object.entries(pValues).flatMap(([name, pValue]) => (pValue < SIGNIFICANCE ? [name] : []));
}
