import type { Doubt } from "./doubts.ts";

export type Dataset = Series | OptionChain;

/** A cell that is neither a value nor a mark for a missing one. */
export interface UnreadCell {
  readonly line: number;
  readonly column: string;
  readonly text: string;
}

export interface Unread {
  readonly count: number;
  /** The first few. */
  readonly cells: readonly UnreadCell[];
}

/** Dates and moments are milliseconds since 1970; an elapsed time is in years; an index is the row number. */
export type TimeKind = "date" | "moment" | "elapsed" | "index";

export interface SeriesColumn {
  readonly name: string;
  /** NaN where missing. */
  readonly values: Float64Array;
  readonly unread: Unread;
}

/** Every row of the file that has a time, in ascending order, repeats included. */
export interface Series {
  readonly kind: "series";
  readonly timeKind: TimeKind;
  readonly time: Float64Array;
  readonly columns: readonly SeriesColumn[];
  readonly defaultColumn: string;
  /** Rows left out because their time could not be read. */
  readonly unread: Unread;
  readonly doubts?: readonly Doubt[];
}

export const quoteFields = [
  /** The file's line. */
  "line",
  /** Index into `roots`. */
  "root",
  /** 1 for a call, −1 for a put, 0 for a volatility that serves both. */
  "side",
  "strike",
  /** Milliseconds since 1970. At midnight exactly, only the day is known. */
  "expiry",
  /** Time to expiry, where the file gives that instead. */
  "years",
  /** When it was quoted, where the file says so row by row. */
  "quoted",
  "bid",
  "ask",
  "price",
  /** Black volatility, as a decimal. */
  "volatility",
  "forward",
  /** Continuously compounded, as a decimal. */
  "rate",
  "weight",
] as const;

export type QuoteField = (typeof quoteFields)[number];

/** A chain has these only if its file gives them. */
export const rareQuoteFields = [
  /** A market in volatilities, whose middle is `volatility`. */
  "bidVolatility",
  "askVolatility",
  "discount",
  /** Continuous, as a decimal. */
  "dividendYield",
  /** 1 for American exercise, and 0 for European. */
  "american",
  /** In place of a strike: a call's delta, a put's negative one, or 0 at the money. */
  "delta",
  /** Where the file has quotes of several days. */
  "spot",
] as const;

export type RareQuoteField = (typeof rareQuoteFields)[number];

/** One entry per call or put in the file, stored by field. NaN stands for what the file does not say. */
export interface OptionChain {
  readonly kind: "options";
  readonly quotes: Readonly<Record<QuoteField, Float64Array> & Partial<Record<RareQuoteField, Float64Array>>>;
  readonly roots: readonly string[];
  /** Whether the file has bid and ask columns. If so, its last prices are never fitted. */
  readonly hasMarkets: boolean;
  readonly spot: number | null;
  /** Milliseconds since 1970, on the same clock as the expiries. */
  readonly valuation: number | null;
  readonly unread: Unread;
  /** The strikes are shares of a spot that the file does not give, so they scale with the one that is given later. */
  readonly isSpotAssumed?: boolean;
  /** Bachelier's volatilities, in the strikes' units per √year, stand in place of Black's. */
  readonly volatilityModel?: "normal";
  readonly doubts?: readonly Doubt[];
}
