// What must be true of the spot, the rate and the exercise style, whatever the model.
import { checkOf, type Check } from "../../../base/result.ts";
import { formatNumber, formatPercent, listOf } from "../../../base/text.ts";
import { median } from "../../../numerics/math/statistics.ts";
import { lossOf } from "../american/parity.ts";
import type { Forwards, PricedExpiry } from "../forwards/forwards.ts";
import { statedRate, statedYield } from "../forwards/given.ts";
import type { Slice } from "../forwards/slices.ts";
import type { CalibrateSpec } from "../options/spec.ts";
import { expiryName } from "../quotes/expiries.ts";
import { fitParity, nearestPairs } from "../quotes/parity.ts";

/** Few currencies have had rates outside these. */
const [LEAST_RATE, GREATEST_RATE]: readonly number[] = [-0.015, 0.2];
/** Two sources of the rate may differ by this much, and a rate from American prices is no surer than this. */
const [RATE_GAP, LEAST_RATE_ERROR]: readonly number[] = [0.015, 0.0025];
/** A doubt matters once it moves a volatility by this much. */
const MATTERS: number = 0.001;
/** A dividend that is implied within this many years cannot be told from a stale spot. */
const IMMINENT: number = 2 / 365;
/** American parity holds while its loss per pair is under this. */
const AMERICAN_LOSS: number = 1;

function spotCheck({ spotConflict, spot, hasSpot, dividends }: Forwards): Check[] {
  const title = "Spot against the forwards";
  const imminent = dividends.find(({ years, isImplied }) => isImplied && years < IMMINENT);
  if (imminent && hasSpot && !spotConflict) {
    const found = `The forwards lack ${formatNumber(imminent.amount, 2)} at once, which is taken for a dividend. The spot may instead be that much too high.`;
    return [checkOf("spot-disagrees", title, false, found, "Give the spot (--spot), or the dividends (--dividends).")];
  }
  if (!spotConflict)
    return hasSpot ? [checkOf("spot-disagrees", title, true, "The first forward agrees with the spot.")] : [];
  const { expiry, forward, spot: given } = spotConflict;
  const found = `The spot is ${formatNumber(given)}, but the forward to ${expiryName(expiry)} is ${formatNumber(forward)}, which no usual rate or yield explains. The model starts from ${formatNumber(spot)}, which the forwards imply.`;
  const remedy =
    "The spot may be mistyped, or from another time than the quotes: give the right one (--spot). If a large dividend falls first, give it (--dividends).";
  return [checkOf("spot-disagrees", title, false, found, remedy)];
}

/** The rate that one expiry's calls and puts imply by themselves, and its error. */
function ownRate({ pairs, years }: PricedExpiry): { rate: number; error: number } {
  const { discount, discountError } = fitParity(pairs);
  return { rate: -Math.log(discount) / years, error: discountError / years };
}

function rateCheck(forwards: Forwards, slices: readonly Slice[], spec: CalibrateSpec): Check[] {
  const { priced, implied, assumedRate, style } = forwards;
  const fail = (code: string, found: string, remedy: string): Check[] => [checkOf(code, "Rate", false, found, remedy)];
  if (assumedRate)
    return fail(
      "assumed-rate",
      "The quotes do not imply an interest rate, so zero was assumed.",
      "That distorts prices, forwards and volatilities at long expiries: give the rate (--rate), and the dividend yield if there are no forwards.",
    );
  const last = slices[slices.length - 1];
  const [rate, volatility] = [
    -Math.log(last.discount) / last.years,
    median(last.targets.map(({ marketVol }) => marketVol)),
  ];
  const matters = (error: number): boolean => error * last.years * volatility > MATTERS;
  if (implied?.rate) {
    const error = Math.min(0.1, 2 * Math.max(implied.rate.error || Infinity, LEAST_RATE_ERROR));
    const found = `The rate, ${formatPercent(rate)} give or take ${formatPercent(error, 1)}, is a guess from the premiums for early exercise.`;
    return [
      checkOf(
        "assumed-rate",
        "Rate",
        !matters(error),
        matters(error) ? found : `${found} These expiries are too short for it to matter.`,
        "It moves the longest forwards and volatilities: give the rate (--rate).",
      ),
    ];
  }
  const paired = style.isAmerican ? [] : priced.filter(({ pairs, source }) => source === "parity" && pairs.length > 2);
  const surest = paired
    .map((expiry) => ({ expiry, ...ownRate(expiry) }))
    .sort((a, b) => a.error - b.error)
    .at(0);
  const stated = statedRate(surest?.expiry ?? priced[priced.length - 1], spec);
  if (surest && stated !== undefined && Math.abs(surest.rate - stated) > RATE_GAP + 2 * surest.error)
    return fail(
      "implausible-rate",
      `The rate given is ${formatPercent(stated)}, but the calls and puts to ${expiryName(surest.expiry)} imply ${formatPercent(surest.rate)}, and long expiries follow their own.`,
      "Check the rate's unit, the valuation date and the exercise style.",
    );
  const [own, error] = surest ? [surest.rate, surest.error] : [stated ?? 0, 0];
  const isConfirmed = surest !== undefined && stated !== undefined;
  if (!isConfirmed && (own + 2 * error < LEAST_RATE || own - 2 * error > GREATEST_RATE))
    return fail(
      "implausible-rate",
      `The rate is ${formatPercent(own)}, which few currencies have had.`,
      surest
        ? "Check the valuation date, the exercise style and the unit of the prices. If it is right, give it (--rate)."
        : "It is a decimal: 0.04 is 4%.",
    );
  return last.discount === 1 && !surest
    ? []
    : [checkOf("implausible-rate", "Rate", true, `The rate to the last expiry is ${formatPercent(rate)}.`)];
}

