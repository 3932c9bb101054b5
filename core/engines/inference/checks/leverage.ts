// Whether falls and rises move the volatility alike, as plain GARCH assumes.
import { warningsFrom, type Warning } from "../../../base/result.ts";
import { formatPValue } from "../../../base/text.ts";
import { isVolatilityModel, splitValues } from "../../../models/volatility/model.ts";
import { normalCdf } from "../../../numerics/math/normal.ts";
import type { Fit } from "../fit/fit.ts";
import { fadingSums, omittedScores } from "./omitted.ts";

const SIGNIFICANCE: number = 0.002;

/** A score test of GJR's γ: the squared residuals on the signed squares before them, which fade by β. */
export function leverageWarnings({ model, values }: Pick<Fit, "model" | "values">, all: Float64Array): Warning[] {
  if (!isVolatilityModel(model) || model.noise.volatility !== "garch") return [];
  const [, , beta] = splitValues(model, values).volatility;
  const residuals = all.filter(Number.isFinite);
  const signed = fadingSums(
    residuals.map((z) => z * Math.abs(z)),
    beta,
  );
  const errors =
    omittedScores(
      residuals.map((z) => z * z - 1),
      [],
      [signed],
    ).at(0)?.errors ?? 0;
  const pValue = 2 * normalCdf(-Math.abs(errors));
  const [more, less] = errors < 0 ? ["fall", "rise"] : ["rise", "fall"];
  return warningsFrom({
    "leverage-effect":
      pValue < SIGNIFICANCE &&
      `A ${more} raises the volatility more than a ${less} does (p-value ${formatPValue(pValue)}), and GARCH treats them alike. So today's volatility is off, and over several steps the risk of a ${more} is understated. Use the volatility "gjr" or "egarch".`,
  });
}
