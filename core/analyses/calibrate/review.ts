// A fitted model beside its quotes: how close it is, what was checked, and the verdict.
import { checkOf, failuresOf, type Check, type Verdict, type Warning } from "../../base/result.ts";
import { countOf, formatNumber, formatPercent, listOf } from "../../base/text.ts";
import { warningOf } from "../../datasets/doubts.ts";
import type { Calibrated, Market } from "../../engines/calibration/calibrate.ts";
import { ARBITRAGE_REACH, findArbitrage, type Violations } from "../../engines/calibration/checks/arbitrage.ts";
import { carryChecks } from "../../engines/calibration/checks/carry-checks.ts";
import { errorBarsOf } from "../../engines/calibration/checks/error-bars.ts";
import { dateCheck, fileVolatilityCheck, usageCheck } from "../../engines/calibration/checks/quote-checks.ts";
import { calendarCheck } from "../../engines/calibration/checks/term-structure.ts";
import { modelTitles } from "../../engines/calibration/options/models.ts";
import type { CalibrateSpec } from "../../engines/calibration/options/spec.ts";
import { deltaWarnings } from "../../engines/calibration/quotes/deltas.ts";
import { expiryName } from "../../engines/calibration/quotes/expiries.ts";
import { logTimeValue } from "../../models/diffusions/black.ts";
import { LEAST_PRICE } from "../../models/smiles/heston.ts";
import { extent } from "../../numerics/math/statistics.ts";
import { fitQuality, priceTargets, type Fitted } from "./fitted.ts";
import { polynomialWarnings, quoteWarnings, unitWarnings, weekendWarnings } from "./warnings.ts";

export interface FitSummary extends Violations {
  readonly quotes: number;
  readonly insideSpread: number | null;
  readonly rmse: number;
}

export interface Review {
  readonly market: Market;
  readonly fit: Calibrated;
  /** For each expiry. */
  readonly fitted: readonly (readonly Fitted[])[];
  readonly summary: FitSummary;
  readonly errorAt: ReturnType<typeof errorBarsOf>;
}

const [GOOD_SHARE_INSIDE, GOOD_RMSE]: readonly number[] = [0.95, 0.005];
/** A quote is near the money within this many standard deviations. */
const NEAR: number = 0.6;
/** The few words for the verdict, by each check's name. */
const FLAWS: Readonly<Partial<Record<string, string>>> = {
  "spot-disagrees": "the spot contradicts the forwards",
  "assumed-rate": "the rate is a guess",
  "assumed-dividends": "no dividends were assumed",
  "implausible-rate": "the rate is implausible",
  "exercise-style": "the exercise style is in doubt",
  "parity-fails": "calls and puts disagree",
  "volatilities-disagree": "the file's own volatilities differ",
  "quotes-unused": "much of the chain was not used",
  "variance-falls": "the quotes have calendar arbitrage",
  "missed-at-the-money": "quotes at the money are missed",
  "date-disagrees": "the valuation date is not the file's",
  "thin-market": "little is quoted near the money",
  "on-bound": "a parameter ends on a bound",
  unidentified: "the quotes do not fix every parameter",
  "rough-twin": "its paths would not reprice it",
};

/** A parametric model is checked across the quoted strikes, and a spline far beyond them. */
function violationsOf({ slices }: Market, { parametric, surface, smiles }: Calibrated): Violations {
  const laws = slices.map(({ years, targets }) => {
    if (!parametric) return surface.lawAt(years);
    const [smile, [low, high]] = [smiles(years), extent(targets.map(({ moneyness }) => moneyness))];
    return {
      level: (z: number): number => Math.exp((low + high + ((high - low) * z) / ARBITRAGE_REACH) / 2),
      logTimeValue(k: number): number {
        const value = logTimeValue(k, smile(k) * Math.sqrt(years));
        return value > Math.log(1e4 * LEAST_PRICE) ? value : NaN;
      },
    };
  });
  return findArbitrage(laws);
}

export function reviewOf(market: Market, fit: Calibrated): Review {
  const fitted = market.slices.map((slice) => priceTargets(slice, fit.smiles));
  const all = fitted.flat();
  const summary = { quotes: all.length, ...fitQuality(all), ...violationsOf(market, fit) };
  return { market, fit, fitted, summary, errorAt: errorBarsOf(market.slices, fit.smiles) };
}

