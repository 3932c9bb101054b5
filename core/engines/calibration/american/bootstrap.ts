// The forwards of an American chain, expiry by expiry: what each lacks against the one before is a dividend or a yield.
import { range, sum } from "../../../numerics/math/statistics.ts";
import { fitParity, nearestPairs } from "../quotes/parity.ts";
import { extendedTo, forwardAt, plainCarry, type Carry, type Dividend } from "./carry.ts";
import { fitForward, lossOf, type ForwardFit, type PairedExpiry } from "./parity.ts";

export interface Underlying {
  readonly spot: number | undefined;
  /** The user's. With any, no others are implied. */
  readonly dividends: readonly Dividend[];
  /** Each expiry is on a futures price, which does not grow. */
  readonly isFuture: boolean;
}

/** Regular dividends: one goes ex at `phase` years, and others a `period` apart. `borrow` is a yield beside them. */
export interface Timing {
  readonly period: number;
  readonly phase: number;
  readonly borrow: number;
}

export interface Assumptions {
  readonly underlying: Underlying;
  readonly discount: Carry["discount"];
  /** With none, a continuous yield stands for the dividends. */
  readonly timing?: Timing;
}

export interface CarryFit extends ForwardFit {
  readonly years: number;
  readonly carry: Carry;
}

/** Under this share of the spot, the timing of what a forward lacks moves no price. */
export const LEAST_DIVIDEND: number = 1e-3;
/** A dividend off the regular dates is sought where the loss per pair is over this, and must halve it. */
const IRREGULAR: number = 0.25;
/** The share by which one regular dividend may differ from the others. */
const CHANGE: number = 0.15;

function exDates({ period, phase }: Timing, from: number, to: number): number[] {
  const [first, last] = [from, to].map((years) => Math.floor((years - phase) / period) + 1);
  return range(first, last).map((count) => phase + count * period);
}

/** The carry that gives `forward` at `years`, on top of that of the last expiry before. `special` is a lone ex-date. */
export function carryTo(
  { underlying: { spot, dividends, isFuture }, discount, timing }: Assumptions,
  earlier: readonly CarryFit[],
  years: number,
  forward: number,
  special?: number,
): Carry {
  if (isFuture) return extendedTo(plainCarry({ spot: forward, discount, dividends: [] }), years, forward);
  const unpaid = (): number => forward - forwardAt(plainCarry({ spot: 0, discount, dividends }), years);
  const before =
    earlier.findLast((fit) => fit.years < years)?.carry ??
    plainCarry({ spot: spot ?? unpaid() * discount(years), discount, dividends });
  const regular = timing ? exDates(timing, before.times[before.times.length - 1], years) : [];
  return extendedTo(before, years, forward, special === undefined ? regular : [special], timing?.borrow);
}

/** The share of the spot that the last expiry's forward lacks, against the one before. */
function lackOf({ carry, years, forward }: CarryFit): number {
  const from = carry.times[carry.times.length - 2];
  return (forwardAt(carry, from) * (carry.discount(from) / carry.discount(years)) - forward) / carry.spot;
}

/**
 * For each expiry, how far what its forward lacks is from equal dividends on these dates, in tolerances. Dividends seldom
 * change by much, which tells their period and phase where the premiums alone cannot.
 */
export function unevenness(fits: readonly CarryFit[], timing: Timing): number[] {
  const spans = fits.map((fit) => {
    const [from, to] = fit.carry.times.slice(-2);
    return { lack: lackOf(fit) - timing.borrow * (to - from), count: exDates(timing, from, to).length };
  });
  const [lack, count] = [sum(spans.map((span) => span.lack)), sum(spans.map((span) => span.count))];
  const usual = count > 0 ? lack / count : 0;
  return spans.map(
    (span) => (span.lack - span.count * usual) / Math.hypot(LEAST_DIVIDEND, CHANGE * usual * Math.sqrt(span.count)),
  );
}

/** A search for one ex-date since the expiry before, in halving steps. */
function withSpecial(regular: CarryFit, fitWith: (special: number, start: number) => CarryFit): CarryFit {
  const [from, to] = regular.carry.times.slice(-2);
  const trial = (share: number, start: number): { share: number; fit: CarryFit } => ({
    share,
    fit: fitWith(from + share * (to - from), start),
  });
  const best = (trials: ReturnType<typeof trial>[]): ReturnType<typeof trial> =>
    trials.reduce((a, b) => (lossOf(b.fit.misses) < lossOf(a.fit.misses) ? b : a));
  let found = best([1, 3, 5, 7].map((eighths) => trial(eighths / 8, regular.forward)));
  for (const shift of [1 / 15, 1 / 30, 1 / 60]) {
    const { share, fit } = found;
    if (lossOf(fit.misses) > lossOf(regular.misses)) break;
    found = best([found, ...[-shift, shift].map((own) => trial(share + own, fit.forward))]);
  }
  return lossOf(found.fit.misses) < lossOf(regular.misses) / 2 ? found.fit : regular;
}

export interface Effort {
  /** Earlier fits of the same expiries. */
  readonly starts?: readonly CarryFit[];
  readonly steps: number;
  readonly seeksSpecials?: boolean;
}

export function bootstrap(expiries: readonly PairedExpiry[], assumptions: Assumptions, effort: Effort): CarryFit[] {
  const fits: CarryFit[] = [];
  for (const [i, expiry] of expiries.entries()) {
    const { years, pairs } = expiry;
    const fitWith = (special: number | undefined, start: number): CarryFit => {
      const carryFor = (forward: number): Carry => carryTo(assumptions, fits, years, forward, special);
      const fit = fitForward(expiry, carryFor, start, effort.steps);
      return { ...fit, years, carry: carryFor(fit.forward) };
    };
    const prior = { discount: assumptions.discount(years), error: 1e-9 };
    const fit = fitWith(undefined, effort.starts?.[i].forward ?? fitParity(nearestPairs(pairs, 2), prior).forward);
    const isOdd =
      effort.seeksSpecials && lossOf(fit.misses) > IRREGULAR * pairs.length && lackOf(fit) > 5 * LEAST_DIVIDEND;
    fits.push(isOdd ? withSpecial(fit, fitWith) : fit);
  }
  return fits;
}
