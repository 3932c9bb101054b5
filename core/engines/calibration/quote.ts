// One option as calibration sees it.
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
