// The score test of symmetric t shocks against skewed ones. Under a skew, a t fit takes the median move for the mean.
import { columnDot } from "../../../numerics/math/linear-algebra.ts";
import { Regression } from "../../../numerics/math/regression.ts";
import { chiSquaredTail } from "../../../numerics/special/chi-squared.ts";
import { sum } from "../../../numerics/math/statistics.ts";
import { isVolatilityModel, withNoise } from "../../../models/volatility/model.ts";
import type { VolatilityFit } from "./fitter.ts";
import { volatilityLikelihood } from "./likelihood.ts";

const STEP: number = 1e-4;

/** The score in λ, less what the fit's own `scores` explain of it, has a sum that is normal about 0. */
export function symmetryPValue({ model, path, values }: VolatilityFit, scores: readonly Float64Array[]): number {
  const skewed = withNoise(model.base, { ...model.noise, shocks: "skew-t" });
  if (model.noise.shocks !== "t" || !isVolatilityModel(skewed)) return 1;
  const { terms } = volatilityLikelihood(skewed, path);
  const [up, down] = [STEP, -STEP].map((lambda) => terms([...values, lambda]));
  const own = up.map((term, i) => (term - down[i]) / (2 * STEP));
  const regression = new Regression(scores.length);
  regression.add(own, scores);
  const weights = scores.length > 0 ? regression.coefficients() : [];
  const rest = own.map((score, i) => weights.reduce((left, weight, k) => left - weight * scores[k][i], score));
  return chiSquaredTail(sum(rest) ** 2 / columnDot(rest, rest), 1);
}
