// The draws that every family shares: the market, and the size of the run.
import type { Case, Spec } from "../case.ts";
import { rounded, type Draw } from "../draw.ts";
import type { Truth } from "../oracles/truth.ts";

export interface Market {
  readonly spot: number;
  readonly volatility: number;
  readonly horizon: number;
  readonly rate: number;
  /** The assets' drift: the rate less the yield. */
  readonly carry: number;
}

export const DAY: number = 1 / 365;
/** The chance that any one parameter comes from its extreme range. */
export const EXTREME: number = 0.3;

export function drawVolatility(draw: Draw): number {
  return draw.chance(EXTREME) ? draw.scale(0.01, 1.5) : draw.between(0.1, 0.45);
}

export function drawMarket(draw: Draw): Market {
  const rate = draw.chance(EXTREME) ? draw.between(-0.03, 0.15) : draw.between(0, 0.06);
  return {
    spot: draw.chance(EXTREME) ? draw.scale(0.01, 50_000) : 100,
    volatility: drawVolatility(draw),
    horizon: draw.chance(EXTREME) ? draw.scale(DAY, 30) : draw.pick([0.25, 0.5, 1, 1, 2, 3, 5]),
    rate,
    carry: draw.chance(0.5) ? rate : rounded(rate - draw.between(0, 0.06)),
  };
}

/** Of the logarithm of a GBM, at the horizon. */
export function deviationOf({ volatility, horizon }: Market): number {
  return volatility * Math.sqrt(horizon);
}

export function forwardOf({ spot, carry, horizon }: Market): number {
  return spot * Math.exp(carry * horizon);
}

export function discountOf({ rate, horizon }: Pick<Market, "rate" | "horizon">): number {
  return Math.exp(-rate * horizon);
}

/** A market whose deviation is at most `widest`, and whose drift is within three deviations. A grid resolves it. */
export function drawTameMarket(draw: Draw, widest: number = 1.5): Market {
  const market = drawMarket(draw);
  const deviation = deviationOf(market);
  return deviation <= widest && Math.abs(market.carry * market.horizon) <= 3 * deviation
    ? market
    : drawTameMarket(draw, widest);
}

export function termsOf({ horizon, rate, carry }: Market): Spec {
  return { horizon, rate, ...(carry !== rate && { dividendYield: rounded(rate - carry, 10) }) };
}

/** A strike or a barrier. Seven digits resolve a day at a volatility of 1%. */
export function quotedLevel(level: number): number {
  return rounded(level, 7);
}

/** Evenly spaced dates, from quarterly to a year of daily ones. */
export function drawDates(draw: Draw): number {
  return draw.pick([2, 4, 4, 6, 12, 12, 12, 24, 36, 52, 52, 252]);
}

/** From 10,000 paths to the default of 100,000, with a seed of its own. */
export function priceCase(draw: Draw, title: string, spec: Spec, truth: Truth): Case {
  const paths = draw.chance(0.15) ? {} : { paths: rounded(draw.scale(10_000, 60_000), 2) };
  const seed = draw.whole(1, 1_000_000);
  return { title, spec: { analysis: "simulate", ...spec, ...paths, seed }, estimate: "price", truth };
}
