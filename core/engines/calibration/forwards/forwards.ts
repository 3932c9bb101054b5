// The forward and discount of each expiry: from parity where it works, and otherwise from the next best source.
import { refuse } from "../../../base/errors.ts";
import { logLinear } from "../../../models/market/curves.ts";
import { forwardAt, plainCarry, type Carry, type Dividend } from "../american/carry.ts";
import { carryTo } from "../american/bootstrap.ts";
import { impliedCarry, type ImpliedCarry } from "../american/implied-carry.ts";
import { sampleOfPairs } from "../american/parity.ts";
import type { CalibrateSpec } from "../options/spec.ts";
import type { Expiry, ScreenedChain } from "../quotes/expiries.ts";
import { pairsOf, roughDiscount } from "../quotes/parity.ts";
import { europeanParity, type PairedQuotes } from "./european.ts";
import { exerciseStyleOf, type ExerciseStyle } from "./exercise-style.ts";
import { statedDiscount, statedDividends, statedIn, statedRate, statedYield } from "./given.ts";
import { spotConflict, type SpotConflict } from "./spot.ts";

export interface PricedExpiry extends PairedQuotes {
  readonly forward: number;
  readonly discount: number;
  readonly source: "parity" | "file" | "spot" | "other expiries";
  /** Present where prices hold a premium for early exercise. */
  readonly carry?: Carry;
}

export interface Forwards {
  readonly priced: readonly PricedExpiry[];
  /** Expiries whose calls and puts are not plain options, such as binaries. */
  readonly notVanilla: readonly Expiry[];
  readonly style: ExerciseStyle;
  /** What American calls and puts imply. */
  readonly implied?: ImpliedCarry;
  /** The level that the forward curve starts from. */
  readonly spot: number;
  /** Whether a spot was given, and there were forwards to compare it with. */
  readonly hasSpot: boolean;
  /** If present, the spot that was given is not used. */
  readonly spotConflict?: SpotConflict;
  /** The cash dividends up to the last expiry, given or implied. */
  readonly dividends: readonly Dividend[];
  /** Whether a rate of zero had to be assumed. */
  readonly assumedRate: boolean;
}

/** C − P of plain options falls by about one for each unit of strike. Undefined with too few pairs to tell. */
function obeysParity({ years, pairs }: PairedQuotes): boolean | undefined {
  return pairs.length < 3 ? undefined : roughDiscount(pairs) > 0.6 * Math.exp(-0.3 * years);
}

/** Drops the roots that mostly disobey parity, and the pairs of any other expiry that does. */
function plainOptions(all: readonly Expiry[]): { expiries: PairedQuotes[]; notVanilla: Expiry[] } {
  const checked = all
    .map((expiry) => ({ ...expiry, pairs: pairsOf(expiry.quotes) }))
    .map((expiry) => ({ expiry, obeys: obeysParity(expiry) }));
  const votes = (root: string, vote: boolean): number =>
    checked.filter(({ expiry, obeys }) => expiry.root === root && obeys === vote).length;
  const isPlain = ({ root }: Expiry): boolean => votes(root, false) <= votes(root, true);
  return {
    expiries: checked
      .filter(({ expiry }) => isPlain(expiry))
      .map(({ expiry, obeys }) => (obeys === false ? { ...expiry, pairs: [] } : expiry)),
    notVanilla: all.filter((expiry) => !isPlain(expiry)),
  };
}

function refuseWithoutSpot(): never {
  const message =
    "The file has no forwards, and no calls and puts at the same strikes to imply them. Give the spot, and the rate and dividend yield if you know them.";
  refuse("spot", message, "missing-spot");
}

