// The warnings of a calibration that come from no check.
import { warningsFrom, type Warning } from "../../base/result.ts";
import { countOf, formatPercent, listOf } from "../../base/text.ts";
import { DAY, isoDate, weekdayOf } from "../../datasets/time.ts";
import { describeUnread } from "../../datasets/unread.ts";
import type { Market } from "../../engines/calibration/calibrate.ts";
import type { Slice } from "../../engines/calibration/forwards/slices.ts";
import { expiryName } from "../../engines/calibration/quotes/expiries.ts";
import { reasons, tallyReasons } from "../../engines/calibration/quotes/quote.ts";
import type { Surface } from "../../models/surface/surface.ts";
import { median } from "../../numerics/math/statistics.ts";

const [LEAST_VOLATILITY, MOST_VOLATILITY]: readonly number[] = [0.004, 6];

/** These are notes, and do not lower the verdict. */
export function quoteWarnings({ chain, forwards, setAside, slices }: Market): Warning[] {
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
      forwards.style.isAmerican &&
      (slices.some(({ carry }) => carry)
        ? "These options are American. Each price was made European before it was fitted, so the model prices European options."
        : "These options are American. The file's volatilities are taken to allow for that already."),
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
  const where = `${expiryName({ expiry })}, from ${scores[0].toFixed(1)} to ${scores[1].toFixed(1)} standard deviations`;
  const message = `The polynomial falls or is negative at ${countOf(flaws.length, "expiry", "expiries")} (the first is ${where}), so its law is not the market's there. Try other nodes, grid stretching, or the spline map.`;
  return [{ code: "not-monotone", message }];
}

/** A file that is downloaded at the weekend has Friday's quotes under its own stamp. Coins trade all week. */
export function weekendWarnings({ screened: { valuation }, slices: [first] }: Market): Warning[] {
  const daysOn = valuation === null ? 0 : (weekdayOf(valuation) + 2) % 7;
  if (
    valuation === null ||
    daysOn < 1 ||
    daysOn > 2 ||
    typeof first.expiry !== "string" ||
    /BTC|ETH|SOL|XBT/.test(first.root)
  )
    return [];
  const share = 1 - Math.sqrt(first.years / (first.years + daysOn / 365));
  return warningsFrom({
    "weekend-quotes":
      share > 0.01 &&
      `The file is stamped on a weekend, so its quotes are probably Friday's. Counted from Friday, the first expiry's volatility is lower by ${formatPercent(share, 2)} of itself; prices are the same. For that, set the valuation date to ${isoDate(valuation - daysOn * DAY)} (--valuation-date).`,
  });
}
