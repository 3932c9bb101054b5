// What a calibration's checks say, in words.
import { warningsFrom, type Verdict, type Warning } from "../../base/result.ts";
import type { OptionChain } from "../../datasets/dataset.ts";
import { describeUnread } from "../../datasets/unread.ts";
import { countOf, formatNumber, formatPercent, listOf } from "../../base/text.ts";
import type { Violations } from "../../engines/calibration/checks/arbitrage.ts";
import { reasons, type SetAside } from "../../engines/calibration/quotes/quote.ts";
import type { Forwards } from "../../engines/calibration/forwards/forwards.ts";
import type { Slice } from "../../engines/calibration/forwards/slices.ts";
import type { Surface } from "../../models/surface/surface.ts";
import { frequencies, median } from "../../numerics/math/statistics.ts";

export interface FitSummary extends Violations {
  readonly quotes: number;
  readonly insideSpread: number | null;
  readonly rmse: number;
}

const GOOD_SHARE_INSIDE: number = 0.95;
const [LEAST_VOLATILITY, MOST_VOLATILITY]: readonly number[] = [0.004, 6];
const GOOD_RMSE: number = 0.005;

/** "148 (no bid) and 10 (no market)". */
export function tallyReasons(setAside: readonly SetAside[]): string {
  const counts = frequencies(setAside.map(({ reason }) => reason));
  return listOf(counts.map(([reason, count]) => `${formatNumber(count)} (${reason})`));
}

export function quoteWarnings(
  chain: OptionChain,
  { american, assumedRate }: Forwards,
  setAside: readonly SetAside[],
): Warning[] {
  const unasked = setAside.filter(({ reason }) => reason !== reasons.excluded);
  const adjusted = [
    ...new Set(setAside.filter(({ reason }) => reason === reasons.adjusted).map(({ quote }) => quote.root)),
  ];
  return warningsFrom({
    "unread-cells": chain.unread.count > 0 && `${describeUnread(chain.unread)}. They count as missing.`,
    "quotes-set-aside":
      unasked.length > 0 &&
      `${countOf(unasked.length, "quote was", "quotes were")} set aside: ${tallyReasons(unasked)}. The table "Set aside" lists each.${adjusted.length > 0 ? ` To fit ${listOf(adjusted, "or")} instead, name it as the underlying.` : ""}`,
    "american-options":
      american &&
      "These options look American, and the model is European. Forwards come from strikes near the money, and quotes for which early exercise is worth more than half the spread and 2% of the price are set aside. If they are European, set the exercise style.",
    "assumed-rate":
      assumedRate &&
      "The quotes do not imply an interest rate, so zero was assumed. That distorts forwards and volatilities at long expiries: give the rate and the dividend yield.",
  });
}

export function unitWarnings(slices: readonly Slice[], surface: Surface): Warning[] {
  const size = median(slices.map(({ years, forward }) => surface.impliedVolatility(years, forward)));
  return warningsFrom({
    "quote-unit":
      (size < LEAST_VOLATILITY || size > MOST_VOLATILITY) &&
      `The quotes imply at-the-money volatilities of about ${formatPercent(size, 2)}, which hardly any market has. Check the units: of the prices (--price-unit), the strikes (--strike-scale) and the terms (--term-unit).`,
  });
}

export function polynomialWarnings(slices: readonly Slice[], { lagrange }: Surface): Warning[] {
  const flaws = slices.flatMap(({ years, expiry }) => {
    const scores = lagrange?.flawAt(years);
    return scores ? [{ expiry, scores }] : [];
  });
  if (flaws.length === 0) return [];
  const [{ expiry, scores }] = flaws;
  const where = `${typeof expiry === "number" ? `${formatNumber(expiry, 4)} years` : expiry}, from ${scores[0].toFixed(1)} to ${scores[1].toFixed(1)} standard deviations`;
  const message = `The polynomial falls or is negative at ${countOf(flaws.length, "expiry", "expiries")} (the first is ${where}), so its law is not the market's there. Try other nodes, grid stretching, or the spline map.`;
  return [{ code: "not-monotone", message }];
}

export function judgeCalibration(summary: FitSummary, converged: boolean): { verdict: Verdict; warnings: Warning[] } {
  const { quotes, insideSpread, rmse } = summary;
  const violations = summary.butterflyViolations + summary.calendarViolations;
  const fits = insideSpread === null ? rmse <= GOOD_RMSE : insideSpread >= GOOD_SHARE_INSIDE;
  const fit =
    insideSpread === null
      ? `The model fits ${countOf(quotes, "quote")} with an RMSE of ${formatNumber(100 * rmse, 3)} volatility points`
      : `The model prices ${formatNumber(Math.round(insideSpread * quotes))} of ${countOf(quotes, "quote")} (${formatPercent(insideSpread, 4)}) inside the spread`;
  const arbitrage =
    violations === 0
      ? "and has no butterfly or calendar arbitrage"
      : `but has arbitrage at ${countOf(violations, "point")} of the check grid`;
  const loose =
    "The fit is loose. Quotes that contradict each other, a wrong spot or rate, heavy smoothing or the Lagrange map can each cause this. Look for outliers in the errors, and leave them out.";
  const unfinished =
    "The search was still improving when it stopped, so these figures are true of the surface but it is not the best one. More smoothing converges sooner.";
  return {
    verdict: {
      tone: fits && violations === 0 && converged ? "good" : "caution",
      text: `${converged ? "" : "The fit did not converge. "}${fit}, ${arbitrage}.`,
    },
    warnings: warningsFrom({ "not-converged": !converged && unfinished, "loose-fit": !fits && loose }),
  };
}
