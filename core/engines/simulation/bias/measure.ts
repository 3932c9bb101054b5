// Measures the step's bias from a ladder of three step sizes, taking it to shrink as a power of the step.
import type { Context } from "../../../base/context.ts";
import { unlessRefused } from "../../../base/errors.ts";
import { standardError, type Moments } from "../../../numerics/math/moments.ts";
import { clamp } from "../../../numerics/math/statistics.ts";
import { MOST_CALIBRATED_STEPS } from "../../../models/surface/dynamics.ts";
import { continuousCallsIn, pathCallsIn } from "../contracts/contract.ts";
import { planOf, type Plan } from "../run/plan.ts";
import { reductionFor } from "../reduction/reduction-plan.ts";
import { runLadder, ladderWork, workOf, type LadderMoments, type Ladder } from "./ladder.ts";

/** What the step adds to the estimate. */
export interface StepBias {
  readonly value: number;
  readonly stdError: number;
  /** It shrinks as the step to this power. */
  readonly order: number;
  readonly paths: number;
  /** The standard error that the run is expected to have. */
  readonly error: number;
}

/** What a pilot needs to know of the run that it is for. */
export interface Outlook {
  readonly paths: number;
  /** Of one path, after any variance reduction. It is NaN for plain paths with no target error. */
  readonly variance: number;
  /** The run's standard error, unless it is that of plain paths. */
  readonly error?: number;
  /** The pilot stops once its own standard error is this share of the run's. */
  readonly precision: number;
  /** Whether the payoff needs importance sampling to be seen at all. */
  readonly isRare: boolean;
}

/** A pilot takes at least this many paths, and this share of the run's. */
const [FEWEST_PATHS, LEAST_SHARE]: readonly number[] = [2048, 1 / 16];
/** It may do as much work as the run, within these numbers of path-steps. */
const [LEAST_WORK, MOST_WORK]: readonly number[] = [3e7, 4e8];
/** With more variables, sixteen steps in one program take too long to compile. */
const MOST_FOR_WIDE_LADDER: number = 12;
/** A contract on a sixteenth of the dates stands in for one with at least this many. */
const FEWEST_DATES_TO_THIN: number = 96;
/** No error is taken to be under this share of the estimate, as it would be with no noise at all. */
const LEAST_ERROR: number = 1e-7;

/** Neither a bridge nor a boundary converges more slowly than the root of the step. */
const LEAST_ORDER: number = 0.5;

function isAccurate({ main: { steppers } }: Plan): boolean {
  return steppers.every(({ scheme }) => scheme === "exact" || scheme === "quadratic-exponential");
}

/**
 * The first order, unless the gaps contradict it by 2.5 standard errors: each should be ratio^order times the next.
 * Only a scheme that can be of second order is allowed to show it, since a very coarse rung may simply be wild.
 */
function orderOf([coarse, fine]: readonly Moments[], ratio: number, plan: Plan): number {
  const [errorCoarse, errorFine] = [standardError(coarse), standardError(fine)];
  if (!(Math.abs(coarse.mean - ratio * fine.mean) > 2.5 * Math.hypot(errorCoarse, ratio * errorFine))) return 1;
  const isSeen = Math.abs(fine.mean) > 2 * errorFine;
  if (isSeen && coarse.mean * fine.mean < 0) return 1;
  const seen = Math.log(Math.abs(coarse.mean) / Math.max(Math.abs(fine.mean), 2 * errorFine)) / Math.log(ratio);
  return clamp(seen, isSeen ? LEAST_ORDER : 1, isAccurate(plan) || plan.main.spec.extrapolate ? 2 : 1);
}

interface Design {
  readonly ladder: Ladder;
  /** Of the steps of neighbouring rungs. */
  readonly ratio: number;
  /** The plan's step over the finest rung's. */
  readonly fineness: number;
}

function ladderOf(plan: Plan, ratio: number, steps: number, substeps: number, stream: number): Design {
  const spec = { ...plan.main.spec, steps, substeps };
  const rungs = [1, ratio, ratio ** 2].map((parts) => ({ parts }));
  const fineness = (steps * substeps * ratio ** 2) / (plan.main.spec.steps * plan.substeps);
  return { ladder: { spec, rungs, stream }, ratio, fineness };
}

/** The plan's own step, a half and a quarter of it. A calibrated model's tables may have no room for that. */
function finerDesign(plan: Plan): Design | undefined {
  const { spec, system } = plan.main;
  const fits = !system.calibration || spec.steps * plan.substeps * (spec.extrapolate ? 8 : 4) <= MOST_CALIBRATED_STEPS;
  return fits ? ladderOf(plan, 2, spec.steps, plan.substeps, 1) : undefined;
}

