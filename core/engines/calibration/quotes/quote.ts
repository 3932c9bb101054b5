// One option as calibration sees it.
import { formatNumber, listOf } from "../../../base/text.ts";
import { frequencies } from "../../../numerics/math/statistics.ts";

export interface Quote {
  readonly line: number;
  readonly root: string;
  /** An ISO date, or the time in years where the file has no dates. */
  readonly expiry: string | number;
  readonly years: number;
  readonly strike: number;
  /** 1 for a call, −1 for a put, 0 for a volatility that serves both. */
  readonly side: number;
  /** NaN where there is none. With a market, `price` is its middle. */
  readonly bid: number;
  readonly ask: number;
  readonly price: number;
  readonly volatility: number;
  readonly bidVolatility: number;
  readonly askVolatility: number;
  /** Its volatilities are Bachelier's. */
  readonly isNormal: boolean;
  /** 1 for American exercise, and 0 for European. */
  readonly american: number;
  readonly dividendYield: number;
  readonly forward: number;
  readonly rate: number;
  readonly weight: number;
}

export const reasons = {
  incomplete: "no strike, type or expiry",
  otherUnderlying: "on another underlying",
  adjusted: "its root was adjusted after a corporate action",
  beforeSplit: "a stale strike from before a split",
  junk: "a volatility far from its neighbours",
  otherDay: "quoted on another day",
  superseded: "quoted again later that day",
  expired: "expired, or within an hour of it",
  excluded: "left out by you",
  noMarket: "no market",
  noBid: "no bid",
  noAsk: "no ask",
  noValue: "no price or volatility",
  noWeight: "zero weight",
  crossed: "crossed: the bid is above the ask",
  belowIntrinsic: "below intrinsic value",
  aboveBound: "above the most that it could pay",
  notVanilla: "its root does not obey put-call parity",
  sameSettlement: "another root settles at the same time",
  earlyExercise: "worth no more than its exercise, so it has no volatility",
} as const;

export interface SetAside {
  readonly quote: Quote;
  readonly reason: (typeof reasons)[keyof typeof reasons];
}

/** "148 (no bid) and 10 (no market)". */
export function tallyReasons(setAside: readonly SetAside[]): string {
  const counts = frequencies(setAside.map(({ reason }) => reason));
  return listOf(counts.map(([reason, count]) => `${formatNumber(count)} (${reason})`));
}