export function forwardsOf(chain: ScreenedChain, spec: CalibrateSpec): Forwards {
  const { expiries, notVanilla } = plainOptions(chain.expiries);
  const [paired, givenSpot] = [expiries.filter(({ pairs }) => pairs.length > 1), spec.spot ?? chain.spot];
  const level = givenSpot ?? expiries.at(0)?.quotes.at(-1)?.strike;
  const dividends = statedDividends(spec, chain.valuation, expiries.at(-1)?.years ?? 0, level);
  const stated = expiries.length > 0 ? (statedRate(expiries[0], spec) ?? 0) - statedYield(expiries[0], spec) : 0;
  const conflict = spotConflict(expiries, givenSpot, dividends, stated);
  const knownSpot = conflict ? undefined : givenSpot;
  const sampled = paired.map(({ years, pairs }) => ({ years, pairs: sampleOfPairs(pairs) }));
  const curve = statedDiscount(expiries, spec);
  let found: ImpliedCarry | undefined;
  const american = (): ImpliedCarry => (found ??= impliedCarry(sampled, { spot: knownSpot, dividends }, curve));
  const style = exerciseStyleOf({ expiries, sampled, spot: knownSpot, discount: curve, american }, spec);
  const converts = style.isAmerican && chain.basis !== "volatilities";
  const implied = converts && paired.length > 0 ? american() : undefined;
  const european = implied ? undefined : europeanParity(paired, spec);
  const chainRate = implied ? implied.rate?.value : european?.rate;
  const rateOf = (expiry: Expiry): number | undefined => statedRate(expiry, spec) ?? chainRate;
  const discountTo = curve ?? ((years: number): number => Math.exp(-(chainRate ?? 0) * years));

  const direct = expiries.map((expiry): PricedExpiry | undefined => {
    const [discount, parity] = [discountTo(expiry.years), european?.fits.get(expiry)];
    if (parity) return { ...expiry, forward: parity.forward, discount: parity.discount, source: "parity" };
    const fit = implied?.fits[paired.indexOf(expiry)];
    if (fit) return { ...expiry, forward: fit.forward, discount, source: "parity", carry: fit.carry };
    const forward = statedIn(expiry, "forward");
    return forward === undefined ? undefined : { ...expiry, forward, discount, source: "file" };
  });
  const anchors = direct.filter((each) => each !== undefined);
  if (knownSpot === undefined && anchors.length === 0 && expiries.length > 0) refuseWithoutSpot();
  const spot = knownSpot ?? anchors.at(0)?.carry?.spot ?? anchors.at(0)?.forward ?? NaN;
  const assumptions = implied?.assumptions ?? {
    underlying: { spot: knownSpot, dividends, isFuture: false },
    discount: discountTo,
  };

  function priceOf(expiry: PairedQuotes): PricedExpiry {
    const [{ years }, discount] = [expiry, discountTo(expiry.years)];
    if (anchors.length > 0)
      return { ...expiry, forward: logLinear(spot, anchors, "forward")(years), discount, source: "other expiries" };
    const carry = plainCarry({ spot, discount: discountTo, dividends }, years, statedYield(expiry, spec));
    return { ...expiry, forward: forwardAt(carry, years), discount, source: "spot", ...(converts && { carry }) };
  }

  const priced = expiries
    .map((expiry, i) => direct[i] ?? priceOf(expiry))
    .map((expiry) =>
      converts && !expiry.carry
        ? { ...expiry, carry: carryTo(assumptions, implied?.fits ?? [], expiry.years, expiry.forward) }
        : expiry,
    );
  // Forwards away from the spot show that there is carry, so prices from volatilities need a discount too.
  const needsRate = ({ source, quotes, forward }: PricedExpiry): boolean =>
    source === "spot" ||
    (source !== "parity" &&
      (quotes.some(({ price }) => price > 0) || Math.abs(forward / (knownSpot ?? forward) - 1) > 1e-3));
  const assumedRate = priced.some((each) => rateOf(each) === undefined && needsRate(each));
  const hasSpot = givenSpot !== undefined && anchors.length > 0;
  return {
    priced,
    notVanilla,
    style,
    implied,
    spot,
    hasSpot,
    spotConflict: conflict,
    assumedRate,
    dividends: priced.at(-1)?.carry?.dividends ?? dividends,
  };
}
