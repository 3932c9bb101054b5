// Kupiec's (1995) and Christoffersen's (1998) likelihood-ratio tests of value-at-risk breaches. Breaches are too few
// for the χ² law, so each p-value adds up the chances of all the outcomes whose ratio is at least as large.
import { sum } from "../../numerics/math/statistics.ts";
import { chiSquaredTail } from "../../numerics/special/chi-squared.ts";
import { binomialChances, logChoose } from "./binomial.ts";

/** With more breaches expected than this, the joint test's sum is long and its χ² law is accurate. */
const MOST_FOR_EXACT: number = 200;
const [TIE, NEGLIGIBLE]: readonly number[] = [1e-9, 1e-18];

export interface BreachTests {
  readonly breaches: number;
  /** Breaches that came straight after another. */
  readonly repeats: number;
  /** That breaches come at the stated rate. */
  readonly kupiecPValue: number;
  /** That a breach makes the next no likelier, given their number. */
  readonly independencePValue: number;
  /** Both together: conditional coverage. */
  readonly coveragePValue: number;
}

/** All that the tests see of a sequence. `first` and `last` are 1 if that step is a breach. */
interface Pattern {
  readonly steps: number;
  readonly breaches: number;
  readonly runs: number;
  readonly first: number;
  readonly last: number;
}

/** The log-likelihood of some hits and misses, by default at their own rate. */
function bernoulli(hits: number, misses: number, rate: number = hits / (hits + misses)): number {
  return (hits > 0 ? hits * Math.log(rate) : 0) + (misses > 0 ? misses * Math.log1p(-rate) : 0);
}

function rateRatio(steps: number, breaches: number, rate: number): number {
  return 2 * (bernoulli(breaches, steps - breaches) - bernoulli(breaches, steps - breaches, rate));
}

/** A Markov chain against independent steps. */
function independenceRatio({ steps, breaches, runs, first, last }: Pattern): number {
  const [onsets, repeats, ends] = [runs - first, breaches - runs, runs - last];
  const calm = steps - 1 - onsets - repeats - ends;
  return 2 * (bernoulli(onsets, calm) + bernoulli(repeats, ends) - bernoulli(onsets + repeats, calm + ends));
}

/** The logarithm of the number of ways to cut some steps into runs. */
function logCuts(steps: number, runs: number): number {
  return steps === 0 && runs === 0 ? 0 : logChoose(steps - 1, runs - 1);
}

/** The share of all orders of so many breaches whose ratio for independence is at least `ratio`. */
function independenceTail(steps: number, breaches: number, ratio: number): number {
  const logOrders = logChoose(steps, breaches);
  let total = 0;
  for (let runs = 0; runs <= breaches; runs++)
    for (const first of [0, 1])
      for (const last of [0, 1]) {
        const logWays = logCuts(breaches, runs) + logCuts(steps - breaches, runs + 1 - first - last);
        if (first + last > runs + Number(breaches === steps) || logWays === -Infinity) continue;
        if (independenceRatio({ steps, breaches, runs, first, last }) >= ratio - TIE)
          total += Math.exp(logWays - logOrders);
      }
  return Math.min(1, total);
}

/** `rate` is the chance of a breach that the forecasts state. */
export function testBreaches(isBreach: readonly boolean[], rate: number): BreachTests {
  const [steps, breaches] = [isBreach.length, isBreach.filter(Boolean).length];
  const runs = isBreach.filter((own, i) => own && !isBreach[i - 1]).length;
  const pattern = { steps, breaches, runs, first: Number(isBreach[0]), last: Number(isBreach[steps - 1]) };
  const [byRate, byOrder] = [rateRatio(steps, breaches, rate), independenceRatio(pattern)];
  const chances = binomialChances(steps, rate);
  const over = (share: (count: number) => number): number =>
    Math.min(1, sum(chances.map((chance, count) => (chance > NEGLIGIBLE ? chance * share(count) : 0))));
  return {
    breaches,
    repeats: breaches - runs,
    kupiecPValue: over((count) => Number(rateRatio(steps, count, rate) >= byRate - TIE)),
    independencePValue: independenceTail(steps, breaches, byOrder),
    coveragePValue:
      steps * rate > MOST_FOR_EXACT
        ? chiSquaredTail(byRate + byOrder, 2)
        : over((count) => independenceTail(steps, count, byRate + byOrder - rateRatio(steps, count, rate))),
  };
}
