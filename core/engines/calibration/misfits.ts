// Quotes that cannot belong with the rest of their expiry: junk volatilities, and strikes from before a split.
import { clamp, median } from "../../numerics/math/statistics.ts";
import { pairsOf, roughDiscount } from "./parity.ts";
import type { Quote } from "./quote.ts";

/** No smile falls this far under its median, or stands this far over it and over its nearest sound neighbour. */
const [TOO_LOW, TOO_HIGH, STEP]: readonly number[] = [10, 4, 2];
/** The smallest usual split is three for two. */
const LEAST_SPLIT: number = 1.4;

/** Feeds put a placeholder where their solver fails, such as 0.001% or 950%. With no spread, nothing else shows it. */
export function junkVolatilities(quotes: readonly Quote[]): Quote[] {
  if (quotes.length < 5) return [];
  const byStrike = quotes.toSorted((a, b) => a.strike - b.strike);
  const volatilities = byStrike.map(({ volatility }) => volatility);
  const usual = median(volatilities);
  const isJunk = volatilities.map((own, i) => {
    const ratios = [own / volatilities[i - 1], own / volatilities[i + 1]];
    return own < usual / TOO_LOW || ratios.every((ratio) => ratio > STEP) || ratios.every((ratio) => ratio < 1 / STEP);
  });
  // A steep wing climbs from its neighbour, so each side is followed outwards from the median.
  const start = volatilities.findIndex((own, i) => !isJunk[i] && own >= usual && own < STEP * usual);
  for (const step of start < 0 ? [] : [-1, 1])
    for (let [i, sound] = [start, volatilities[start]]; i in volatilities; i += step) {
      isJunk[i] ||= volatilities[i] > TOO_HIGH * usual && volatilities[i] > STEP * sound;
      if (!isJunk[i]) sound = volatilities[i];
    }
  return byStrike.filter((_, i) => isJunk[i]);
}

/** By parity their calls and puts imply one forward, several times the others'. `level` is the spot, or else the chain's forward. */
export function strikesBeforeSplit(quotes: readonly Quote[], level: number): Quote[] {
  const pairs = pairsOf(quotes);
  const discount = pairs.length > 2 ? clamp(roughDiscount(pairs), 0.5, 1.05) : 1;
  const offBy = ({ strike, difference }: (typeof pairs)[number], factor: number): number =>
    Math.log((strike + difference / factor) / level);
  // Carry moves a long forward far from the spot.
  const bound = Math.log(LEAST_SPLIT) + 0.1 * quotes[0].years;
  const stale = pairs.filter((pair) => [discount, 1].every((factor) => Math.abs(offBy(pair, factor)) > bound));
  const shift = stale.length > 1 ? median(stale.map((pair) => offBy(pair, discount))) : NaN;
  const agreeing = stale.filter((pair) => Math.abs(offBy(pair, discount) - shift) < 0.05);
  if (agreeing.length < 2 || agreeing.length < 0.8 * stale.length) return [];
  const sound = pairs.filter((pair) => !stale.includes(pair)).map(({ strike }) => Math.sign(shift) * strike);
  const [strikes, edge] = [new Set(agreeing.map(({ strike }) => strike)), Math.max(...sound)];
  const isBeyond = (strike: number): boolean =>
    Math.sign(shift) * strike > edge && Math.sign(shift) * Math.log(strike / level) > Math.abs(shift) / 2;
  return quotes.filter(({ strike }) => strikes.has(strike) || isBeyond(strike));
}

/** The forward that most calls and puts imply, or NaN. */
export function commonForward(expiries: readonly (readonly Quote[])[]): number {
  const forwards = expiries.flatMap(pairsOf).map(({ strike, difference }) => strike + difference);
  return forwards.length > 0 ? median(forwards) : NaN;
}
