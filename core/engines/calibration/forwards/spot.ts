// Whether the spot agrees with the forwards. One from another hour, or with a digit dropped, would distort every path.
import { finiteMedian } from "../../../numerics/math/statistics.ts";
import type { Dividend } from "../american/carry.ts";
import { fitParity, nearestPairs } from "../quotes/parity.ts";
import { isOnFutures } from "../quotes/settlement.ts";
import type { PairedQuotes } from "./european.ts";
import { statedIn } from "./given.ts";

export interface SpotConflict {
  readonly spot: number;
  /** The first expiry that has a forward of its own, and that forward. */
  readonly expiry: PairedQuotes;
  readonly forward: number;
}

/** A forward may differ from the spot by this share, and grow or fall by this much a year beyond what later forwards do. */
const [SLACK, CARRY]: readonly number[] = [0.005, 0.1];
const GREATEST_DIVIDEND: number = 0.15;

function roughForward(expiry: PairedQuotes): number | undefined {
  const pairs = nearestPairs(expiry.pairs, 3);
  return pairs.length > 1 ? fitParity(pairs, { discount: 1, error: 1e-9 }).forward : statedIn(expiry, "forward");
}

/** American calls deep in the money keep their value against the spot only if the gap is a dividend that is still to come. */
function showsDividend({ quotes, pairs }: PairedQuotes, spot: number, forward: number): boolean {
  const gap = spot - forward;
  const deep = quotes.filter(
    ({ side, strike }) =>
      side > 0 && strike < forward && !pairs.some((pair) => pair.strike <= strike && pair.put.price > gap / 3),
  );
  const excess = finiteMedian(deep.map(({ strike, price }) => price - (spot - strike)));
  return gap > 0 && gap < GREATEST_DIVIDEND * spot && excess !== undefined && excess > -gap / 3;
}

export function spotConflict(
  expiries: readonly PairedQuotes[],
  spot: number | undefined,
  dividends: readonly Dividend[],
  carry: number = 0,
): SpotConflict | undefined {
  const known = expiries
    .flatMap((expiry) => ({ expiry, forward: roughForward(expiry) ?? NaN }))
    .filter(({ forward }) => forward > 0);
  const [first, last] = [known.at(0), known.at(-1)];
  if (spot === undefined || !first || !last || isOnFutures(first.expiry.root)) return undefined;
  const { expiry, forward } = first;
  const span = last.expiry.years - expiry.years;
  const later = span > expiry.years ? Math.abs(Math.log(last.forward / forward)) / span : 0;
  const paid = dividends.reduce((total, { years, amount }) => total + (years <= expiry.years ? amount : 0), 0);
  const allowed = SLACK + (CARRY + Math.max(2 * later, Math.abs(carry))) * expiry.years;
  const agrees = Math.abs(Math.log((forward + paid) / spot)) <= allowed || showsDividend(expiry, spot, forward + paid);
  return agrees ? undefined : { spot, expiry, forward };
}