/** With only calls or only puts, the forward is whatever the dividends are taken to be. Zero is an answer only if it is given. */
function dividendCheck({ priced }: Forwards, spec: CalibrateSpec): Check[] {
  const last = priced.findLast(
    ({ source, quotes }) => source === "spot" && quotes.some(({ price, ask }) => price > 0 || ask > 0),
  );
  if (!last || spec.dividendYield !== undefined || spec.dividends !== undefined || statedYield(last, spec) !== 0)
    return [];
  // At the money, a yield q moves a volatility by about q·√(πT/2).
  const shift = 0.01 * Math.sqrt((Math.PI * last.years) / 2);
  const found = `The quotes do not imply the forwards, so no dividends were assumed. Each 1% of yield would move the last volatility by ${formatNumber(100 * shift, 2)} points.`;
  const remedy = "Give the dividends (--dividends) or their yield (--dividend-yield), which may be 0.";
  return shift > 2 * MATTERS ? [checkOf("assumed-dividends", "Dividends", false, found, remedy)] : [];
}

function styleCheck({ style, spot }: Forwards, slices: readonly Slice[]): Check[] {
  const [name, other] = style.isAmerican ? ["American", "European"] : ["European", "American"];
  const title = "Exercise style";
  if (style.isContradicted)
    return [
      checkOf(
        "exercise-style",
        title,
        false,
        `The options are taken as ${name}, as ${style.source} said, but put-call parity holds far better if they are ${other}.`,
        "Check the exercise style (--exercise) and the rate.",
      ),
    ];
  if (style.source !== "nothing")
    return [checkOf("exercise-style", title, true, `${name}, according to ${style.source}.`)];
  // At the money, early exercise adds to a volatility about a quarter of σ·rT for a put, and of σ·qT for a call.
  const isAtStake = slices.some(
    ({ targets, discount, forward, source }) =>
      source !== "parity" &&
      targets.some(
        ({ side, marketVol, hasPrice }) =>
          hasPrice && (marketVol / 4) * -Math.log(side < 0 ? discount : (discount * forward) / spot) > 2 * MATTERS,
      ),
  );
  const last = slices[slices.length - 1];
  const rateGap = Math.abs((style.rivalRate ?? NaN) * last.years + Math.log(last.discount));
  const isMimicked =
    rateGap > RATE_GAP * last.years && rateGap * median(last.targets.map(({ marketVol }) => marketVol)) > MATTERS;
  return isAtStake || isMimicked
    ? [
        checkOf(
          "exercise-style",
          title,
          false,
          "Nothing shows whether the options are American, and they are taken as European.",
          "If they are American, the longest volatilities are off: set the exercise style (--exercise) or the rate (--rate).",
        ),
      ]
    : [];
}

/** With spreads, whether the calls and puts nearest the money agree on the forward. */
function parityCheck({ priced, implied }: Forwards): Check[] {
  const paired = priced.filter(({ source, pairs }) => source === "parity" && pairs[0].call.ask > 0);
  const broken = paired.filter(({ pairs, forward, discount, years }) => {
    const misses = implied?.fits.find((fit) => fit.years === years)?.misses;
    if (misses) return lossOf(misses) > AMERICAN_LOSS * misses.length;
    const near = nearestPairs(pairs, 6);
    const outside = near.filter(
      ({ strike, difference, tolerance }) =>
        Math.abs(difference - discount * (forward - strike)) > 2 * tolerance + 2e-4 * forward,
    );
    return outside.length > near.length / 3;
  });
  const found =
    broken.length === 0
      ? "Near the money, calls and puts agree on each forward."
      : `Calls and puts do not agree on the forward to ${listOf(broken.map(expiryName), "or", 4)}, so it is uncertain, and so are those volatilities.`;
  const remedy = `Some quotes may be stale${implied ? ", or a dividend irregular: give the rate and the dividends (--rate, --dividends), or" : ":"} leave those expiries out (--exclude).`;
  return paired.length === 0 ? [] : [checkOf("parity-fails", "Put-call parity", broken.length === 0, found, remedy)];
}

export function carryChecks(forwards: Forwards, slices: readonly Slice[], spec: CalibrateSpec): Check[] {
  return [
    ...spotCheck(forwards),
    ...rateCheck(forwards, slices, spec),
    ...dividendCheck(forwards, spec),
    ...styleCheck(forwards, slices),
    ...parityCheck(forwards),
  ];
}
