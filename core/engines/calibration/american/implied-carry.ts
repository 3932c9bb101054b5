// The dividends, the yield and the rate that an American chain implies: those under which its calls and puts obey parity.
import { minimiseResiduals } from "../../../numerics/math/residuals.ts";
import { clamp, evenSample, median, range, sum } from "../../../numerics/math/statistics.ts";
import {
  bootstrap,
  LEAST_DIVIDEND,
  unevenness,
  type Assumptions,
  type CarryFit,
  type Timing,
  type Underlying,
} from "./bootstrap.ts";
import type { Carry } from "./carry.ts";
import { lossOf, robustStep, softened, type PairedExpiry } from "./parity.ts";

export interface ImpliedCarry {
  readonly assumptions: Assumptions;
  readonly fits: readonly CarryFit[];
  readonly loss: number;
  /** Where the rate was not given. */
  readonly rate?: { readonly value: number; readonly error: number };
}

/** One explanation of the chain. The rate counts only where none is given. */
interface Trial {
  readonly underlying: Underlying;
  readonly rate: number;
  readonly timing?: Timing;
  readonly fits: readonly CarryFit[];
  readonly misses: readonly number[];
  readonly uneven: readonly number[];
  readonly loss: number;
}

interface Scored {
  readonly trial: Trial;
  readonly timing: Timing;
  readonly score: number;
}

/** The search runs on this many of the expiries. */
const MOST_SEARCHED: number = 5;
const [LEAST_RATE, FIRST_RATE, GREATEST_RATE]: readonly number[] = [-0.01, 0.03, 0.5];
/** A long move in the rate and in the borrow. Differences are taken over a share `STEP` of one. */
const [RATE_UNIT, STEP]: readonly number[] = [0.02, 0.05];
/** Years between dividends. Of so many phases, those that suit the forwards are kept, and a few of them are tried. */
const PERIODS: readonly number[] = [0.25, 0.5, 1];
const [PHASES, PHASES_TRIED]: readonly number[] = [48, 5];
/** A plainer explanation is kept unless another has under this share of its loss, and less by this much. */
const [BETTER_SHARE, BETTER_GAP]: readonly number[] = [0.8, 0.3];

/** It grows slowly, since a special dividend is no evidence against the regular ones. */
const doubtOf = (uneven: readonly number[]): number => sum(uneven.map((own) => Math.log1p(own * own)));

const beats = (rival: Trial, plain: Trial): boolean =>
  rival.loss < BETTER_SHARE * plain.loss && rival.loss < plain.loss - BETTER_GAP;

class CarrySearch {
  readonly #expiries: readonly PairedExpiry[];
  readonly #discount: Carry["discount"] | undefined;

