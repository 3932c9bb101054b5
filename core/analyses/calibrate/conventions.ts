// The choices that a calibration's numbers depend on, in words.
import { formatPercent, listOf } from "../../base/text.ts";
import { isoMoment } from "../../datasets/time.ts";
import type { Market } from "../../engines/calibration/calibrate.ts";
import { ARBITRAGE_REACH, ARBITRAGE_STRIKES } from "../../engines/calibration/checks/arbitrage.ts";
import type { CalibrateSpec } from "../../engines/calibration/options/spec.ts";
import { deltaConventions } from "../../engines/calibration/quotes/deltas.ts";
import { settlementConvention, valuationMoment } from "../../engines/calibration/quotes/settlement.ts";
import { kernelTitles } from "../../models/surface/spec.ts";
import type { Review } from "./review.ts";

function carryOf({ forwards: { implied }, slices }: Market): Record<string, string> {
  const carry = slices[slices.length - 1].carry;
  if (!carry) return {};
  const { dividends, yields, times } = carry;
  const paid = dividends.some(({ isImplied }) => isImplied)
    ? "cash dividends that the chain implies"
    : "the cash dividends given";
  const borrow = `a continuous yield, or cost of borrowing, of ${formatPercent(Math.round((1e4 * yields[yields.length - 1]) / times[times.length - 1]) / 1e4 || 0)} a year`;
  const under = implied?.assumptions.underlying.isFuture
    ? "a futures price"
    : `a share with ${dividends.length > 0 ? `${paid}, and ` : ""}${borrow}`;
  return {
    exercise: `American. Each price loses its premium for early exercise, by finite differences at its own volatility, on ${under}. All volatilities are European.`,
  };
}

export function conventionsOf({ market, fit }: Review, spec: CalibrateSpec): Record<string, string> {
  const { slices, screened, chain } = market;
  const sources = [...new Set(slices.map(({ source }) => (source === "parity" ? "put-call parity" : `the ${source}`)))];
  const reach = fit.parametric ? "across those quoted" : `out to ${ARBITRAGE_REACH} standard deviations`;
  return {
    ...(screened.valuation !== null && typeof slices[0].expiry === "string"
      ? {
          valuation: isoMoment(valuationMoment(screened.valuation)).slice(0, 16).replace("T", " "),
          time: settlementConvention,
        }
      : { time: "Years to expiry, as the file gives them." }),
    forwards: `From ${listOf(sources)}. ${slices.every(({ discount }) => discount === 1) ? "There is no rate, so prices are not discounted." : "Rates are continuously compounded."}`,
    ...carryOf(market),
    fitted: `Out-of-the-money ${screened.basis === "markets" ? "bids and asks" : screened.basis}. Volatilities are Black's, as decimals.`,
    ...deltaConventions(chain, spec),
    ...(fit.parametric
      ? {
          uncertainty:
            "Standard errors allow for misses that run along a smile. They take the forwards, and the model itself, as right.",
        }
      : { kernel: kernelTitles[spec.kernel.name] }),
    errorBars:
      "Half the spread among the quotes, or the model's miss if that is more. They widen with the distance from the quotes.",
    arbitrage: `Checked in prices at ${ARBITRAGE_STRIKES} strikes of each expiry, ${reach}.`,
  };
}
