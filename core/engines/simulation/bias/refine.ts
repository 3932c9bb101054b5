// Chooses the substeps and the levels that keep the step's bias under the error, or measures it for steps that are given.
import type { Context } from "../../../base/context.ts";
import { clamp } from "../../../numerics/math/statistics.ts";
import { MOST_CALIBRATED_STEPS } from "../../../models/surface/dynamics.ts";
import { pathCallsIn } from "../contracts/contract.ts";
import { planOf, type Plan } from "../run/plan.ts";
import { dimensionsOf, MOST_DIMENSIONS } from "../reduction/estimator.ts";
import { MOST_LEVELS, type SimulateSpec } from "../options/spec.ts";
import { workOf } from "./ladder.ts";
import type { StepBias, Outlook } from "./measure.ts";
import { canBeMultilevel, correctionsUpTo, LEVEL_RATIO, workToReach } from "./multilevel.ts";
import { BiasPilot, lookAhead, SHARE, TARGET_SHARE } from "./pilot.ts";

export interface Stepping {
  readonly plan: Plan;
  /** Absent where the step causes none. */
  readonly bias?: StepBias;
  /** At the first and the last point of a sweep. */
  readonly atEnds: readonly (StepBias | undefined)[];
  /** Of one path, after any variance reduction. It is measured only for a run with a target error. */
  readonly variance: number;
}

/** Refinement may multiply a run's work by this much, or bring it to this many path-steps. */
const [MOST_GROWTH, MOST_WORK]: readonly number[] = [8, 2e9];
const MOST_REFINED_STEPS: number = 65_536;
/** Several levels are used only where they should cost under this share of one. */
const MULTILEVEL_GAIN: number = 0.6;

/** Dupire's paths, and local-stochastic ones, have the surface's law at the horizon on any steps. */
export function hasNoBias({ main: { system, contract, spec }, unbiased }: Plan): boolean {
  const seesOnlyHorizon = pathCallsIn(contract.payoff).length === 0 && !spec.exercise;
  const { hasShortPeriods, isAnchored } = system.calibration ?? {};
  return unbiased || ((hasShortPeriods ?? isAnchored) === true && seesOnlyHorizon);
}

/** How many times the bias must shrink, or 1 if it is small enough as far as the pilot can tell. */
function excessOf({ value, stdError, error }: StepBias, hasTarget: boolean): number {
  const size = Math.abs(value);
  const isSmall = hasTarget
    ? Math.hypot(size, stdError) <= 2 * TARGET_SHARE * error
    : size - stdError <= SHARE * error && stdError <= 2 * SHARE * error;
  return isSmall ? 1 : (size + stdError) / (SHARE * error) || 1;
}

function mostSubsteps(plan: Plan, isRare: boolean): number {
  const { spec, system } = plan.main;
  const { steps, factors } = dimensionsOf(plan);
  const needsNormals = isRare || Array.isArray(spec.varianceReduction);
  const most = Math.min(
    system.calibration ? MOST_CALIBRATED_STEPS : MOST_REFINED_STEPS,
    needsNormals ? MOST_DIMENSIONS / factors : Infinity,
  );
  return Math.max(plan.substeps, Math.floor((most * plan.substeps) / steps));
}

/** The substeps at which the bias is small enough, or the most that are allowed. */
async function refine(pilot: BiasPilot, from: number, most: number, hasTarget: boolean): Promise<number> {
  let substeps = from;
  for (let bias = await pilot.estimate(substeps); bias && substeps < most; bias = await pilot.estimate(substeps)) {
    const excess = excessOf(bias, hasTarget);
    if (excess === 1) break;
    // A low order often means only that the steps are still too long to see the contract, so it is not followed far.
    substeps = Math.min(most, substeps * Math.ceil(clamp(excess ** (1 / bias.order), 2, bias.order < 0.8 ? 8 : 64)));
  }
  return substeps;
}

