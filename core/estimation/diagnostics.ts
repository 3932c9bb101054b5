// Checks on residuals, which are independent standard normals when the model is right.
import type { Row } from "../analyses/result.ts";
import { chiSquaredTail } from "../math/chi-squared.ts";
import { normalQuantile } from "../math/normal.ts";
import { mean, sorted } from "../math/statistics.ts";

export interface ResidualChecks {
  readonly skewness: number;
  readonly excessKurtosis: number;
  /** Jarque and Bera's test. */
  readonly normalityPValue: number;
  /** Ljung and Box's test on the residuals, and on their squares. */
  readonly autocorrelationPValue: number;
  readonly clusteringPValue: number;
}

export function checkResiduals(residuals: Float64Array): ResidualChecks {
  const centre = mean(residuals);
  const moment = (power: number): number => mean(residuals.map((value) => (value - centre) ** power));
  const spread = Math.sqrt(moment(2));
  const skewness = moment(3) / spread ** 3;
  const excessKurtosis = moment(4) / spread ** 4 - 3;
  return {
    skewness,
    excessKurtosis,
    normalityPValue: chiSquaredTail((residuals.length / 6) * (skewness ** 2 + excessKurtosis ** 2 / 4), 2),
    autocorrelationPValue: ljungBox(residuals),
    clusteringPValue: ljungBox(residuals.map((value) => value * value)),
  };
}

function ljungBox(values: Float64Array): number {
  const count = values.length;
  const lags = Math.max(1, Math.min(10, Math.floor(count / 5)));
  const centre = mean(values);
  const covariance = (lag: number): number => {
    let total = 0;
    for (let i = lag; i < count; i++) total += (values[i] - centre) * (values[i - lag] - centre);
    return total;
  };
  const scale = covariance(0);
  let statistic = 0;
  for (let lag = 1; lag <= lags; lag++) statistic += (covariance(lag) / scale) ** 2 / (count - lag);
  return chiSquaredTail(count * (count + 2) * statistic, lags);
}

/** Residuals against normal quantiles. The middle is thinned and the tails are kept whole. */
export function quantilePairs(residuals: Float64Array): Row[] {
  const ascending = sorted(residuals);
  const count = ascending.length;
  const rows: Row[] = [];
  for (let rank = 0; rank < count; rank += Math.max(1, Math.floor(Math.min(rank, count - 1 - rank) / 25))) {
    rows.push({ normal: normalQuantile((rank + 0.5) / count), residual: ascending[rank] });
  }
  return rows;
}
