// The quotes that are fitted, as implied volatilities.
import { normalCdf } from "../../../numerics/math/normal.ts";
import { blackPrice, impliedTotalVolatility, intrinsicValue } from "../../../models/diffusions/black.ts";
import { premiumIn } from "../american/early-exercise.ts";
import { reasons, type Quote, type SetAside } from "../quotes/quote.ts";
import type { Forwards, PricedExpiry } from "./forwards.ts";

export interface Target extends Quote {
  /** log(K/F). */
  readonly moneyness: number;
  readonly marketVol: number;
  /** NaN without a market. */
  readonly bidVol: number;
  readonly askVol: number;
}

export interface Slice extends Omit<PricedExpiry, "quotes"> {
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
/** An American quote is kept while early exercise is within its half-spread or this share of its price. */
const TOLERATED_PREMIUM: number = 0.02;

/** Black's total volatility at Bachelier's price, whose time value is s·(φ(d) − d·Φ(−d)) with d = |K − F|/s, all over the forward. */
function blackFromNormal(moneyness: number, deviation: number): number {
  const d = Math.abs(Math.expm1(moneyness)) / deviation;
  const timeValue = deviation * (Math.exp(-(d ** 2) / 2) / Math.sqrt(2 * Math.PI) - d * normalCdf(-d));
  return impliedTotalVolatility(moneyness, Math.log(timeValue));
}

function targetOf(quote: Quote, { forward, discount, years }: PricedExpiry): Target | SetAside["reason"] {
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
      ? { ...quote, side, bid, price, ask, moneyness, marketVol, bidVol, askVol }
      : reasons.aboveBound;
  }
  const timeValue = (price: number): number => price / scale - intrinsicValue(moneyness, quote.side);
  const volatility = (price: number): number =>
    timeValue(price) <= 0 ? 0 : impliedTotalVolatility(moneyness, Math.log(timeValue(price))) / Math.sqrt(years);
  if (timeValue(quote.ask || quote.price) <= 0) return reasons.belowIntrinsic;
  const [bidVol, marketVol, askVol] = [quote.bid, quote.price, quote.ask].map(volatility);
  return Number.isNaN(marketVol) || (quote.ask > 0 && Number.isNaN(askVol))
    ? reasons.aboveBound
    : { ...quote, moneyness, marketVol, bidVol, askVol };
}

function isFitted(target: Target, expiry: PricedExpiry, fromVolatility: boolean, hasBothSides: boolean): boolean {
  if (target.side === (target.moneyness < 0 ? -1 : 1)) return true;
  if (fromVolatility)
    return !expiry.quotes.some(({ strike, side }) => strike === target.strike && side === -target.side);
  const intrinsic = expiry.discount * expiry.forward * intrinsicValue(target.moneyness, target.side);
  return !hasBothSides && target.price - intrinsic >= LEAST_TIME_VALUE * target.price;
}

export function slicesOf({ priced, notVanilla, american, spot }: Forwards): Slices {
  const setAside: SetAside[] = notVanilla.flatMap(({ quotes }) =>
    quotes.map((quote) => ({ quote, reason: reasons.notVanilla })),
  );
  let inTheMoney = 0;
  const candidates = priced.map((expiry): Slice => {
    const { quotes, ...rest } = expiry;
    const hasBothSides = new Set(quotes.map(({ side }) => side)).size > 1;
    const targets: Target[] = [];
    for (const quote of quotes) {
      const target = targetOf(quote, expiry);
      const tolerated = Math.max((quote.ask - quote.bid) / 2 || 0, TOLERATED_PREMIUM * quote.price);
      if (typeof target === "string") setAside.push({ quote, reason: target });
      else if (!isFitted(target, expiry, Number.isNaN(quote.price), hasBothSides)) inTheMoney++;
      else if (american && premiumIn(quote, { spot, ...rest }) > tolerated)
        setAside.push({ quote, reason: reasons.earlyExercise });
      else targets.push(target);
    }
    return { ...rest, targets: targets.sort((a, b) => a.strike - b.strike) };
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
