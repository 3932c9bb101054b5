// Black's formula for a forward of 1, undiscounted, in log-moneyness k = log(K/F) and total volatility w = σ√T.
import { LOG_SQRT_TWO_PI, millsRatio, normalCdf } from "../../numerics/math/normal.ts";

/** log ∂price/∂w. */
export function logVega(k: number, w: number): number {
  return -0.5 * (w / 2 - k / w) ** 2 - LOG_SQRT_TWO_PI;
}

/** The out-of-the-money price over its vega. Neither is formed, so nothing underflows in the wings. */
function priceOverVega(k: number, w: number): number {
  const depth = Math.abs(k) / w;
  if (depth - w / 2 > -5) return millsRatio(depth - w / 2) - millsRatio(depth + w / 2);
  return (
    (normalCdf(w / 2 - depth) - Math.exp(Math.abs(k)) * normalCdf(-w / 2 - depth)) / Math.exp(logVega(Math.abs(k), w))
  );
}

/** The logarithm of the price of the call when k ≥ 0, and of the put otherwise. */
export function logTimeValue(k: number, w: number): number {
  return logVega(k, w) + Math.log(priceOverVega(k, w));
}

export function intrinsicValue(k: number, side: number): number {
  return Math.max(0, -side * Math.expm1(k));
}

/** `side` is 1 for a call and −1 for a put. */
export function blackPrice(k: number, w: number, side: number): number {
  return intrinsicValue(k, side) + (w > 0 ? Math.exp(logTimeValue(k, w)) : 0);
}

/** The w whose time value has this logarithm, or NaN if there is none. Halley's method inside a bracket. */
export function impliedTotalVolatility(k: number, logValue: number, guess?: number): number {
  const deficit = Math.min(k, 0) - logValue;
  if (!(deficit > 1e-14 && deficit < Infinity)) return NaN;
  let w =
    guess ?? Math.max(Math.abs(k) / Math.sqrt(2 * deficit + Math.abs(k)), Math.sqrt(2 * Math.PI) * Math.exp(-deficit));
  let low = 0;
  let high = Infinity;
  for (let iteration = 0; iteration < 100; iteration++) {
    const ratio = priceOverVega(k, w);
    const excess = logVega(k, w) + Math.log(ratio) - logValue;
    if (excess > 0) high = w;
    else low = w;
    const bend = (k * k) / (w * w * w) - w / 4 - 1 / ratio;
    const step = (excess * ratio) / Math.max(0.5, 1 - (excess * ratio * bend) / 2);
    if (Math.abs(step) < 1e-6 * w) return w - step;
    w = w - step > low && w - step < high ? w - step : high < Infinity ? (low + high) / 2 : 2 * w;
  }
  return w;
}

/** The forward delta of a call at log-moneyness k and total volatility w. */
export function callDelta(k: number, w: number): number {
  return normalCdf(w / 2 - k / w);
}
