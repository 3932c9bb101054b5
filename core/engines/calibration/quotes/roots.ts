// Which of a chain's roots are fitted.
import type { OptionChain } from "../../../datasets/dataset.ts";
import { startOfDay } from "../../../datasets/time.ts";
import { refuse } from "../../../base/errors.ts";
import { finiteMedian, frequencies, sum } from "../../../numerics/math/statistics.ts";
import { listOf, quoted } from "../../../base/text.ts";
import { reasons, type SetAside } from "./quote.ts";

/** Roots are of one underlying when one is the other with a short suffix, as SPXW and SPXPM are of SPX. */
function underlyingOf(root: string, roots: readonly string[]): string {
  return (
    roots
      .filter((other) => other !== "" && root.startsWith(other) && /^(W|P|PM|Q|\d)?$/.test(root.slice(other.length)))
      .sort()
      .at(0) ?? root
  );
}

/** A digit may only number a week, as in CME's EW1. Such a root has expiries of its own, and the same forward. */
function hasOtherTerms(quotes: OptionChain["quotes"], ...roots: readonly [number, number]): boolean {
  const { expiry, side, strike, bid, ask, price } = quotes;
  const [own, plain] = roots.map((root) => [...strike.keys()].filter((i) => quotes.root[i] === root));
  const expiries = new Set(plain.map((i) => expiry[i]));
  const forwardOf = (rows: number[]): number => {
    const pairs = [...Map.groupBy(rows, (i) => `${expiry[i]} ${strike[i]}`).values()].filter(
      ({ length }) => length === 2,
    );
    return (
      finiteMedian(
        pairs.map((pair) => strike[pair[0]] + sum(pair.map((i) => side[i] * ((bid[i] + ask[i]) / 2 || price[i])))),
      ) ?? NaN
    );
  };
  return own.some((i) => expiries.has(expiry[i])) || !(Math.abs(forwardOf(own) / forwardOf(plain) - 1) < 0.03);
}

/** For each of the chain's roots, why it is not fitted. A digit after a root marks other terms: XYZ1 is not on 100 shares of XYZ. */
export function reasonsAgainst(
  { roots, quotes }: OptionChain,
  wanted: string | undefined,
  valuation: number | null,
): (SetAside["reason"] | undefined)[] {
  const underlyings = roots.map((root) => underlyingOf(root, roots));
  const isAdjusted = roots.map(
    (root, i) => root !== underlyings[i] && /\d$/.test(root) && hasOtherTerms(quotes, i, roots.indexOf(underlyings[i])),
  );
  const named = roots.find((root, i) => isAdjusted[i] && root.toUpperCase() === wanted?.toUpperCase());
  if (named) return roots.map((root) => (root === named ? undefined : reasons.otherUnderlying));
  const ofTheDay = quotes.root.filter((_, i) => startOfDay(quotes.quoted[i]) === startOfDay(valuation ?? NaN));
  const names = [
    ...new Set(
      [ofTheDay, quotes.root].flatMap((own) =>
        frequencies(Array.from(own, (root) => underlyings[root])).map(([name]) => name),
      ),
    ),
  ];
  const chosen = wanted === undefined ? names[0] : names.find((name) => name.toUpperCase() === wanted.toUpperCase());
  if (chosen !== undefined)
    return underlyings.map((name, i) =>
      name !== chosen && name !== "" ? reasons.otherUnderlying : isAdjusted[i] ? reasons.adjusted : undefined,
    );
  const message = `The file has no underlying ${quoted(wanted ?? "")}. Choose ${listOf(names.filter(Boolean), "or") || "none"}.`;
  refuse("underlying", message);
}
