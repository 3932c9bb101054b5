// How far below the true price an exercise rule's value may lie.
import type { Context } from "../../../base/context.ts";
import { checkOf, type Check, type Estimate } from "../../../base/result.ts";
import { normalEstimate } from "../../../numerics/math/interval.ts";
import { momentsOf, standardError, type Moments } from "../../../numerics/math/moments.ts";
import { countOf, formatMeasured, formatNumber } from "../../../base/text.ts";
import { dualGapTask, OUTER_PER_BLOCK, type DualityGap } from "./bounds.ts";
import type { Policy } from "./policy.ts";
import type { ExerciseSpec } from "../options/backward.ts";

export interface Bracket {
  /** With an interval that reaches up to the bound's, where the gap is beyond the error. */
  readonly price: Estimate;
  /** Absent unless it was asked for and its paths reached the money. */
  readonly upperBound?: Estimate;
  readonly check: Check;
}

/** The usual and the greatest number of outer paths in the money: for the upper bound, and for a spot check. */
const BOUND_PATHS: readonly number[] = [96, 768];
const SPOT_PATHS: readonly number[] = [40, 160];
const FEWEST_TESTED: number = 16;
/** The others cost next to nothing. */
const MOST_OUTER_PATHS: number = 8192;
/** Inner paths stop at this share of the price's standard error. */
const INNER_ERROR: number = 1 / 4;
/** A gap of this many standard errors vouches for nothing, even if it is the dual's own noise. */
const LOOSE: number = 4;
/** A gap under this share of the price is rounding. */
const ROUNDING: number = 1e-9;

function momentsOfPart(gaps: readonly DualityGap[], part: "upper" | "proven"): Moments {
  return momentsOf(Float64Array.from(gaps, (gap) => gap[part]));
}

function testedIn(gaps: readonly DualityGap[]): number {
  return gaps.filter(({ isTested }) => isTested).length;
}

/** Outer paths are added until the gap is clearly on one side of the price's `error`. */
async function sampleGaps(policy: Policy, error: number, isFull: boolean, context: Context): Promise<DualityGap[]> {
  const [usual, most] = isFull ? BOUND_PATHS : SPOT_PATHS;
  const [gaps, input]: [DualityGap[], Policy & { tolerance: number }] = [
    [],
    { ...policy, tolerance: INNER_ERROR * error },
  ];
  const message = isFull ? "Finding the upper bound" : "Checking the rule";
  for await (const block of context.map(dualGapTask, input, MOST_OUTER_PATHS / OUTER_PER_BLOCK)) {
    gaps.push(...block);
    const tested = testedIn(gaps);
    context.progress({ fraction: 0.3 + (0.7 * tested) / (tested + usual / 4), message });
    const proven = momentsOfPart(gaps, "proven");
    const isClear = Math.abs(proven.mean - error) >= 2 * standardError(proven);
    // A grid of cells errs rarely but by much, which a few paths would miss.
    if (tested >= (isClear && !policy.cells ? usual : most)) break;
  }
  return gaps;
}

export async function bracketOf(
  policy: Policy,
  { dates, method, upperBound: isFull }: ExerciseSpec,
  price: Estimate,
  context: Context,
): Promise<Bracket> {
  const error = Math.max(price.stdError ?? 0, ROUNDING * price.value);
  const gapCheck = (passed: boolean, message: string): Check => checkOf("duality-gap", "Duality gap", passed, message);
  if (dates === 1) {
    const check = gapCheck(true, "With one date after the start there is no rule to learn.");
    return { price, ...(isFull && { upperBound: { ...price, method: "dual" } }), check };
  }
  const gaps = await sampleGaps(policy, error, isFull, context);
  if (testedIn(gaps) < FEWEST_TESTED) {
    const message = `Only ${testedIn(gaps)} of the dual's ${formatNumber(gaps.length)} paths were in the money before the horizon, so the rule is untested and there is no upper bound. Take the estimate as a lower bound only, and check that the payoff can be reached.`;
    return { price, check: gapCheck(false, message) };
  }
  const [gap, proven] = [momentsOfPart(gaps, "upper"), momentsOfPart(gaps, "proven")];
  const spread = Math.hypot(price.stdError ?? 0, standardError(gap));
  const upper = normalEstimate(price.value + gap.mean, spread, policy.spec.level, "dual");
  const exceedsError = (moments: Moments): boolean => moments.mean > Math.max(error, 1.5 * standardError(moments));
  const isLoose = gap.mean > LOOSE * error;
  const isWide = isLoose || exceedsError(gap);
  const isLow = isWide && exceedsError(proven);
  const passed = !isLow && !isLoose;
  const found = `On ${countOf(gaps.length, "path")} the duality gap is ${formatNumber(gap.mean, 2)} ± ${formatNumber(standardError(gap), 2)}, beside a standard error of ${formatNumber(price.stdError, 2)}.`;
  const remedy = method === "least-squares" ? "Quote the interval, not the estimate." : 'Use "least-squares".';
  const message = [
    found,
    isLow && "The rule is not the best one, so the estimate is too low.",
    isWide && !isLow && "That may be the dual's own noise, or the estimate may be too low.",
    isWide && `The interval reaches up to the dual's end, ${formatMeasured(upper.high, spread)}.`,
    !passed && remedy,
    !isFull && 'That is a spot check, and the estimate is only a lower bound: "Find an upper bound" gives the other.',
  ];
  return {
    price: isWide ? { ...price, high: upper.high } : price,
    ...(isFull && { upperBound: upper }),
    check: gapCheck(passed, message.filter(Boolean).join(" ")),
  };
}
