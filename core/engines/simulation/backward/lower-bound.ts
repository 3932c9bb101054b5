// The value of an exercise rule on fresh paths, with the European payoff as a control.
import type { Context } from "../../../base/context.ts";
import type { Estimate, Row } from "../../../base/result.ts";
import { normalEstimate } from "../../../numerics/math/interval.ts";
import { mergeMoments, momentsOf, noMoments, standardError, type Moments } from "../../../numerics/math/moments.ts";
import { extent, range } from "../../../numerics/math/statistics.ts";
import { formatNumber } from "../../../base/text.ts";
import { SAMPLE_SIZE } from "../run/blocks.ts";
import { lowerBoundTask, PATHS_PER_BLOCK, type LowerBlock } from "./bounds.ts";
import type { Policy } from "./policy.ts";

export interface LowerBound {
  readonly price: Estimate;
  readonly european: Estimate;
  /** The greatest share of the price's variance that one path makes. */
  readonly dominance: number;
  /** Of the paths with no drift. */
  readonly payoffs: Float64Array;
  readonly tables: { readonly convergence: Row[]; readonly boundary: Row[] };
}

/** Weighted: the rule's cash, the European payoff, and the first less the second. */
type Sums = readonly [cash: Moments, european: Moments, premium: Moments];

/** A European value further than this many standard errors from that of the rule's own paths is not used. */
const DISAGREEMENT: number = 5;
/** No figure is trusted beyond this share of its size. */
const ROUNDING: number = 1e-12;

/**
 * The rule's cash is the premium D plus the European payoff X, whose mean is also `given`, with an error e. The estimate
 * D̄ + given + b·(X̄ − given) has the variance Var(D̄ + b·X̄) + (1 − b)²e², and b makes that least.
 */
function controlled(
  [cash, own, premium]: Sums,
  given: Estimate,
  level: number,
): Pick<LowerBound, "price" | "european"> & { share: number } {
  const [ofCash, ofOwn, ofPremium] = [cash, own, premium].map((moments) => standardError(moments) ** 2);
  const [ofGiven, miss] = [(given.stdError ?? Infinity) ** 2, own.mean - given.value];
  // What no path has seen may yet move the mean by one path's share of it, even if all paid the same.
  const estimateOf = (value: number, variance: number): Estimate =>
    normalEstimate(value, Math.sqrt(Math.max(variance, 0) + (value / cash.count) ** 2), level, "monte-carlo");
  const agrees = Math.abs(miss) <= DISAGREEMENT * Math.sqrt(ofOwn + ofGiven) + ROUNDING * Math.abs(given.value);
  if (!agrees || !(ofOwn > 0) || ofGiven === Infinity)
    return { price: estimateOf(cash.mean, ofCash), european: agrees ? given : estimateOf(own.mean, ofOwn), share: 1 };
  const covariance = (ofCash - ofPremium - ofOwn) / 2;
  const share = (ofGiven - covariance) / (ofOwn + ofGiven);
  const variance = ofPremium + 2 * share * covariance + share ** 2 * ofOwn + (1 - share) ** 2 * ofGiven;
  return { price: estimateOf(premium.mean + given.value + share * miss, variance), european: given, share };
}

function boundaryTable(blocks: readonly LowerBlock["exercised"][], horizon: number): Row[] {
  const dates = blocks[0].length - 1;
  const run = (date: number): number => blocks.reduce((total, block) => total + block[date][0], 0);
  return range(1, dates + 1).map((date) => ({
    t: (horizon * date) / dates,
    exercised: run(date),
    lowest: extent(blocks.map((block) => block[date][1]))[0],
    highest: extent(blocks.map((block) => block[date][2]))[1],
  }));
}

export async function lowerBoundOf(
  policy: Policy,
  european: Estimate,
  paths: number,
  context: Context,
): Promise<LowerBound> {
  const { level, horizon } = policy.spec;
  const [exercised, convergence, payoffs]: [LowerBlock["exercised"][], Row[], number[]] = [[], [], []];
  let sums: Sums = [noMoments, noMoments, noMoments];
  let furthest = 0;
  for await (const block of context.map(lowerBoundTask, { ...policy, paths }, Math.ceil(paths / PATHS_PER_BLOCK))) {
    const cash = block.cash.map((x, path) => x * block.exerciseWeights[path]);
    const own = block.european.map((x, path) => x * block.weights[path]);
    const premium = cash.map((x, path) => x - own[path]);
    const added = (i: number, column: Float64Array): Moments => mergeMoments(sums[i], momentsOf(column));
    sums = [added(0, cash), added(1, own), added(2, premium)];
    if (payoffs.length < SAMPLE_SIZE) payoffs.push(...block.cash.filter((_, path) => block.components[path] === 0));
    exercised.push(block.exercised);
    const [{ price, share }, { count }] = [controlled(sums, european, level), sums[0]];
    const [least, greatest] = extent(premium.map((x, path) => x - sums[2].mean + share * (own[path] - sums[1].mean)));
    furthest = Math.max(furthest, -least, greatest);
    if (count === paths || count >= 1.08 * Number(convergence.at(-1)?.paths ?? 0))
      convergence.push({ paths: count, value: price.value, low: price.low, high: price.high });
    context.progress({ fraction: (0.3 * count) / paths, message: `Following the rule: ${formatNumber(count)} paths` });
  }
  const found = controlled(sums, european, level);
  return {
    ...found,
    dominance: (furthest / paths / (found.price.stdError ?? 0)) ** 2 || 0,
    payoffs: Float64Array.from(payoffs.slice(0, SAMPLE_SIZE)),
    tables: { convergence, boundary: boundaryTable(exercised, horizon) },
  };
}
