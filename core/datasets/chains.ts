// Several files or sheets of option quotes as one chain.
import { refuse } from "../base/errors.ts";
import { extent, finiteMedian, gathered } from "../numerics/math/statistics.ts";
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
    refuse(
      "others",
      `The files do not make one chain: ${obstacle}. Leave out the one that differs${obstacle.includes("different days") ? ", or calibrate each day (--each-day)" : ""}.`,
      "wrong-data",
    );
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

/** In a chain of several days, its own spot is the last day's. */
export function spotOn({ quotes: { spot, quoted }, spot: last }: OptionChain, moment: number): number | null {
  const day = startOfDay(moment);
  const own = finiteMedian(spot?.filter((_, i) => startOfDay(quoted[i]) === day) ?? []);
  return own ?? (startOfDay(extent(quoted)[1]) === day ? last : null);
}

function oneDayEach(chain: OptionChain): OptionChain[] {
  const { quoted, spot } = chain.quotes;
  const [first, last] = extent(quoted);
  if (!(last - first >= DAY / 2)) return [chain];
  const dated = [...quoted.keys()].filter((i) => !Number.isNaN(quoted[i]));
  return [...Map.groupBy(dated, (i) => startOfDay(quoted[i]))].map(([day, rows]) => {
    const entries = Object.entries(chain.quotes).map(([field, values]) => [field, gathered(values, rows)]);
    const quotes = Object.fromEntries(entries) as OptionChain["quotes"];
    const own = spot && finiteMedian(gathered(spot, rows));
    const isKept = chain.isSpotAssumed === true || day === startOfDay(last);
    return { ...chain, quotes, valuation: extent(quotes.quoted)[1], spot: own ?? (isKept ? chain.spot : null) };
  });
}

/** The parts of these chains by the day on which they were quoted, in order. */
export function chainsByDay(chains: readonly OptionChain[]): [day: number, parts: OptionChain[]][] {
  const parts = chains.flatMap(oneDayEach);
  if (parts.some(({ valuation }) => valuation === null))
    refuse(
      "eachDay",
      "A file does not say when it was quoted, so the days cannot be told apart. Give it a column of quote dates, or its valuation date where it is read.",
      "missing-valuation-date",
    );
  return [...Map.groupBy(parts, ({ valuation }) => startOfDay(valuation ?? NaN))].sort((a, b) => a[0] - b[0]);
}
