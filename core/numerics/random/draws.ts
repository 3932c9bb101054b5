/** A source of random numbers, for code that must not load the kernel behind them. */
export interface Draws {
  normal(): number;
  /** Strictly between 0 and 1. */
  uniform(): number;
}
