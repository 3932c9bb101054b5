// Whether the options are American. What is stated holds; else the style under which parity holds; else the root's.
import { sum } from "../../../numerics/math/statistics.ts";
import type { ImpliedCarry } from "../american/implied-carry.ts";
import { lossOf, type PairedExpiry } from "../american/parity.ts";
import type { CalibrateSpec } from "../options/spec.ts";
import type { Quote } from "../quotes/quote.ts";
import type { Expiry } from "../quotes/expiries.ts";
import { fitParity } from "../quotes/parity.ts";
import { styleOfRoot } from "../quotes/settlement.ts";
import { statedIn } from "./given.ts";

export interface ExerciseStyle {
  readonly isAmerican: boolean;
  readonly source: "you" | "the file" | "the prices" | "the root" | "nothing";
  /** Whether the prices clearly have the other style than the one stated. */
  readonly isContradicted: boolean;
  /** Where nothing shows the style, the rate at which American prices would fit as well. */
  readonly rivalRate?: number;
}

/** Parity holds while the loss per pair is under the first of these, and holds exactly under the second. */
const [HOLDS, EXACT]: readonly number[] = [0.15, 2e-4];
/** One style wins where its loss is under this share of the other's, and less by this much. */
const [CLEAR_SHARE, CLEAR_GAP]: readonly number[] = [0.6, 2];
/** No currency has had a rate under this. A steeper parity line is early exercise, and not a discount. */
const LEAST_RATE: number = -0.012;
const FEWEST_UNDER_INTRINSIC: number = 3;

function byMajority(votes: readonly (boolean | undefined)[]): boolean | undefined {
  const cast = votes.filter((vote) => vote !== undefined);
  return cast.length > 0 ? 2 * cast.filter(Boolean).length > cast.length : undefined;
}

function europeanLoss({ years, pairs }: PairedExpiry, stated: number | undefined): number {
  const held = (discount: number, error: number): ReturnType<typeof fitParity> => fitParity(pairs, { discount, error });
  const [free, greatest] = [held(stated ?? 1, years * (stated ? 0.002 : 0.1)), Math.exp(-LEAST_RATE * years)];
  const { forward, discount } = free.discount > greatest ? held(greatest, 1e-9) : free;
  return lossOf(
    pairs.map(({ strike, difference, tolerance }) => (difference - discount * (forward - strike)) / tolerance),
  );
}

/** An American option is never offered under what exercise would pay at once. The margin allows for a stale spot. */
function hasOffersUnderIntrinsic(
  expiries: readonly Expiry[],
  spot: number = NaN,
  offerOf: (quote: Quote) => number = ({ ask }) => ask,
): boolean {
  const under = expiries
    .flatMap(({ quotes }) => quotes)
    .filter((quote) => offerOf(quote) > 0 && offerOf(quote) < quote.side * (spot - quote.strike) - 0.01 * spot);
  return under.length >= FEWEST_UNDER_INTRINSIC;
}

interface Evidence {
  readonly expiries: readonly Expiry[];
  /** Those with calls and puts at the same strikes, each with a sample of its pairs. */
  readonly sampled: readonly PairedExpiry[];
  readonly spot: number | undefined;
  readonly discount: ((years: number) => number) | undefined;
  /** It is costly, and is called only where needed. */
  readonly american: () => ImpliedCarry;
}

export function exerciseStyleOf(evidence: Evidence, { exercise }: CalibrateSpec): ExerciseStyle {
  const { expiries, sampled, spot, discount, american } = evidence;
  const inFile = byMajority(expiries.map((expiry) => [false, true][statedIn(expiry, "american") ?? NaN]));
  const stated = exercise === "auto" ? inFile : exercise === "american";
  const ofRoot = byMajority(expiries.map(({ root }) => (root ? styleOfRoot(root) === "american" : undefined)));
  const expected = stated ?? ofRoot ?? false;

  function byPrices(): boolean | undefined {
    if (sampled.length === 0) return hasOffersUnderIntrinsic(expiries, spot) ? false : undefined;
    const asEuropean = sum(sampled.map((expiry) => europeanLoss(expiry, discount?.(expiry.years))));
    // With no rate to hold it, the parity line's slope can absorb the premiums, so a good fit alone proves nothing.
    const isHeld =
      discount !== undefined ||
      stated !== undefined ||
      hasOffersUnderIntrinsic(expiries, spot ?? fitParity(sampled[0].pairs).forward, ({ ask, price }) => ask || price);
    if (!expected && asEuropean < (isHeld ? HOLDS : EXACT) * sum(sampled.map(({ pairs }) => pairs.length)))
      return false;
    const asAmerican = american().loss;
    const [less, more] = [Math.min(asEuropean, asAmerican), Math.max(asEuropean, asAmerican)];
    return less < CLEAR_SHARE * more && more - less > CLEAR_GAP ? asAmerican < asEuropean : undefined;
  }

  // An index's options are European by their rules, whatever a stale price suggests.
  const found = stated === undefined && ofRoot === false ? undefined : byPrices();
  if (stated !== undefined)
    return { isAmerican: stated, source: exercise === "auto" ? "the file" : "you", isContradicted: found === !stated };
  const source = found !== undefined ? "the prices" : ofRoot !== undefined ? "the root" : "nothing";
  const rivalRate = source === "nothing" && sampled.length > 0 ? american().rate?.value : undefined;
  return { isAmerican: found ?? expected, source, isContradicted: false, rivalRate };
}
