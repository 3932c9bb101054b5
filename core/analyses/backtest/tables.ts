import type { Row } from "../../base/result.ts";
import { thinnedIndices } from "../../numerics/math/statistics.ts";
import type { Observations } from "../../datasets/observations.ts";
import { timeLabel } from "../../datasets/time.ts";
import type { Model } from "../../models/parts/model.ts";
import { namedValues } from "../../engines/inference/fit/search.ts";
import { binomialBand } from "./binomial.ts";
import type { BacktestSpec } from "./definition.ts";
import { breachOf, TAILS, type Evaluation } from "./evaluate.ts";
import type { Forecast } from "./forecasts.ts";
import type { Stretch } from "./refits.ts";

export const MOST_ROWS: number = 20_000;

/** A row for each step. A long holdout is thinned, keeping the breaches and the steps with no score. */
export function forecastTable(
  { times, timeKind, values }: Observations,
  forecasts: readonly Forecast[],
  rival: Float64Array,
  varLevel: number,
): Row[] {
  const seen = values.length - 1 - forecasts.length;
  const moves = forecasts.map((_, k) => values[seen + k + 1] - values[seen + k]);
  const kept = new Set(thinnedIndices(moves, MOST_ROWS));
  let cumulativeLead = 0;
  return forecasts.flatMap((forecast, k) => {
    const [{ logDensity, transform, lower, upper }, row] = [forecast, seen + k + 1];
    const [lead, breach] = [logDensity - rival[k], breachOf(forecast, varLevel)];
    if (Number.isFinite(lead)) cumulativeLead += lead;
    if (!kept.has(k) && !breach && Number.isFinite(lead)) return [];
    return {
      ...{ time: timeLabel(times[row], timeKind), previous: values[row - 1], value: values[row], lower, upper, breach },
      ...{ transform, logDensity, rivalLogDensity: rival[k], cumulativeLead },
      note: Number.isNaN(logDensity) ? "No forecast" : logDensity === -Infinity ? "Zero density" : "",
    };
  });
}

export function breachTable({ forecast, tails }: Evaluation, { varLevel, level }: BacktestSpec): Row[] {
  const [fewest, most] = binomialBand(forecast, 1 - varLevel, level);
  return TAILS.map((tail) => {
    const { breaches, ...tests } = tails[tail];
    return { tail, breaches, expected: forecast * (1 - varLevel), fewest, most, ...tests };
  });
}

export function fitTable({ times, timeKind }: Observations, model: Model, stretches: readonly Stretch[]): Row[] {
  return stretches.map(({ from, values, isFitted }) => ({
    ...{ lastSeen: timeLabel(times[from], timeKind), stepsSeen: from, isFitted },
    ...namedValues(model, values),
  }));
}
