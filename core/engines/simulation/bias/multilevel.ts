// Giles (2008): the mean at fine steps is that at coarse ones plus corrections, which vary little and need few paths.
import type { Context } from "../../../base/context.ts";
import type { Row, Estimate } from "../../../base/result.ts";
import { normalEstimate } from "../../../numerics/math/interval.ts";
import { refuse } from "../../../base/errors.ts";
import { standardError } from "../../../numerics/math/moments.ts";
import { sum } from "../../../numerics/math/statistics.ts";
import { formatNumber, listOf } from "../../../base/text.ts";
import { answerOf, type Answer } from "../reduction/answer.ts";
import { planOf, type Plan } from "../run/plan.ts";
import { runPaths } from "../run/run.ts";
import type { SimulateSpec } from "../options/spec.ts";
import { runLadder, ladderWork, workOf, type Ladder, type LadderMoments } from "./ladder.ts";

/** Each level has this many times the substeps of the one before. */
export const LEVEL_RATIO: number = 4;
const PILOT_PATHS: number = 2048;
/** A correction is mostly zero under a digital payoff, so its error is not trusted on fewer paths. */
const FEWEST_PATHS: number = 8192;
/** Plain paths on the finest level, for the histogram and the forwards. */
const SHOWN_PATHS: number = 16_384;
/** The ladders that measure the bias have the streams under these. */
const [PILOT_STREAMS, RUN_STREAMS]: readonly number[] = [16, 32];

/** One term of the sum: the variance of a path, and its cost in path-steps. */
export interface Level {
  readonly variance: number;
  readonly work: number;
}

export function canBeMultilevel({ targetError, sweep, extrapolate }: SimulateSpec): boolean {
  return targetError !== undefined && !sweep && !extrapolate;
}

export function checkMultilevel(spec: SimulateSpec): void {
  const { multilevel = 1, substeps } = spec;
  if (multilevel > 1 && !canBeMultilevel(spec))
    refuse("multilevel", "Several levels need a target error, and neither a sweep nor extrapolation. Change either.");
  const unit = LEVEL_RATIO ** (multilevel - 1);
  if (substeps !== undefined && substeps % unit !== 0)
    refuse(
      "multilevel",
      `${multilevel} levels need substeps that are a multiple of ${formatNumber(unit)}, but there are ${formatNumber(substeps)}. Change either, or leave the substeps out.`,
    );
}

/** The correction from `substeps` to the next level. */
function correctionFrom(spec: SimulateSpec, substeps: number, stream: number): Ladder {
  return { spec: { ...spec, substeps }, rungs: [{ parts: 1 }, { parts: LEVEL_RATIO }], stream };
}

/** The corrections that lead up to the plan's substeps from `count` levels below, coarsest first. */
export async function correctionsUpTo(plan: Plan, count: number, context: Context): Promise<Level[]> {
  const levels: Level[] = [];
  for (let below = count; below > 0; below--) {
    const ladder = correctionFrom(plan.main.spec, plan.substeps / LEVEL_RATIO ** below, PILOT_STREAMS + below);
    const { whole } = await runLadder(ladder, { most: PILOT_PATHS, message: "Choosing the levels" }, context);
    levels.push({ variance: whole.squares / whole.count, work: ladderWork(ladder) });
  }
  return levels;
}

/** The least path-steps in which the levels reach an error together: (Σ√(variance·work))²/error². */
export function workToReach(levels: readonly Level[], error: number): number {
  return (sum(levels.map(({ variance, work }) => Math.sqrt(variance * work))) / error) ** 2;
}

/** Each level's squared error is in proportion to √(variance·work), and none is given nothing. */
function errorsFor(levels: readonly Level[], error: number): number[] {
  const efforts = levels.map(({ variance, work }) => Math.sqrt(variance * work) || 0);
  const shares = efforts.map((effort) => effort + 0.02 * sum(efforts) || 1);
  return shares.map((share) => error * Math.sqrt(share / sum(shares)));
}

/** `variance` is that of one path of the coarsest level, after any variance reduction. */
export async function multilevelAnswer(
  plan: Plan,
  paths: number,
  variance: number,
  context: Context,
): Promise<Answer & { readonly levels: Row[] }> {
  const { spec } = plan.main;
  const { multilevel = 1, targetError = NaN, level } = spec;
  const substepsOn = (index: number): number => plan.substeps / LEVEL_RATIO ** (multilevel - 1 - index);
  const coarsest = { ...spec, substeps: substepsOn(0) };
  const costs = [
    { variance, work: workOf(planOf(coarsest)) },
    ...(await correctionsUpTo(plan, multilevel - 1, context)),
  ];
  const errors = errorsFor(costs, targetError);
  const corrections = [];
  for (let index = 1; index < multilevel; index++) {
    const ladder = correctionFrom(spec, substepsOn(index - 1), RUN_STREAMS + index);
    const isEnough = (soFar: LadderMoments): boolean =>
      soFar.paths >= FEWEST_PATHS && standardError(soFar.whole) <= errors[index];
    const message = `Simulating level ${index + 1} of ${multilevel}`;
    const { whole } = await runLadder(ladder, { most: paths, isEnough, message }, context);
    corrections.push({ paths: whole.count, value: -whole.mean, stdError: standardError(whole) });
  }
  const correction = sum(corrections.map(({ value }) => value));
  const noise = Math.hypot(...corrections.map(({ stdError }) => stdError));
  const corrected = <Point extends Pick<Estimate, "value" | "high">>({
    value,
    high,
    ...rest
  }: Point): Omit<Point, "value" | "high"> & Record<"value" | "low" | "high", number> => {
    const own = normalEstimate(value + correction, noise, level, "");
    const half = Math.hypot(Number(high) - value, (own.high ?? NaN) - own.value);
    return { ...rest, value: own.value, low: own.value - half, high: own.value + half };
  };
  const base = await answerOf(planOf({ ...coarsest, targetError: errors[0] }), paths, {
    ...context,
    progress: ({ running, ...progress }) => context.progress({ ...progress, running: running && corrected(running) }),
  });
  const shown = { spec: { ...spec, targetError: undefined }, paths: SHOWN_PATHS };
  const progress = (): void => context.progress({ fraction: 1, message: "Simulating for the histogram" });
  const [first] = base.estimates;
  const terms = [{ paths: base.paths, value: first.value, stdError: first.stdError }, ...corrections];
  const counts = terms.map((_, index) => formatNumber(substepsOn(index)));
  return {
    ...base,
    tally: await runPaths(plan, shown, { ...context, progress }),
    estimates: [{ ...corrected(first), stdError: Math.hypot(first.stdError ?? 0, noise), method: "multilevel" }],
    convergence: base.convergence.map(corrected),
    varianceRatio: undefined,
    description: `Multilevel Monte Carlo, on ${listOf(counts)} substeps. On the coarsest: ${base.description}`,
    levels: terms.map((term, index) => ({ substeps: substepsOn(index), ...term })),
  };
}