  constructor(expiries: readonly PairedExpiry[], discount: Carry["discount"] | undefined) {
    [this.#expiries, this.#discount] = [expiries, discount];
  }

  assumptionsOf({ underlying, rate, timing }: Pick<Trial, "underlying" | "rate" | "timing">): Assumptions {
    return { underlying, timing, discount: this.#discount ?? ((years): number => Math.exp(-rate * years)) };
  }

  trial(guess: Pick<Trial, "underlying" | "rate" | "timing"> & Partial<Trial>, steps: number = 3): Trial {
    const fits = bootstrap(this.#expiries, this.assumptionsOf(guess), { starts: guess.fits, steps });
    const misses = fits.flatMap((fit) => fit.misses);
    const uneven = guess.timing ? unevenness(fits, guess.timing) : [];
    return { ...guess, fits, misses, uneven, loss: lossOf(misses) + doubtOf(uneven) };
  }

  /** How the misses change with the rate. Zero where it is given. */
  rateSlopes(at: Trial): number[] {
    const moved = this.#discount ? at : this.trial({ ...at, rate: at.rate + STEP * RATE_UNIT });
    return moved.misses.map((miss, i) => (miss - at.misses[i]) / (STEP * RATE_UNIT));
  }

  /** Least squares over the rate, the phase and the borrow, as far as they apply. */
  refined(start: Trial): Trial {
    const { timing, rate } = start;
    const count = Number(!this.#discount) + (timing ? 2 : 0);
    let best = start;
    const missesAt = ([...moves]: readonly number[]): number[] => {
      const own = this.#discount ? rate : clamp(rate + RATE_UNIT * (moves.shift() ?? 0), LEAST_RATE, GREATEST_RATE);
      const moved = timing && {
        period: timing.period,
        phase: timing.phase + (moves[0] * timing.period) / 6,
        borrow: Math.max(0, timing.borrow + RATE_UNIT * moves[1]),
      };
      const trial = this.trial({ ...best, rate: own, timing: moved });
      if (trial.loss < best.loss) best = trial;
      return [...trial.misses.map(softened), ...trial.uneven.map((own) => Math.sign(own) * Math.sqrt(doubtOf([own])))];
    };
    const stopping = { mostIterations: 8, tolerance: 0.05, leastGain: 0.03, mostDamping: 1e2 };
    if (count > 0) minimiseResiduals(missesAt, new Array<number>(count).fill(0), STEP, stopping);
    return best;
  }

  /** The best regular dividends. Each phase is judged at the rate that suits it. */
  withDividends(continuous: Trial): Trial {
    const slopes = this.rateSlopes(continuous);
    const scored = (from: Trial, timing: Timing): Scored => {
      const trial = this.trial({ ...from, timing }, 1);
      const { step } = robustStep(trial.misses, slopes);
      return {
        trial,
        timing,
        score: lossOf(trial.misses.map((miss, k) => miss + step * slopes[k])) + doubtOf(trial.uneven),
      };
    };
    const least = (all: readonly Scored[]): Scored => all.reduce((a, b) => (b.score < a.score ? b : a));
    const narrowed = (start: Scored, share: number): Scored => {
      const { trial, timing } = start;
      const shifted = (side: number): Timing => ({ ...timing, phase: timing.phase + side * share * timing.period });
      return least([start, ...[-1, 1].map((side) => scored(trial, shifted(side)))]);
    };
    const leaders = PERIODS.map((period) => {
      const timings = range(0, PHASES).map((i) => ({ period, phase: (period * (i + 0.5)) / PHASES, borrow: 0 }));
      const doubts = timings.map((timing) => doubtOf(unevenness(continuous.fits, timing)));
      const suited = timings.filter((_, i) => doubts[i] < Math.min(...doubts) + 2);
      return least(evenSample(suited, PHASES_TRIED).map((timing) => scored(continuous, timing)));
    }).sort((a, b) => a.score - b.score);
    const rivals = leaders.filter(({ score }) => score < 2 * leaders[0].score + 1).slice(0, 2);
    return rivals
      .map((leader) => this.refined(this.trial([1 / 12, 1 / 30, 1 / 80].reduce(narrowed, leader).trial)))
      .reduce((a, b) => (b.loss < a.loss ? b : a));
  }
}

/** `expiries` are in order of time, and each has a sample of its pairs. With no `discount`, one rate is implied too. */
export function impliedCarry(
  expiries: readonly PairedExpiry[],
  given: Omit<Underlying, "isFuture">,
  discount: Carry["discount"] | undefined,
): ImpliedCarry {
  const search = new CarrySearch(evenSample(expiries, MOST_SEARCHED), discount);
  const plain = (isFuture: boolean): Trial =>
    search.refined(search.trial({ underlying: { ...given, isFuture }, rate: FIRST_RATE }));
  let best = plain(false);
  const isOpen = given.dividends.length === 0;
  // Too low a rate hides the dividends, since the forwards then lack nothing.
  const lacks = ({ fits }: Trial): boolean => (fits.at(-1)?.carry.yields.at(-1) ?? 0) > LEAST_DIVIDEND;
  const share = lacks(best) || discount ? best : search.trial({ ...best, rate: best.rate + RATE_UNIT });
  for (const rivalOf of [(): Trial => plain(true), (): Trial => (lacks(share) ? search.withDividends(share) : best)]) {
    const rival = isOpen && best.loss > BETTER_GAP * (lacks(best) ? 1 : best.fits.length) ? rivalOf() : best;
    if (beats(rival, best)) best = rival;
  }
  const assumptions = search.assumptionsOf(best);
  const fits = bootstrap(expiries, assumptions, { steps: 4, seeksSpecials: isOpen && !best.underlying.isFuture });
  const scatter = Math.max(0.5, 1.5 * median(best.misses.map(Math.abs)));
  const error = discount ? NaN : scatter * robustStep(best.misses, search.rateSlopes(best)).error;
  const loss = lossOf(fits.flatMap(({ misses }) => misses));
  return { assumptions, fits, loss, ...(!discount && { rate: { value: best.rate, error } }) };
}