/** The cheapest count of levels for these substeps, which it may round up, and the work that it should take. */
async function cheapestLevels(
  start: Plan,
  substeps: number,
  most: number,
  { variance, error = NaN }: Outlook,
  context: Context,
): Promise<{ substeps: number; multilevel: number; work: number }> {
  const workAt = (own: number): number => (workOf(start) * own) / start.substeps;
  const single = { substeps, multilevel: 1, work: workToReach([{ variance, work: workAt(substeps) }], error) };
  const coarsest = Math.max(1, start.substeps / LEVEL_RATIO);
  const depth = Math.min(MOST_LEVELS - 1, Math.floor(Math.log(substeps / coarsest) / Math.log(LEVEL_RATIO) + 1e-9));
  const unit = LEVEL_RATIO ** depth;
  const finest = unit * Math.min(Math.ceil(substeps / unit), Math.floor(most / unit));
  // A run that is over in a moment gains nothing from more pilots.
  if (depth < 1 || finest === 0 || !(single.work > MOST_WORK / 20)) return single;
  const corrections = await correctionsUpTo(planOf({ ...start.main.spec, substeps: finest }), depth, context);
  const choices = corrections.map((_, from) => {
    const base = { variance, work: workAt(finest / LEVEL_RATIO ** (depth - from)) };
    const work = workToReach([base, ...corrections.slice(from)], error);
    return { substeps: finest, multilevel: depth - from + 1, work };
  });
  const best = choices.reduce((least, choice) => (choice.work < least.work ? choice : least));
  return best.work < MULTILEVEL_GAIN * single.work ? best : single;
}

interface Subject {
  readonly start: Plan;
  readonly outlook: Outlook;
  readonly pilot: BiasPilot;
}

async function choose(
  { start, outlook, pilot }: Subject,
  copies: number,
  context: Context,
): Promise<{ substeps: number; multilevel: number }> {
  const { spec } = start.main;
  const [limit, work] = [mostSubsteps(start, outlook.isRare), outlook.paths * workOf(start) * copies];
  const budget = Math.max(MOST_GROWTH * work, MOST_WORK);
  const affordable = Math.min(limit, Math.floor((start.substeps * budget) / work));
  const hasTarget = spec.targetError !== undefined;
  const { multilevel } = spec;
  if (multilevel !== undefined || copies > 1 || outlook.isRare || !canBeMultilevel(spec)) {
    const unit = LEVEL_RATIO ** ((multilevel ?? 1) - 1);
    const substeps = await refine(pilot, start.substeps, unit > 1 ? limit : affordable, hasTarget);
    return { substeps: unit * Math.ceil(substeps / unit), multilevel: multilevel ?? 1 };
  }
  // Several levels may afford substeps that one cannot.
  for (let substeps = await refine(pilot, start.substeps, limit, hasTarget); ;) {
    const choice = await cheapestLevels(start, substeps, limit, outlook, context);
    if (substeps <= affordable || choice.work <= budget) return choice;
    substeps = Math.max(affordable, Math.floor(substeps / 2));
  }
}

/**
 * What the pilot values. Early exercise depends on the law at every date, and the payoff at the horizon may even be zero,
 * so the best of the dates in hindsight stands in for it.
 */
function pilotSpec({ exercise, ...spec }: SimulateSpec): SimulateSpec {
  if (!exercise) return spec;
  const payoff = `maximumOnDates(if(t > 0, (${spec.payoff}) * exp(${spec.rate} * (T - t)), 0))`;
  return { ...spec, payoff, varianceReduction: "auto" };
}

/** A sweep's bias is judged at its two ends as well as at the spec's own value. */
export async function settleSteps(plan: Plan, paths: number, context: Context): Promise<Stepping> {
  const { spec } = plan.main;
  if (hasNoBias(plan)) return { plan, atEnds: [], variance: NaN };
  const first = Math.min(plan.substeps, planOf({ ...spec, substeps: undefined }).substeps);
  const subjects: Subject[] = [];
  for (const own of [plan.main, ...plan.swept.filter((_, i) => i === 0 || i === plan.swept.length - 1)]) {
    const start = planOf({ ...pilotSpec(own.spec), sweep: undefined, substeps: first });
    const outlook = await lookAhead(start, paths, context);
    subjects.push({ start, outlook, pilot: new BiasPilot(start, outlook, context) });
  }
  let { substeps, multilevel = 1 } = { ...spec, substeps: plan.substeps };
  for (const subject of spec.substeps === undefined ? subjects : []) {
    const chosen = await choose(subject, Math.max(1, plan.swept.length / 2, subjects.length), context);
    [substeps, multilevel] = [Math.max(substeps, chosen.substeps), chosen.multilevel];
  }
  const biases = [];
  for (const { pilot } of subjects) biases.push(await pilot.report(substeps));
  const [[{ start, outlook }], [bias, ...atEnds]] = [subjects, biases];
  // The same plan keeps the variance reduction that has just been chosen for it.
  const isUnchanged = substeps === first && multilevel === 1 && !spec.sweep && !spec.exercise;
  const settled = isUnchanged ? start : planOf({ ...spec, substeps, ...(multilevel > 1 && { multilevel }) });
  return { plan: settled, bias, atEnds, variance: outlook.variance };
}
