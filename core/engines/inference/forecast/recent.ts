// Whether the last steps, from which a forecast starts, still have the volatility that the model gave them.
import { warningsFrom, type Warning } from "../../../base/result.ts";
import { formatNumber } from "../../../base/text.ts";
import { columnDot } from "../../../numerics/math/linear-algebra.ts";
import { chiSquaredTail } from "../../../numerics/special/chi-squared.ts";

const [RECENT, SIGNIFICANCE]: readonly number[] = [20, 0.001];

/** The squares of the last residuals add up to a χ² variable. */
export function recentWarnings(residuals: Float64Array): Warning[] {
  if (residuals.length < 3 * RECENT) return [];
  const last = residuals.subarray(-RECENT);
  const total = columnDot(last, last);
  const above = chiSquaredTail(total, RECENT);
  return warningsFrom({
    "recent-volatility":
      2 * Math.min(above, 1 - above) < SIGNIFICANCE &&
      `The last ${RECENT} residuals are ${formatNumber(Math.sqrt(total / RECENT), 2)} times the size that the model expects, so the forecast and the value at risk may start too ${total > RECENT ? "low" : "high"}. Try another volatility, or a recent date range.`,
  });
}
