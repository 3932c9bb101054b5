// The quotes that are fitted, as implied volatilities.
import { normalCdf } from "../../../numerics/math/normal.ts";
import { blackPrice, impliedTotalVolatility, intrinsicValue } from "../../../models/diffusions/black.ts";
import { Converter } from "../american/premium.ts";
import { reasons, type Quote, type SetAside } from "../quotes/quote.ts";
import type { Forwards, PricedExpiry } from "./forwards.ts";

export interface Target extends Quote {
  /** log(K/F). */
  readonly moneyness: number;
  readonly marketVol: number;
  /** NaN without a market. */
  readonly bidVol: number;
  readonly askVol: number;
  /** The share of its prices that is left without the premium for early exercise. The volatilities are those of that share. */
  readonly europeanShare: number;
  /** Whether the file gave its price, and not only its volatility. */
  readonly hasPrice: boolean;
}

export interface Slice extends Omit<PricedExpiry, "quotes" | "pairs"> {
  /** By strike. */
  readonly targets: readonly Target[];
}

export interface Slices {
  readonly slices: readonly Slice[];
  readonly setAside: readonly SetAside[];
  /** Sound quotes that served parity alone, because the other side of their strike says the same more precisely. */
  readonly inTheMoney: number;
}

/** Where only one side is quoted, an option in the money is fitted while its time value is this share of its price. */
const LEAST_TIME_VALUE: number = 0.2;

/** Black's total volatility at Bachelier's price, whose time value is s·(φ(d) − d·Φ(−d)) with d = |K − F|/s, all over the forward. */
function blackFromNormal(moneyness: number, deviation: number): number {
  const d = Math.abs(Math.expm1(moneyness)) / deviation;
  const timeValue = deviation * (Math.exp(-(d ** 2) / 2) / Math.sqrt(2 * Math.PI) - d * normalCdf(-d));
  return impliedTotalVolatility(moneyness, Math.log(timeValue));
}

function targetOf(
  quote: Quote,
  { forward, discount, years }: PricedExpiry,
  europeanShare: number = 1,
): Target | SetAside["reason"] {
  const moneyness = Math.log(quote.strike / forward);
  const scale = discount * forward;
  if (Number.isNaN(quote.price)) {
    const side = Math.abs(quote.side) === 1 ? quote.side : moneyness < 0 ? -1 : 1;
    const [bidVol, marketVol, askVol] = [quote.bidVolatility, quote.volatility, quote.askVolatility].map((own) =>
      quote.isNormal && own > 0
        ? blackFromNormal(moneyness, (own / forward) * Math.sqrt(years)) / Math.sqrt(years)
        : own,
    );
    const [bid, price, ask] = [bidVol, marketVol, askVol].map((own) =>
      own > 0 ? scale * blackPrice(moneyness, own * Math.sqrt(years), side) : NaN,
    );
    return marketVol > 0
      ? { ...quote, side, bid, price, ask, moneyness, marketVol, bidVol, askVol, europeanShare, hasPrice: false }
      : reasons.aboveBound;
  }
  const timeValue = (price: number): number => (europeanShare * price) / scale - intrinsicValue(moneyness, quote.side);
  const volatility = (price: number): number =>
    timeValue(price) <= 0 ? 0 : impliedTotalVolatility(moneyness, Math.log(timeValue(price))) / Math.sqrt(years);
  if (timeValue(quote.ask || quote.price) <= 0) return reasons.belowIntrinsic;
  const [bidVol, marketVol, askVol] = [quote.bid, quote.price, quote.ask].map(volatility);
  return Number.isNaN(marketVol) || (quote.ask > 0 && Number.isNaN(askVol))
    ? reasons.aboveBound
    : { ...quote, moneyness, marketVol, bidVol, askVol, europeanShare, hasPrice: true };
}

/** Early exercise is worth least in the option that is out of the money against the spot, so that is an American chain's pivot. */
function isFitted(target: Target, expiry: PricedExpiry, fromVolatility: boolean, hasBothSides: boolean): boolean {
  const pivot = expiry.carry?.spot ?? expiry.forward;
  if (target.side === (target.strike < pivot ? -1 : 1)) return true;
  if (fromVolatility)
    return !expiry.quotes.some(({ strike, side }) => strike === target.strike && side === -target.side);
  const intrinsic = (expiry.carry ? 1 : expiry.discount) * target.side * (pivot - target.strike);
  return !hasBothSides && target.price - intrinsic >= LEAST_TIME_VALUE * target.price;
}

function converted(quote: Quote, expiry: PricedExpiry, converter: Converter): Target | SetAside["reason"] {
  const target = targetOf(quote, expiry, 1 - converter.convert(quote).premium / quote.price);
  return typeof target === "string" || target.marketVol > 0 ? target : reasons.earlyExercise;
}

export function slicesOf({ priced, notVanilla }: Forwards): Slices {
  const setAside: SetAside[] = notVanilla.flatMap(({ quotes }) =>
    quotes.map((quote) => ({ quote, reason: reasons.notVanilla })),
  );
  let inTheMoney = 0;
  const candidates = priced.map((expiry): Slice => {
    const { quotes, root, years, forward, discount, source, carry } = expiry;
    const hasBothSides = new Set(quotes.map(({ side }) => side)).size > 1;
    const [targets, converter] = [new Array<Target>(), carry && new Converter(carry, years)];
    for (const quote of quotes) {
      const plain = targetOf(quote, expiry);
      if (typeof plain !== "string" && !isFitted(plain, expiry, Number.isNaN(quote.price), hasBothSides)) {
        inTheMoney++;
        continue;
      }
      const target = converter && typeof plain !== "string" ? converted(quote, expiry, converter) : plain;
      if (typeof target === "string") setAside.push({ quote, reason: target });
      else targets.push(target);
    }
    targets.sort((a, b) => a.strike - b.strike);
    return { root, expiry: expiry.expiry, years, forward, discount, source, carry, targets };
  });
  // A time has one law, so of two roots that settle together the better quoted is kept.
  const slices = candidates.filter((slice) => {
    const rivals = candidates.filter(({ years }) => Math.abs(years - slice.years) < 1e-9);
    const kept = rivals.reduce((best, rival) => (rival.targets.length > best.targets.length ? rival : best));
    if (kept !== slice) setAside.push(...slice.targets.map((quote) => ({ quote, reason: reasons.sameSettlement })));
    return kept === slice && slice.targets.length > 0;
  });
  return { slices, setAside, inTheMoney };
}
