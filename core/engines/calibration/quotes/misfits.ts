// Quotes that cannot belong with the rest of their expiry: junk volatilities, strikes from before a split, and old snapshots.
import type { OptionChain } from "../../../datasets/dataset.ts";
import { MINUTE, startOfDay } from "../../../datasets/time.ts";
import { clamp, median } from "../../../numerics/math/statistics.ts";
import { pairsOf, roughDiscount, type ParityPair } from "./parity.ts";
import type { Quote } from "./quote.ts";

/** No smile falls this far under its median, or stands this far over it and over its nearest sound neighbour. */
const [TOO_LOW, TOO_HIGH, STEP]: readonly number[] = [10, 4, 2];
const PLACEHOLDER: number = 0.001;
/** The smallest usual split is three for two. */
const LEAST_SPLIT: number = 1.4;

/** Feeds put a placeholder where their solver fails, such as 0.001% or 950%. With no spread, nothing else shows it. */
export function junkVolatilities(quotes: readonly Quote[]): Quote[] {
  const isPlaceholder = ({ volatility, isNormal }: Quote): boolean => !isNormal && volatility < PLACEHOLDER;
  const [placeholders, rest] = [quotes.filter(isPlaceholder), quotes.filter((quote) => !isPlaceholder(quote))];
  if (rest.length < 5) return placeholders;
  const byStrike = rest.toSorted((a, b) => a.strike - b.strike);
  const volatilities = byStrike.map(({ volatility }) => volatility);
  const usual = median(volatilities);
  const isJunk = volatilities.map((own, i) => {
    const sides = [volatilities.slice(Math.max(0, i - 3), i), volatilities.slice(i + 1, i + 4)];
    const ratios = sides.map((side) => (side.length > 0 ? own / median(side) : NaN));
    return (
      own < usual / TOO_LOW || ratios.every((ratio) => ratio > STEP) || ratios.every((ratio) => ratio < 1 / TOO_HIGH)
    );
  });
  // A steep wing climbs from its neighbour, so each side is followed outwards from the median.
  const start = volatilities.findIndex((own, i) => !isJunk[i] && own >= usual && own < STEP * usual);
  for (const step of start < 0 ? [] : [-1, 1])
    for (let [i, sound] = [start, volatilities[start]]; i in volatilities; i += step) {
      isJunk[i] ||= volatilities[i] > TOO_HIGH * usual && volatilities[i] > STEP * sound;
      if (!isJunk[i]) sound = volatilities[i];
    }
  return [...placeholders, ...byStrike.filter((_, i) => isJunk[i])];
}

/** By parity their calls and puts imply one forward, several times the others'. `level` is the spot, or else the chain's forward. */
export function strikesBeforeSplit(quotes: readonly Quote[], level: number): Quote[] {
  const pairs = pairsOf(quotes);
  if (pairs.length < 4) return [];
  const discount = clamp(roughDiscount(pairs), 0.2, 1.05);
  const forwardOf = ({ strike, difference }: ParityPair, factor: number): number => strike + difference / factor;
  // Carry moves a long forward far from the spot, so the level only says which of the expiry's forwards is today's.
  const forwards = pairs.map((pair) => forwardOf(pair, discount));
  const nearest = forwards.reduce((a, b) => (Math.abs(b - level) < Math.abs(a - level) ? b : a));
  const forward = median(forwards.filter((own) => Math.abs(own - nearest) <= 0.15 * Math.abs(nearest)));
  const offBy = (pair: ParityPair, factor: number): number => Math.log(forwardOf(pair, factor) / forward);
  const stale = pairs.filter((pair) =>
    [discount, 1].every((factor) => Math.abs(offBy(pair, factor)) > Math.log(LEAST_SPLIT)),
  );
  const shift = stale.length > 1 ? median(stale.map((pair) => offBy(pair, discount))) : NaN;
  const agreeing = stale.filter((pair) => Math.abs(offBy(pair, discount) - shift) < 0.05);
  if (agreeing.length < 2 || pairs.length - stale.length < 2 || agreeing.length < 0.8 * stale.length) return [];
  const sound = pairs.filter((pair) => !stale.includes(pair)).map(({ strike }) => Math.sign(shift) * strike);
  const [strikes, edge] = [new Set(agreeing.map(({ strike }) => strike)), Math.max(...sound)];
  const isBeyond = (strike: number): boolean =>
    Math.sign(shift) * strike > edge && Math.sign(shift) * Math.log(strike / forward) > Math.abs(shift) / 2;
  return quotes.filter(({ strike }) => strikes.has(strike) || isBeyond(strike));
}

/** The forward that most calls and puts imply, or NaN. */
export function commonForward(expiries: readonly (readonly Quote[])[]): number {
  const forwards = expiries.flatMap(pairsOf).map(({ strike, difference }) => strike + difference);
  return forwards.length > 0 ? median(forwards) : NaN;
}

/** A snapshot is at least this many quotes of an expiry under one stamp, and this long before the next. */
const [FEWEST_IN_SNAPSHOT, LEAST_INTERVAL]: readonly number[] = [5, 15 * MINUTE];

/** Whether a quote's option, or its whole expiry, is quoted again later on its day. */
export function supersededIn({ quotes }: OptionChain): (index: number) => boolean {
  const { root, expiry, years, side, strike, delta, quoted } = quotes;
  const expiryOf = (i: number): string => `${root[i]} ${expiry[i] || years[i]} ${startOfDay(quoted[i])}`;
  const optionOf = (i: number): string => `${expiryOf(i)} ${side[i]} ${strike[i] || delta?.[i]}`;
  const timed = [...quoted.keys()]
    .filter((i) => quoted[i] > startOfDay(quoted[i]))
    .sort((a, b) => quoted[a] - quoted[b]);
  const snapshots = [...Map.groupBy(timed, (i) => `${expiryOf(i)} ${quoted[i]}`).values()].filter(
    ({ length }) => length >= FEWEST_IN_SNAPSHOT,
  );
  const [ofOptions, ofExpiries] = [
    new Map(timed.map((i) => [optionOf(i), quoted[i]])),
    new Map(snapshots.map(([i]) => [expiryOf(i), quoted[i]])),
  ];
  const inSnapshots = new Set(snapshots.flat());
  return (i) =>
    timed.length > 0 &&
    (quoted[i] < (ofOptions.get(optionOf(i)) ?? NaN) ||
      (inSnapshots.has(i) && quoted[i] + LEAST_INTERVAL <= (ofExpiries.get(expiryOf(i)) ?? NaN)));
}
