// American and European values under a constant volatility, with cash dividends, by explicit finite differences.
// Node j at time t is the level F(t)·exp(j·dx − σ²t/2). The grid thus moves with the forward, and each step is one of the heat equation.
import { clamp } from "../../../numerics/math/statistics.ts";
import { growthTo, type Carry } from "./carry.ts";

/** The coarse lattice has about this many steps, and the fine one `REFINEMENT` times as many. */
const COARSE_STEPS: number = 12;
const REFINEMENT: number = 4;
/** Standard deviations that the grid reaches beyond the forward and the strike, and the most that it reaches in all. */
const [REACH, FURTHEST]: readonly number[] = [4, 12];

interface Step {
  readonly end: number;
  readonly dt: number;
  readonly discount: number;
  /** At the step's end, before any dividend. */
  readonly forward: number;
  readonly dividend: number;
}

interface Timetable {
  readonly spot: number;
  readonly steps: readonly Step[];
  /** No step is longer. */
  readonly longest: number;
}

export interface Values {
  readonly american: number;
  readonly european: number;
}

/** Each ex-date ends a step. */
function timetableOf(carry: Carry, years: number, parts: number): Timetable {
  const paid = carry.dividends.filter((dividend) => dividend.years <= years);
  const steps: Step[] = [];
  let [start, growth, discount, forward] = [0, 1, 1, carry.spot];
  for (const { years: stop, amount } of [...paid, { years, amount: 0 }]) {
    const count = parts * Math.max(1, Math.ceil((COARSE_STEPS * (stop - start)) / years - 1e-9));
    for (let i = 1; i <= count; i++) {
      const end = start + ((stop - start) * i) / count;
      const [grown, discounted] = [growthTo(carry, end), carry.discount(end)];
      forward *= grown / growth;
      const dividend = i === count ? amount : 0;
      steps.push({ end, dt: (stop - start) / count, discount: discounted / discount, forward, dividend });
      [growth, discount, forward] = [grown, discounted, forward - dividend];
    }
    start = stop;
  }
  return { spot: carry.spot, steps, longest: years / (COARSE_STEPS * parts) };
}

const SIZE: number = 2 * Math.ceil(FURTHEST * Math.sqrt((COARSE_STEPS * REFINEMENT) / 3)) + 3;
const [american, european, levels, spare]: readonly Float64Array[] = [0, 0, 0, 0].map(() => new Float64Array(SIZE));

/** Raises values to the payoff, averaged over each cell. The kink then leaves an error that extrapolation removes. */
function exercise(values: Float64Array, last: number, centre: number, strike: number, side: number): void {
  for (let j = 0; j <= last; j++) spare[j] = side * (centre * levels[j] - strike) - values[j];
  for (let j = 0; j <= last; j++) {
    const [gain, change] = [spare[j], Math.abs(spare[Math.min(j + 1, last)] - spare[Math.max(j - 1, 0)]) / 2];
    values[j] += 2 * Math.abs(gain) < change ? (gain + change / 2) ** 2 / (2 * change) : Math.max(gain, 0);
  }
}

/** V(S) before the ex-date is V(S − dividend) after it: cubic within the grid, and straight in S beyond it. */
function undoDividend(last: number, dx: number, before: number, after: number, dividend: number): void {
  for (let j = 0; j <= last; j++) spare[j] = Math.max(before * levels[j] - dividend, 0) / after;
  const places = spare.slice(0, last + 1).map((level) => last / 2 + Math.log(level) / dx);
  for (const values of [american, european]) {
    const old = values.slice(0, last + 1);
    for (let j = 0; j <= last; j++) {
      if (places[j] >= 1 && places[j] < last - 1) {
        const i = Math.floor(places[j]);
        const u = places[j] - i;
        const outer = (u * (u - 1) * ((2 - u) * old[i - 1] + (u + 1) * old[i + 2])) / 6;
        values[j] = outer + ((u + 1) * (u - 2) * ((u - 1) * old[i] - u * old[i + 1])) / 2;
      } else {
        const i = places[j] < 1 ? 0 : last - 1;
        values[j] = old[i] + ((old[i + 1] - old[i]) * (spare[j] - levels[i])) / (levels[i + 1] - levels[i]);
      }
    }
  }
}