function fitChecks({ summary, fit: { parametric, converged } }: Review): Check[] {
  const { quotes, insideSpread, rmse, butterflyViolations, calendarViolations } = summary;
  const [violations, subject] = [
    butterflyViolations + calendarViolations,
    parametric ? modelTitles[parametric.name] : "The model",
  ];
  const error = `an RMSE of ${formatNumber(100 * rmse, 3)} volatility points`;
  const closeness =
    insideSpread === null
      ? `${subject} fits ${countOf(quotes, "quote")} with ${error}.`
      : `${subject} prices ${formatNumber(Math.round(insideSpread * quotes))} of ${countOf(quotes, "quote")} (${formatPercent(insideSpread, 4)}) inside the spread${parametric ? `, with ${error}` : ""}.`;
  const loose = parametric
    ? "That is loose, as a few parameters often are on a whole chain. For vanilla prices use collocation, or leave out the shortest expiries."
    : "The fit is loose. Quotes that contradict each other, a wrong spot or rate, heavy smoothing or the Lagrange map can each cause this. Look for outliers in the errors, and leave them out.";
  const unfinished = `The search was still improving when it stopped, so these figures are true of the surface but it is not the best one. ${parametric ? "Hold a parameter fixed (--set)." : "More smoothing converges sooner."}`;
  return [
    checkOf(
      "loose-fit",
      "Closeness",
      insideSpread === null ? rmse <= GOOD_RMSE : insideSpread >= GOOD_SHARE_INSIDE,
      closeness,
      loose,
    ),
    checkOf(
      "arbitrage",
      "No arbitrage",
      violations === 0,
      violations === 0
        ? "Prices are convex in the strike, and rise with time."
        : `Prices break convexity, or fall with time, at ${countOf(violations, "point")} of the check grid.`,
      "The spline map of collocation has none, and nor has SVI.",
    ),
    ...(converged ? [] : [checkOf("not-converged", "Convergence", false, unfinished)]),
  ];
}

/** A few misses in the wings matter little. Where the fit cannot meet the quotes at the money, one of them is wrong. */
function moneyCheck({ fitted, fit }: Review): Check[] {
  const missed = fitted.filter((quotes) => {
    const near = quotes.filter(
      ({ moneyness, marketVol, years }) => Math.abs(moneyness) < NEAR * marketVol * Math.sqrt(years),
    );
    return near.filter(({ inside }) => inside === false).length > Math.max(1, near.length / 3);
  });
  if (fit.parametric || missed.length === 0) return [];
  const found = `At ${listOf(
    missed.map(([quote]) => expiryName(quote)),
    "and",
    4,
  )}, the fit misses the quotes near the money.`;
  return [
    checkOf(
      "missed-at-the-money",
      "At the money",
      false,
      found,
      "One may be stale, and may have pulled the smile: leave it out (--exclude).",
    ),
  ];
}

export interface Judgement {
  readonly checks: Check[];
  readonly warnings: Warning[];
  readonly verdict: Verdict;
}

/** `further` are the checks of the estimates. */
export function judge(review: Review, spec: CalibrateSpec, further: readonly Check[]): Judgement {
  const { market, fit, summary } = review;
  const { chain, forwards, slices, setAside, inTheMoney } = market;
  const checks = [
    ...fitChecks(review),
    ...moneyCheck(review),
    ...further,
    ...carryChecks(forwards, slices, spec),
    ...(spec.valuationDate === undefined ? [] : dateCheck(chain, market.screened.valuation)),
    ...calendarCheck(slices),
    ...fileVolatilityCheck(slices),
    usageCheck(slices, setAside, inTheMoney),
  ];
  const violations = summary.butterflyViolations + summary.calendarViolations;
  const arbitrage =
    violations === 0
      ? "and has no butterfly or calendar arbitrage"
      : `but has arbitrage at ${countOf(violations, "point")} of the check grid`;
  const flaws = checks.flatMap(({ passed, name }) => (passed ? [] : (FLAWS[name] ?? [])));
  const sentences = [
    !fit.converged && "The fit did not converge.",
    `${checks[0].message.split(/\.(?: |$)/)[0]}, ${arbitrage}.`,
    flaws.length > 0 && `But ${listOf(flaws)}: see the checks.`,
  ];
  return {
    checks,
    warnings: [
      ...(chain.doubts ?? []).map(warningOf),
      ...deltaWarnings(chain, spec),
      ...unitWarnings(slices, fit.surface),
      ...(spec.valuationDate === undefined ? weekendWarnings(market) : []),
      ...failuresOf(checks),
      ...polynomialWarnings(slices, fit.surface),
      ...quoteWarnings(market),
    ],
    verdict: {
      tone: checks.every(({ passed }) => passed) ? "good" : "caution",
      text: sentences.filter(Boolean).join(" "),
    },
  };
}
