// How much of an American option's price is the right to exercise early.
import { normalCdf } from "../../../numerics/math/normal.ts";
import { findRoot } from "../../../numerics/math/scalar-search.ts";
import { blackPrice, impliedTotalVolatility, intrinsicValue } from "../../../models/diffusions/black.ts";
import type { Quote } from "../quotes/quote.ts";

export interface Carry {
  readonly spot: number;
  readonly forward: number;
  readonly discount: number;
}

/** Barone-Adesi and Whaley (1987), with total volatility `w`. */
export function exercisePremium({ spot, forward, discount }: Carry, strike: number, side: number, w: number): number {
  const growth = forward / spot;
  const holding = discount * growth;
  if (!(w > 0) || (side === 1 ? holding >= 1 : discount >= 1)) return 0;
  const drift = (2 * Math.log(growth)) / w ** 2 - 1;
  const interest = Math.abs(1 - discount) < 1e-9 ? 1 : -Math.log(discount) / (1 - discount);
  const power = (-drift + side * Math.sqrt(drift ** 2 + (8 * interest) / w ** 2)) / 2;
  const premiumAt = (level: number): number =>
    ((side * level) / power) * (1 - holding * normalCdf(side * (Math.log((level * growth) / strike) / w + w / 2)));
  const european = (level: number): number =>
    discount * level * growth * blackPrice(Math.log(strike / (level * growth)), w, side);
  const gain = (level: number): number => side * (level - strike) - european(level) - premiumAt(level);
  const far = strike * 100 ** side;
  if (!(gain(far) > 0 && gain(strike) < 0)) return 0;
  const boundary = findRoot(gain, strike, far, 1e-9);
  return side * (spot - boundary) >= 0
    ? side * (spot - strike) - european(spot)
    : premiumAt(boundary) * (spot / boundary) ** power;
}

/** The premium at the volatility that the quote's own price implies. */
export function premiumIn({ strike, side, price }: Quote, carry: Carry): number {
  const k = Math.log(strike / carry.forward);
  const w = impliedTotalVolatility(k, Math.log(price / (carry.discount * carry.forward) - intrinsicValue(k, side)));
  return exercisePremium(carry, strike, side, w);
}
