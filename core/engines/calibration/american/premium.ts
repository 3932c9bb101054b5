// How much of an American option's price is the right to exercise early.
import { impliedTotalVolatility, intrinsicValue } from "../../../models/diffusions/black.ts";
import { clamp } from "../../../numerics/math/statistics.ts";
import type { Quote } from "../quotes/quote.ts";
import { forwardAt, type Carry } from "./carry.ts";
import { latticeOf, type Lattice } from "./lattice.ts";

export interface Conversion {
  readonly premium: number;
  /** The lattice's volatility that gives the price. NaN where none does. */
  readonly volatility: number;
}

/** The search stops once a step changes the volatility by less than this share, times the premium's share of the price. */
const SETTLED: number = 1e-3;
const MOST_STEPS: number = 8;

/** The options of one expiry, under one carry. */
export class Converter {
  readonly forward: number;
  readonly discount: number;
  readonly #years: number;
  readonly #lattice: Lattice;

  constructor(carry: Carry, years: number) {
    [this.forward, this.discount] = [forwardAt(carry, years), carry.discount(years)];
    [this.#years, this.#lattice] = [years, latticeOf(carry, years)];
  }

  #blackVolatility(strike: number, side: number, price: number): number {
    const k = Math.log(strike / this.forward);
    const timeValue = price / (this.discount * this.forward) - intrinsicValue(k, side);
    return impliedTotalVolatility(k, Math.log(timeValue)) / Math.sqrt(this.#years);
  }

  premiumAt({ strike, side }: Pick<Quote, "strike" | "side">, volatility: number): number {
    if (!this.#lattice.isExercised(side)) return 0;
    const { american, european } = this.#lattice.values(strike, side, volatility);
    return american - european;
  }

  /** The premium at the volatility that the price itself implies. Black's volatility of a lattice's price is nearly proportional to the lattice's own. */
  convert({ strike, side, price }: Pick<Quote, "strike" | "side" | "price">): Conversion {
    const wanted = this.#blackVolatility(strike, side, price);
    let [volatility, share] = [wanted, 0];
    if (Number.isNaN(wanted) || (side > 0 && !this.#lattice.isExercised(side))) return { premium: 0, volatility };
    for (let step = 0; step < MOST_STEPS; step++) {
      const { american, european } = this.#lattice.values(strike, side, volatility);
      const factor = clamp(wanted / this.#blackVolatility(strike, side, american) || 1, 0.6, 1.5);
      [volatility, share] = [volatility * factor, european > 0 ? 1 - european / american : 0];
      if (Math.abs(factor - 1) * (share + 0.005) < SETTLED * (1 - share)) break;
    }
    return { premium: share * price, volatility };
  }
}
