// Checks on residuals, which are independent standard normals when the model is right.
import type { Row } from "../../../base/result.ts";
import { chiSquaredTail } from "../../../numerics/special/chi-squared.ts";
import { criticalValue, normalQuantile } from "../../../numerics/math/normal.ts";
import { autocovariances, mean, sorted, sum } from "../../../numerics/math/statistics.ts";

export interface ResidualStatistics {
  readonly skewness: number;
  readonly excessKurtosis: number;
  /** Jarque and Bera's test. */
  readonly normalityPValue: number;
  /** Ljung and Box's test on the residuals, and on their squares. */
  readonly autocorrelationPValue: number;
  readonly clusteringPValue: number;
}

export function residualStatistics(residuals: Float64Array): ResidualStatistics {
  const centre = mean(residuals);
  let second = 0;
  let third = 0;
  let fourth = 0;
  for (let i = 0; i < residuals.length; i++) {
    const square = (residuals[i] - centre) * (residuals[i] - centre);
    second += square;
    third += square * (residuals[i] - centre);
    fourth += square * square;
  }
  const skewness = (Math.sqrt(residuals.length) * third) / second ** 1.5;
  const excessKurtosis = (residuals.length * fourth) / second ** 2 - 3;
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
  const [scale, ...covariances] = autocovariances(values, lags);
  const statistic = sum(covariances.map((covariance, i) => (covariance / scale) ** 2 / (count - i - 1)));
  return chiSquaredTail(count * (count + 2) * statistic, lags);
}

/** Of the residuals and of their squares, with the bound that independent values keep 95% of the time. */
export function autocorrelationTable(residuals: Float64Array): Row[] {
  const lags = Math.max(2, Math.min(20, Math.floor(residuals.length / 4)));
  const [plain, squared] = [residuals, residuals.map((value) => value * value)].map((values) =>
    autocovariances(values, lags),
  );
  const bound = criticalValue(0.95) / Math.sqrt(residuals.length);
  return plain.slice(1).map((covariance, i) => ({
    lag: i + 1,
    residuals: covariance / plain[0],
    squares: squared[i + 1] / squared[0],
    bound,
  }));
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