/** Steps coarser than the plan's, where the bias is larger and cheaper to see. */
function coarserDesign(plan: Plan): Design | undefined {
  const { main, substeps } = plan;
  const { spec, system, contract } = main;
  if (system.calibration?.hasShortPeriods && continuousCallsIn(contract.payoff).length === 0) {
    const rungs = [16, 4, 1].map((stretch) => ({ parts: 1, stretch }));
    return { ladder: { spec: { ...spec, substeps }, rungs, stream: 0 }, ratio: 4, fineness: 1 };
  }
  const ratio = system.variables.length > MOST_FOR_WIDE_LADDER ? 2 : 4;
  const span = ratio ** 2;
  const round = system.calibration ? Math.floor : Math.round;
  if (substeps >= span) return ladderOf(plan, ratio, spec.steps, round(substeps / span), 0);
  if (2 * substeps >= span && !system.calibration) return ladderOf(plan, ratio, spec.steps, 1, 0);
  const thinned = ladderOf(plan, ratio, round((spec.steps * substeps) / span), 1, 0);
  const usesDates = pathCallsIn(contract.payoff).length > continuousCallsIn(contract.payoff).length;
  const canThin = spec.steps * substeps >= (usesDates ? FEWEST_DATES_TO_THIN : 2 * span);
  // The payoff may name a date that the thinner grid lacks.
  if (canThin && unlessRefused(() => planOf(thinned.ladder.spec))) return thinned;
  return substeps >= 4 ? ladderOf(plan, 2, spec.steps, round(substeps / 4), 0) : undefined;
}

/** Importance sampling for the finest rung, where it can be had. */
function shifted(ladder: Ladder): Ladder {
  const { spec, rungs } = ladder;
  const finest = { ...spec, substeps: (spec.substeps ?? 1) * rungs[rungs.length - 1].parts };
  const reductionPlan = unlessRefused(() => reductionFor(planOf(finest), ["importance"], FEWEST_PATHS));
  return reductionPlan ? { ...ladder, layout: { ...reductionPlan.layout, group: 1 } } : ladder;
}

async function measure(plan: Plan, design: Design, outlook: Outlook, context: Context): Promise<StepBias> {
  const { ladder, ratio, fineness } = design;
  // Such a scheme is at least of first order on such a payoff, so even its coarsest rung does not understate the bias.
  const isRegular =
    isAccurate(plan) && !plan.main.system.calibration && continuousCallsIn(plan.main.contract.payoff).length === 0;
  const biasOf = ({ paths, finest, gaps, whole }: LadderMoments): StepBias => {
    const order = orderOf(gaps, ratio, plan);
    // With a bias B on the finest rung, a rung k places coarser has B·ratio^(k·order).
    const [gap, places] =
      fineness >= ratio ** 2 || (isRegular && order === 1 && gaps[0].mean * gaps[1].mean > 0)
        ? [whole, 2]
        : [gaps[1], 1];
    const scaled = fineness ** order / (ratio ** (places * order) - 1);
    const plain = standardError(finest) * Math.sqrt(finest.count / outlook.paths);
    const error = Math.max(outlook.error ?? plain, LEAST_ERROR * Math.abs(finest.mean));
    return { value: scaled * gap.mean, stdError: scaled * standardError(gap), order, paths, error };
  };
  const pathsIn = (work: number): number =>
    outlook.precision === 0
      ? outlook.paths
      : Math.max(FEWEST_PATHS, Math.min(work / ladderWork(ladder), 16 * outlook.paths));
  const [usual, most] = [pathsIn(clamp(outlook.paths * workOf(plan), LEAST_WORK, MOST_WORK)), pathsIn(MOST_WORK)];
  const fewest = Math.max(FEWEST_PATHS, LEAST_SHARE * Math.min(usual, outlook.paths));
  const isEnough = (soFar: LadderMoments): boolean => {
    const { value, stdError, error } = biasOf(soFar);
    const scale = Math.max(error, Math.abs(value) / 10);
    // Past its usual work, a pilot goes on only if that will let it see a bias as small as the error.
    if (soFar.paths >= usual) return !(stdError > scale && stdError * Math.sqrt(soFar.paths / most) < 1.4 * scale);
    // Gaps that are all zero may only mean that no path has paid yet.
    return soFar.paths >= fewest && stdError > 0 && stdError <= outlook.precision * scale;
  };
  const message = "Measuring the bias of the step";
  return biasOf(await runLadder(outlook.isRare ? shifted(ladder) : ladder, { most, isEnough, message }, context));
}

/** From coarser steps where the plan has any to spare, and otherwise from finer ones. */
export async function screenBias(plan: Plan, outlook: Outlook, context: Context): Promise<StepBias | undefined> {
  const design = coarserDesign(plan) ?? finerDesign(plan);
  return design && measure(plan, design, outlook, context);
}

/** From finer steps, which leans least on the order. */
export async function confirmBias(plan: Plan, outlook: Outlook, context: Context): Promise<StepBias | undefined> {
  const design = finerDesign(plan);
  return design && measure(plan, design, outlook, context);
}
