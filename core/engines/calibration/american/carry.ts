// How a share's forward grows: at the rate, less a continuous yield, and less each cash dividend on its ex-date.
import { findRoot } from "../../../numerics/math/scalar-search.ts";
import { interpolate, sum } from "../../../numerics/math/statistics.ts";

export interface Dividend {
  readonly years: number;
  readonly amount: number;
  readonly isImplied: boolean;
}

export interface Carry {
  readonly spot: number;
  readonly discount: (years: number) => number;
  /** In order of time. */
  readonly dividends: readonly Dividend[];
  /** Times from 0, and the integral of the yield up to each. The yield holds any cost of borrowing the share. */
  readonly times: readonly number[];
  readonly yields: readonly number[];
}

/** With a constant yield up to `years`. */
export function plainCarry(
  { spot, discount, dividends }: Pick<Carry, "spot" | "discount" | "dividends">,
  years: number = 0,
  dividendYield: number = 0,
): Carry {
  const [times, yields] = years > 0 ? [[years], [dividendYield * years]] : [[], []];
  return { spot, discount, dividends, times: [0, ...times], yields: [0, ...yields] };
}

/** The factor by which the forward grows from time 0, but for dividends. */
export function growthTo({ discount, times, yields }: Carry, years: number): number {
  return Math.exp(-interpolate(times, yields, years)) / discount(years);
}

export function forwardAt(carry: Carry, years: number): number {
  const paid = carry.dividends.filter((dividend) => dividend.years <= years);
  return growthTo(carry, years) * (carry.spot - sum(paid.map((each) => each.amount / growthTo(carry, each.years))));
}

/**
 * Extends a carry from its last time to `years`, so that it gives `forward` there. What the forward lacks, past the yield `borrow`, is paid as equal
 * dividends on the `dates`. With no dates, or where it lacks nothing, a yield makes up the difference.
 */
export function extendedTo(
  carry: Carry,
  years: number,
  forward: number,
  dates: readonly number[] = [],
  borrow: number = 0,
): Carry {
  const from = carry.times[carry.times.length - 1];
  const withYield = (more: number): Carry => ({
    ...carry,
    times: [...carry.times, years],
    yields: [...carry.yields, carry.yields[carry.yields.length - 1] + more],
  });
  const level = withYield(borrow * (years - from));
  const unpaid = forwardAt(level, years);
  if (dates.length > 0 && unpaid > forward) {
    const amount = (unpaid - forward) / sum(dates.map((date) => growthTo(level, years) / growthTo(level, date)));
    const implied = dates.map((date) => ({ years: date, amount, isImplied: true }));
    return { ...level, dividends: [...carry.dividends, ...implied].sort((a, b) => a.years - b.years) };
  }
  const isPaidWithin = carry.dividends.some((dividend) => dividend.years > from && dividend.years <= years);
  return withYield(
    isPaidWithin
      ? findRoot((more) => forwardAt(withYield(more), years) - forward, -20, 20, 1e-10)
      : borrow * (years - from) + Math.log(unpaid / forward),
  );
}
