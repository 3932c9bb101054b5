// Whether the fit used the file's quotes, and agrees with the file's own volatilities.
import { checkOf, type Check } from "../../../base/result.ts";
import { countOf, formatNumber, formatPercent, listOf } from "../../../base/text.ts";
import type { OptionChain } from "../../../datasets/dataset.ts";
import { DAY, isoDate, startOfDay, weekdayOf } from "../../../datasets/time.ts";
import { median, sum } from "../../../numerics/math/statistics.ts";
import type { Slice } from "../forwards/slices.ts";
import { expiryName } from "../quotes/expiries.ts";
import { reasons, tallyReasons, type SetAside } from "../quotes/quote.ts";

/** These quotes were never this fit's to use. */
const BESIDE: readonly SetAside["reason"][] = [
  ...[reasons.otherUnderlying, reasons.adjusted, reasons.otherDay, reasons.superseded],
  ...[
    reasons.expired,
    reasons.excluded,
    reasons.notVanilla,
    reasons.sameSettlement,
    reasons.noWeight,
    reasons.beforeSplit,
  ],
];
/** An expiry that is lost for these had quotes, which contradict its forward. */
const CONTRADICTIONS: readonly SetAside["reason"][] = [
  reasons.belowIntrinsic,
  reasons.aboveBound,
  reasons.earlyExercise,
];
/** Vendors differ by less than this factor, through their own forwards and day counts. */
const VENDOR_FACTOR: number = 1.15;
/** Under a week, the hour of the quotes matters too much. */
const [SHORTEST_COMPARED, FEWEST_COMPARED]: readonly number[] = [7 / 365, 3];

export function usageCheck(slices: readonly Slice[], setAside: readonly SetAside[], inTheMoney: number): Check {
  const own = setAside.filter(({ reason }) => !BESIDE.includes(reason));
  const all = own.length + inTheMoney + sum(slices.map(({ targets }) => targets.length));
  const kept = new Set(slices.map(({ years }) => years));
  const contradicted = own.filter(({ quote, reason }) => CONTRADICTIONS.includes(reason) && !kept.has(quote.years));
  const lost = [...new Set(contradicted.map(({ quote }) => expiryName(quote)))];
  const faults = [
    own.length > all / 2 &&
      `${formatNumber(own.length)} of ${countOf(all, "quote")} were set aside: ${tallyReasons(own)}.`,
    lost.length > 0 && `No quote of ${listOf(lost, "or", 4)} could be fitted.`,
  ].filter((fault) => fault !== false);
  const found = faults.join(" ") || `${formatNumber(all - own.length)} of ${countOf(all, "quote")} were used.`;
  const remedy =
    "The fit rests on what is left. Check the spot and the valuation date, and whether the market was open.";
  return checkOf("quotes-unused", "Quotes used", faults.length === 0, found, remedy);
}

/** Near the money, and where the fit is to prices. */
export function fileVolatilityCheck(slices: readonly Slice[]): Check[] {
  const compared = slices
    .filter(({ years }) => years >= SHORTEST_COMPARED)
    .flatMap(({ targets }) => targets)
    .filter(
      ({ hasPrice, volatility, isNormal, moneyness, marketVol, years }) =>
        hasPrice && !isNormal && volatility > 0.001 && Math.abs(moneyness) < marketVol * Math.sqrt(years),
    );
  if (compared.length < FEWEST_COMPARED) return [];
  const ratio = median(compared.map(({ volatility, marketVol }) => volatility / marketVol));
  const ours = median(compared.map(({ marketVol }) => marketVol));
  const found = `Near the money, the file's own volatilities are ${formatNumber(ratio, 3)} times those that its prices imply here, which are about ${formatPercent(ours)}.`;
  const remedy = "Check the valuation date and the expiries first, and then the spot and the unit of the prices.";
  return [
    checkOf(
      "volatilities-disagree",
      "The file's volatilities",
      Math.max(ratio, 1 / ratio) < VENDOR_FACTOR,
      found,
      remedy,
    ),
  ];
}

/** A date in a file's name or title may be anything, but one in its rows is the quotes' own. */
export function dateCheck({ quotes: { quoted } }: OptionChain, valuation: number | null): Check[] {
  const days = new Set(quoted.map(startOfDay).filter(Number.isFinite));
  if (valuation === null || days.size !== 1) return [];
  // A Friday's quotes may be stamped on its weekend.
  const lag = ([...days][0] - startOfDay(valuation)) / DAY;
  if (lag === 0 || (weekdayOf(valuation) === 5 && lag > 0 && lag < 3)) return [];
  const found = `The valuation date is ${isoDate(valuation)}, but the file's rows are dated ${isoDate([...days][0])}.`;
  return [
    checkOf(
      "date-disagrees",
      "Valuation date",
      false,
      found,
      "Every volatility depends on it. Leave it out to use the file's.",
    ),
  ];
}