function rollBack({ spot, steps, longest }: Timetable, strike: number, side: number, volatility: number): Values {
  const final = steps[steps.length - 1];
  const [variance, total] = [volatility ** 2, volatility * Math.sqrt(final.end)];
  // At this spacing the scheme is of the fourth order in dx.
  const dx = volatility * Math.sqrt(3 * longest);
  const reach = Math.min(REACH + total / 2 + Math.abs(Math.log(strike / final.forward)) / total, FURTHEST);
  const middle = Math.ceil((reach * total) / dx);
  const [last, ratio] = [2 * middle, Math.exp(dx)];
  levels[0] = Math.exp(-middle * dx);
  for (let j = 1; j <= last; j++) levels[j] = levels[j - 1] * ratio;
  let shrink = Math.exp((-variance * final.end) / 2);
  exercise(american.fill(0), last, final.forward * shrink, strike, side);
  european.set(american);
  let [length, growth] = [NaN, NaN];
  for (let n = steps.length - 1; n >= 0; n--) {
    const { dt, discount, forward, dividend } = steps[n];
    if (dividend > 0) {
      undoDividend(last, dx, forward * shrink, (forward - dividend) * shrink, dividend);
      if (side > 0) exercise(american, last, forward * shrink, strike, side);
    }
    if (dt !== length) [length, growth] = [dt, Math.exp((variance * dt) / 2)];
    shrink *= growth;
    // This chance of a move keeps the level a martingale exactly.
    const move = (discount * (growth - 1)) / (ratio + 1 / ratio - 2);
    const stay = discount - 2 * move;
    const centre = side * (n === 0 ? spot : (steps[n - 1].forward - steps[n - 1].dividend) * shrink);
    const cost = side * strike;
    // Beyond each edge, values are straight in the level.
    american[last + 1] = american[last] + (american[last] - american[last - 1]) * ratio;
    european[last + 1] = european[last] + (european[last] - european[last - 1]) * ratio;
    let lowerA = american[0] - (american[1] - american[0]) / ratio;
    let lowerE = european[0] - (european[1] - european[0]) / ratio;
    for (let j = 0; j <= last; j++) {
      const ownA = american[j];
      const ownE = european[j];
      const held = stay * ownA + move * (lowerA + american[j + 1]);
      const payoff = centre * levels[j] - cost;
      american[j] = held > payoff ? held : payoff;
      european[j] = stay * ownE + move * (lowerE + european[j + 1]);
      lowerA = ownA;
      lowerE = ownE;
    }
  }
  return { american: american[middle], european: european[middle] };
}

export interface Lattice {
  /** Whether early exercise can ever pay. */
  readonly isExercised: (side: number) => boolean;
  /** `side` is 1 for a call and −1 for a put. The volatility is that of the share between its dividends. */
  readonly values: (strike: number, side: number, volatility: number) => Values;
}

/** Both errors, from the kinks and from exercising only at the steps, fall as 1/steps, so two lattices are extrapolated. */
export function latticeOf(carry: Carry, years: number): Lattice {
  const [coarse, fine] = [1, REFINEMENT].map((parts) => timetableOf(carry, years, parts));
  const yields = carry.yields.slice(1).map((total, i) => total - carry.yields[i]);
  const discounts = coarse.steps.map(({ discount }) => discount);
  const hasDividends = coarse.steps.some(({ dividend }) => dividend > 0);
  const byCall = hasDividends || yields.some((own) => own > 0) || discounts.some((own) => own > 1);
  const byPut = yields.some((own) => own < 0) || discounts.some((own) => own < 1);
  return {
    isExercised: (side) => (side > 0 ? byCall : byPut),
    values(strike: number, side: number, volatility: number): Values {
      const own = clamp(volatility, 1e-3, 4 / Math.sqrt(years));
      const [rough, close] = [coarse, fine].map((timetable) => rollBack(timetable, strike, side, own));
      const extrapolated = (key: keyof Values): number => close[key] + (close[key] - rough[key]) / (REFINEMENT - 1);
      const european = extrapolated("european");
      return { european, american: Math.max(extrapolated("american"), european, side * (carry.spot - strike)) };
    },
  };
}
