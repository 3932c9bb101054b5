// Options on a share with a flat volatility and cash dividends, by an explicit scheme in log S. It shares no code with the product.
import type { Side } from "./truth.ts";

export interface Share {
  readonly spot: number;
  readonly rate: number;
  readonly volatility: number;
  readonly dividends: readonly { readonly at: number; readonly amount: number }[];
}

/** The grid has this many nodes on each side of the spot, and reaches this many standard deviations. */
const [NODES, REACH]: readonly number[] = [150, 5];

export function shareForward({ spot, rate, dividends }: Share, years: number): number {
  const paid = dividends.filter(({ at }) => at < years);
  return paid.reduce((left, { at, amount }) => left - amount * Math.exp(-rate * at), spot) * Math.exp(rate * years);
}

export function shareOption(share: Share, years: number, strike: number, side: Side, isAmerican: boolean): number {
  const { spot, rate, volatility, dividends } = share;
  const cell = (REACH * volatility * Math.sqrt(years)) / NODES;
  const steps = Math.ceil((1.5 * years * volatility ** 2) / cell ** 2);
  const dt = years / steps;
  const [spread, tilt] = [(volatility ** 2 * dt) / cell ** 2, ((rate - volatility ** 2 / 2) * dt) / cell];
  const [up, down, discount] = [(spread + tilt) / 2, (spread - tilt) / 2, Math.exp(-rate * dt)];
  const levels = Float64Array.from({ length: 2 * NODES + 1 }, (_, i) => spot * Math.exp((i - NODES) * cell));
  const payoffs = levels.map((level) => Math.max(side * (level - strike), 0));
  let [values, next] = [payoffs.slice(), payoffs.slice()];
  for (let step = steps - 1; step >= 0; step--) {
    for (let i = 1; i < 2 * NODES; i++)
      next[i] = discount * (up * values[i + 1] + down * values[i - 1] + (1 - spread) * values[i]);
    [values, next] = [next, values];
    for (const { amount } of dividends.filter(({ at }) => Math.floor(at / dt) === step)) {
      const after = values;
      values = levels.map((level) => {
        const place = Math.max(0, NODES + Math.log(Math.max(level - amount, 1e-9) / spot) / cell);
        const below = Math.floor(place);
        return after[below] + (place - below) * (after[below + 1] - after[below]);
      });
    }
    if (isAmerican) for (let i = 0; i <= 2 * NODES; i++) values[i] = Math.max(values[i], payoffs[i]);
  }
  return values[NODES];
}
