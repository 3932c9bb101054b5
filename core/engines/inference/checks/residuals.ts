// Checks on residuals, which are independent standard normals when the model is right.
import { warningsFrom, type Row, type Warning } from "../../../base/result.ts";
import { formatNumber } from "../../../base/text.ts";
import { chiSquaredTail } from "../../../numerics/special/chi-squared.ts";
import { kolmogorovTail } from "../../../numerics/special/kolmogorov.ts";
import { columnDot } from "../../../numerics/math/linear-algebra.ts";
import { criticalValue, normalCdf, normalQuantile } from "../../../numerics/math/normal.ts";
import { autocovariances, mean, sorted, sum } from "../../../numerics/math/statistics.ts";

const [LEAST_SMOOTHING, SMOOTHING_SIGNIFICANCE]: readonly number[] = [0.12, 0.01];

export interface ResidualStatistics {
  readonly skewness: number;
  readonly excessKurtosis: number;
  /** Jarque and Bera's test. */
  readonly normalityPValue: number;
  /** Kolmogorov and Smirnov's test of the probability transforms. */
  readonly uniformityPValue?: number;
  /** A portmanteau test that allows for clustered volatility. */
  readonly autocorrelationPValue: number;
  /** Ljung and Box's test on the squares. */
  readonly clusteringPValue: number;
}

/** A law with a fitted shape can match the skewness and the kurtosis and still be wrong, so it is tested whole too. */
export function residualStatistics(residuals: Float64Array, hasFittedShape: boolean = false): ResidualStatistics {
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
    ...(hasFittedShape && { uniformityPValue: uniformity(residuals) }),
    autocorrelationPValue: robustPortmanteau(residuals),
    clusteringPValue: ljungBox(residuals.map((value) => value * value)),
  };
}

export function distributionPValue({ normalityPValue, uniformityPValue = 1 }: ResidualStatistics): number {
  return Math.min(normalityPValue, uniformityPValue);
}

function uniformity(residuals: Float64Array): number {
  const count = residuals.length;
  const gap = sorted(residuals).reduce((most, z, i) => Math.max(most, Math.abs(normalCdf(z) - (i + 0.5) / count)), 0);
  return kolmogorovTail(Math.sqrt(count) * (gap + 0.5 / count));
}

function lagsFor({ length }: Float64Array): number {
  return Math.max(1, Math.min(10, Math.floor(length / 5)));
}

/** Each lag's correlation, and its standard error √Σ(e_t e_{t−j})² / Σe², which holds when volatility clusters. */
function correlationsOf(values: Float64Array, lags: number): { correlation: number; error: number }[] {
  const centre = mean(values);
  const centred = values.map((value) => value - centre);
  const scale = columnDot(centred, centred);
  return Array.from({ length: lags }, (_, before) => {
    let total = 0;
    let squares = 0;
    for (let t = before + 1; t < centred.length; t++) {
      const product = centred[t] * centred[t - before - 1];
      total += product;
      squares += product * product;
    }
    return { correlation: total / scale, error: Math.sqrt(squares) / scale };
  });
}

/** Means over a period, and appraisals, leave a correlation at one lag only, which a test of ten lags dilutes. */
export function smoothingWarnings(residuals: Float64Array): Warning[] {
  const [{ correlation, error }] = correlationsOf(residuals, 1);
  return warningsFrom({
    "smoothed-prices":
      correlation > LEAST_SMOOTHING &&
      normalCdf(-correlation / error) < SMOOTHING_SIGNIFICANCE &&
      `Each move has a correlation of ${formatNumber(correlation, 2)} with the next. Monthly means of daily prices have about 0.25, and appraised values more. Their volatility understates the price's, and forecasts over several steps are too narrow. Use prices at the end of each period.`,
  });
}

/** Diebold's (1986) form of Box and Pierce's test. */
function robustPortmanteau(values: Float64Array): number {
  const squares = correlationsOf(values, lagsFor(values)).map(
    ({ correlation, error }) => (correlation / error) ** 2 || 0,
  );
  return chiSquaredTail(sum(squares), squares.length);
}

function ljungBox(values: Float64Array): number {
  const count = values.length;
  const lags = lagsFor(values);
  const [scale, ...covariances] = autocovariances(values, lags);
  const statistic = sum(covariances.map((covariance, i) => (covariance / scale) ** 2 / (count - i - 1)));
  return chiSquaredTail(count * (count + 2) * statistic, lags);
}

/** Of the residuals and of their squares. Each stays within its bound 95% of the time if it passes its test. */
export function autocorrelationTable(residuals: Float64Array): Row[] {
  const lags = Math.max(2, Math.min(20, Math.floor(residuals.length / 4)));
  const squared = autocovariances(
    residuals.map((value) => value * value),
    lags,
  );
  const critical = criticalValue(0.95);
  return correlationsOf(residuals, lags).map(({ correlation, error }, i) => ({
    lag: i + 1,
    residuals: correlation,
    squares: squared[i + 1] / squared[0],
    bound: critical / Math.sqrt(residuals.length),
    residualBound: critical * error,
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
