// Why a forecast may be off, though the fit passes its checks over the whole series.
import { warningsFrom, type Row, type Warning } from "../../../base/result.ts";
import { formatNumber } from "../../../base/text.ts";
import { columnDot } from "../../../numerics/math/linear-algebra.ts";
import { extent, median } from "../../../numerics/math/statistics.ts";
import { chiSquaredTail } from "../../../numerics/special/chi-squared.ts";
import { HOUR } from "../../../datasets/time.ts";
import { moveSizes } from "../../../datasets/tick.ts";
import { recentWindows } from "../checks/recent.ts";

const SIGNIFICANCE: number = 0.001;
/** The last so many residuals are compared with what the model expects, and must differ by this factor to matter. */
const LEAST_CHANGE: number = 1.2;
const FEWEST_MOVES: number = 50;
/** A step is a closure at this many times the usual time on the calendar, and matters if its residuals are this large. */
const [CLOSURE, LEAST_RATIO]: readonly number[] = [4, 1.5];
const FEWEST_CLOSURES: number = 3;
/** A shorter series need not hold a move as large as its value at risk. */
const FEWEST_FOR_RECORD: number = 250;
/** A value at risk this many times the record move is not shown. */
const MOST_OVER_RECORD: number = 5;

/** The root mean square of some residuals, and the chance of a greater one. */
function sizeOf(residuals: Float64Array): { ratio: number; above: number } {
  const total = columnDot(residuals, residuals);
  return { ratio: Math.sqrt(total / residuals.length), above: chiSquaredTail(total, residuals.length) };
}

export function recentWarnings(residuals: Float64Array): Warning[] {
  const [recent]: ({ steps: number; ratio: number } | undefined)[] = recentWindows(residuals.length)
    .map((steps) => ({ steps, ...sizeOf(residuals.subarray(-steps)) }))
    .filter(
      ({ above, ratio }) => 2 * Math.min(above, 1 - above) < SIGNIFICANCE && Math.max(ratio, 1 / ratio) > LEAST_CHANGE,
    );
  return warningsFrom({
    "few-moves":
      residuals.length < FEWEST_MOVES &&
      `With only ${residuals.length} moves, the checks can find little, and the tails of the forecast rest on the model alone. Use a longer history before relying on the value at risk.`,
    "recent-volatility":
      recent &&
      `The last ${recent.steps} residuals are ${formatNumber(recent.ratio, 2)} times the size that the model expects, so the forecast and the value at risk may start too ${recent.ratio > 1 ? "low" : "high"}. Try another volatility, or a recent date range.`,
  });
}

/** `times` are those of the steps' ends on the calendar, after that of the first one's start. */
export function closureWarnings(residuals: Float64Array, times: Float64Array): Warning[] {
  const gaps = moveSizes(times);
  const usual = median(gaps);
  const closures = residuals.filter((residual, i) => gaps[i] > CLOSURE * usual && !Number.isNaN(residual));
  // Daily rows span their nights already, and a long weekend is no more than a step.
  const closed = usual < 20 * HOUR && closures.length >= FEWEST_CLOSURES && sizeOf(closures);
  return warningsFrom({
    "closure-gaps":
      closed &&
      closed.ratio > LEAST_RATIO &&
      closed.above < SIGNIFICANCE &&
      `Across the ${formatNumber(closures.length)} nights or other closures, residuals are ${formatNumber(closed.ratio, 2)} times the size that the model expects. It takes those gaps for chance, so the value at risk over one is far too small. Resample by day.`,
  });
}

/** The greatest one-step value at risk over the series' record move: in its units, or in logarithms if that is less. */
function overRecord(risk: readonly Row[], values: Float64Array): number {
  if (values.length <= FEWEST_FOR_RECORD) return 0;
  const today = values[values.length - 1];
  const [record, logRecord] = [values, values.map(Math.log)].map((own) => extent(moveSizes(own))[1]);
  const isPositive = extent(values)[0] > 0;
  const ratios = risk
    .filter(({ steps }) => steps === 1)
    .map(({ side, valueAtRisk }) => {
      const move = (side === "fall" ? -1 : 1) * Number(valueAtRisk);
      const inLogs = isPositive && move > -today ? Math.abs(Math.log1p(move / today)) / logRecord : Infinity;
      return Math.min(Math.abs(move) / record, inLogs);
    });
  return Math.max(0, ...ratios);
}

export function riskDoubts(
  risk: readonly Row[],
  values: Float64Array,
  isLogarithm?: boolean,
): { warnings: Warning[]; isWithheld: boolean } {
  const [today, ratio] = [values[values.length - 1], overRecord(risk, values)];
  const crossing = risk.find(({ side, valueAtRisk }) => side === "fall" && Number(valueAtRisk) > today);
  const isWithheld = ratio > MOST_OVER_RECORD;
  const outcome = isWithheld ? "so neither it nor the forecast is shown" : "so do not rely on the forecast";
  const warnings = warningsFrom({
    "wild-forecast":
      ratio > 1 &&
      `The value at risk for one step is larger than any move in the series, ${outcome}. A spike or a break has thrown the volatility. Try a constant volatility with jumps, or another date range.`,
    "negative-forecast":
      crossing !== undefined &&
      !isLogarithm &&
      extent(values)[0] >= 0 &&
      `The series has never been negative, but ${formatNumber(Number(crossing.steps))} steps ahead the model gives it a chance of over 1% of being negative. If it cannot be, use a model that stays positive, such as "gbm" or "exp-ou".`,
  });
  return { warnings, isWithheld };
}
