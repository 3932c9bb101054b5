// The tests of a run of forecasts.
import { refuse } from "../../base/errors.ts";
import { normalQuantile } from "../../numerics/math/normal.ts";
import { clamp, extent } from "../../numerics/math/statistics.ts";
import { residualStatistics } from "../../engines/inference/checks/residuals.ts";
import { testBreaches, type BreachTests } from "./breaches.ts";
import type { BacktestSpec } from "./definition.ts";
import type { Forecast } from "./forecasts.ts";
import { meanScore, type MeanScore } from "./scores.ts";
import { testUniformity, type Uniformity } from "./uniformity.ts";

export const FEWEST_SCORED: number = 5;
export const TAILS = ["lower", "upper"] as const;
export type Tail = (typeof TAILS)[number];

export interface Evaluation {
  /** The steps that have a forecast, and those of them whose density is not zero. */
  readonly forecast: number;
  readonly scored: number;
  readonly score: MeanScore;
  /** The model's log density less the rival's, on the steps scored. */
  readonly lead: MeanScore;
  readonly uniformity: Uniformity;
  /** The transforms' normal scores, with NaN for a step that has no forecast. */
  readonly residuals: Float64Array;
  /** That the transforms' normal scores, and their squares, are not autocorrelated. */
  readonly autocorrelationPValue: number;
  readonly clusteringPValue: number;
  /** The least chance that a forecast gave to a move as far out as the one that came, and that so many steps hold one. */
  readonly rarest: { readonly step: number; readonly chance: number; readonly pValue: number };
  readonly tails: Readonly<Record<Tail, BreachTests>>;
}

/** By the transform, which has broken any tie. Off a price grid, that is to end beyond the value at risk. */
export function breachOf({ transform }: Forecast, varLevel: number): Tail | null {
  return transform < 1 - varLevel ? "lower" : transform > varLevel ? "upper" : null;
}

function rarestOf(forecasts: readonly Forecast[], made: number): Evaluation["rarest"] {
  const chances = forecasts.map(({ transform }) => (Number.isNaN(transform) ? 1 : Math.min(transform, 1 - transform)));
  const [chance] = extent(chances);
  return { step: chances.indexOf(chance), chance, pValue: -Math.expm1(made * Math.log1p(-2 * chance)) };
}

export function evaluate(
  forecasts: readonly Forecast[],
  rival: Float64Array,
  { level, varLevel }: Pick<BacktestSpec, "level" | "varLevel">,
): Evaluation {
  const made = forecasts.filter(({ transform }) => !Number.isNaN(transform));
  const scores = forecasts.map(({ logDensity }) => logDensity).filter(Number.isFinite);
  const leads = forecasts.map(({ logDensity }, k) => logDensity - rival[k]).filter(Number.isFinite);
  if (leads.length < FEWEST_SCORED) {
    const message = `The model gives a density to only ${leads.length} of the held-out steps, since the rest lie outside its domain. Choose a model that allows those values, such as OU, or another date range.`;
    refuse("model", message, "outside-domain");
  }
  const transforms = made.map(({ transform }) => transform);
  // One step far in a tail would otherwise outweigh all the rest.
  const edge = 0.5 / made.length;
  const residuals = Float64Array.from(forecasts, ({ transform }) =>
    Number.isNaN(transform) ? NaN : normalQuantile(clamp(transform, edge, 1 - edge)),
  );
  const normals = residuals.filter(Number.isFinite);
  const { autocorrelationPValue, clusteringPValue } = residualStatistics(normals);
  const [lower, upper] = TAILS.map((tail) =>
    testBreaches(
      made.map((forecast) => breachOf(forecast, varLevel) === tail),
      1 - varLevel,
    ),
  );
  return {
    forecast: made.length,
    scored: scores.length,
    score: meanScore(scores, level),
    lead: meanScore(leads, level),
    uniformity: testUniformity(transforms, level),
    ...{ autocorrelationPValue, clusteringPValue },
    residuals,
    rarest: rarestOf(forecasts, made.length),
    tails: { lower, upper },
  };
}
