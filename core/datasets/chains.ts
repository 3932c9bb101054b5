// Several files or sheets of option quotes as one chain.
import { refuse } from "../base/errors.ts";
import { extent, finiteMedian } from "../numerics/math/statistics.ts";
import type { OptionChain } from "./dataset.ts";
import { DAY, isoDate, startOfDay } from "./time.ts";
import { mergeUnread } from "./unread.ts";

type Field = keyof OptionChain["quotes"];

/** The spots of one underlying on one day differ by less than this factor. */
const SAME_SPOT: number = 1.05;

const known = (values: readonly (number | null)[]): number[] => values.filter((value) => value !== null);

/** Each expiry of each root, with the side that is quoted. */
function contentsOf({ quotes: { expiry, years, side, root }, roots }: OptionChain): Set<string> {
  return new Set(Array.from(side, (own, i) => `${roots[root[i]]} ${expiry[i] || years[i]} ${own}`));
}

/** Why these are not parts of one chain, in a clause. */
export function obstacleToMerging(chains: readonly OptionChain[]): string | undefined {
  const [first, last] = extent(known(chains.map(({ valuation }) => valuation)));
  const [least, greatest] = extent(known(chains.map(({ spot }) => spot)));
  const contents = chains.map(contentsOf);
  const isDated = ({ quotes }: OptionChain): boolean =>
    [quotes.expiry, quotes.years].some((own) => own.some(Number.isFinite));
  const kindOf = ({ hasMarkets, volatilityModel, quotes }: OptionChain): string =>
    [hasMarkets, volatilityModel, !quotes.delta].join();
  if (startOfDay(last) > startOfDay(first) && last - first >= DAY / 2)
    return `they were quoted on different days, from ${isoDate(first)} to ${isoDate(last)}`;
  if (greatest > SAME_SPOT * least) return `their spots run from ${least} to ${greatest}`;
  if (new Set(chains.map(kindOf)).size > 1) return "they hold different kinds of quotes";
  if (chains.some(isDated) && !chains.every(isDated)) return "one does not say when its options expire";
  if (new Set(contents.flatMap((own) => [...own])).size < contents.reduce((total, own) => total + own.size, 0))
    return chains.some(isDated) ? "two hold the same expiry" : "they do not say when their options expire";
  return undefined;
}

export function mergeChains(chains: readonly OptionChain[]): OptionChain {
  if (chains.length === 1) return chains[0];
  const obstacle = obstacleToMerging(chains);
  if (obstacle)
    refuse("others", `The files do not make one chain: ${obstacle}. Leave out the one that differs.`, "wrong-data");
  const roots = [...new Set(chains.flatMap((chain) => chain.roots))];
  const valuesOf = ({ quotes, roots: own }: OptionChain, field: Field): number[] =>
    field === "root"
      ? Array.from(quotes.root, (i) => roots.indexOf(own[i]))
      : [...(quotes[field] ?? quotes.line.map(() => NaN))];
  const fields = new Set(chains.flatMap(({ quotes }) => Object.keys(quotes) as Field[]));
  const entries = [...fields].map((field) => [
    field,
    Float64Array.from(chains.flatMap((chain) => valuesOf(chain, field))),
  ]);
  const valuations = known(chains.map(({ valuation }) => valuation));
  return {
    ...chains[0],
    quotes: Object.fromEntries(entries) as OptionChain["quotes"],
    roots,
    spot: finiteMedian(known(chains.map(({ spot }) => spot))) ?? null,
    valuation: valuations.length > 0 ? Math.max(...valuations) : null,
    unread: mergeUnread(chains.map(({ unread }) => unread)),
    doubts: [...new Map(chains.flatMap(({ doubts = [] }) => doubts).map((doubt) => [doubt.message, doubt])).values()],
  };
}
