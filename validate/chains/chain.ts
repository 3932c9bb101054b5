// Synthetic option chains from known models, with the flaws of real ones: spreads, noise, gaps and stale quotes.
import { findRoot } from "../../core/numerics/math/scalar-search.ts";
import { linspace } from "../../core/numerics/math/statistics.ts";
import type { Draw } from "../draw.ts";
import { shareForward, shareOption, type Share } from "../oracles/american.ts";
import { hestonLaw, type Heston } from "../oracles/heston.ts";
import { lognormalLaw } from "../oracles/laws.ts";
import type { Side } from "../oracles/truth.ts";

/** What is true of a market. Prices are discounted. */
export interface KnownMarket {
  readonly spot: number;
  readonly rate: number;
  /** About the size of its volatilities. */
  readonly volatility: number;
  forward(years: number): number;
  european(years: number, strike: number, side: Side): number;
  /** The price that is quoted. */
  listed(years: number, strike: number, side: Side): number;
}

export interface Flaws {
  /** Half the spread, as a share of the price of an option at the money. */
  readonly spread: number;
  /** The mid strays by up to this share of half the spread. */
  readonly noise: number;
  /** The chances that a quote is missing, and that it is off by several spreads. */
  readonly gaps: number;
  readonly stale: number;
}

const DAY: number = 86_400_000;
const isoDate = (time: number): string => new Date(time).toISOString().slice(0, 10);

export const CLEAN: Flaws = { spread: 0.01, noise: 0, gaps: 0, stale: 0 };
export const QUOTE_DAY: number = Date.UTC(2024, 2, 1);

export function hestonMarket(spot: number, rate: number, dividendYield: number, model: Heston): KnownMarket {
  const forward = (years: number): number => spot * Math.exp((rate - dividendYield) * years);
  const european = (years: number, strike: number, side: Side): number =>
    Math.exp(-rate * years) * hestonLaw(forward(years), model, years).option(side, strike).value;
  return { spot, rate, volatility: Math.sqrt((model.v0 + model.theta) / 2), forward, european, listed: european };
}

export function americanMarket(share: Share): KnownMarket {
  return {
    ...share,
    forward: (years) => shareForward(share, years),
    european: (years, strike, side) => shareOption(share, years, strike, side, false),
    listed: (years, strike, side) => shareOption(share, years, strike, side, true),
  };
}

/** Black's volatility of the European option that is out of the money. */
export function trueVolatility(market: KnownMarket, years: number, strike: number): number {
  const forward = market.forward(years);
  const side = strike < forward ? -1 : 1;
  const price = market.european(years, strike, side) * Math.exp(market.rate * years);
  return (
    findRoot((guess) => lognormalLaw(forward, guess).option(side, strike).value - price, 1e-4, 10) / Math.sqrt(years)
  );
}

/** A file of bids and asks for calls and puts, at expiries so many `days` ahead. */
export function chainText(
  market: KnownMarket,
  days: readonly number[],
  flaws: Flaws,
  draw: Draw,
  day: number = QUOTE_DAY,
): string {
  const lines = days.flatMap((count) => {
    const years = count / 365;
    const deviation = market.volatility * Math.sqrt(years);
    const half = flaws.spread * 0.4 * deviation * market.spot;
    const strikes = linspace(-2, 1.5, 15).map((score) =>
      Number((market.spot * Math.exp(score * deviation)).toPrecision(5)),
    );
    return strikes.flatMap((strike) =>
      ([1, -1] as const).flatMap((side) => {
        if (draw.chance(flaws.gaps)) return [];
        const stray = draw.chance(flaws.stale) ? draw.side() * draw.between(4, 12) : flaws.noise * draw.between(-1, 1);
        const mid = market.listed(years, strike, side) + stray * half;
        const prices = [Math.max(mid - half, 0), Math.max(mid + half, half)].map((price) => price.toPrecision(8));
        return [isoDate(day), isoDate(day + count * DAY), strike, side > 0 ? "C" : "P", ...prices, market.spot].join();
      }),
    );
  });
  return ["quote_date,expiration,strike,type,bid,ask,underlying_price", ...lines].join("\n");
}
