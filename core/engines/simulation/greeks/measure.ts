// Runs one Greek: tries its method against differences, shrinks its bump, and repeats it with the steps halved.
import type { Context } from "../../../base/context.ts";
import { refuse } from "../../../base/errors.ts";
import { standardError, type Moments } from "../../../numerics/math/moments.ts";
import { clamp } from "../../../numerics/math/statistics.ts";
import { countOf } from "../../../base/text.ts";
import { normalsPerPath } from "../reduction/estimator.ts";
import { MOST_CALIBRATED_STEPS } from "../../../models/surface/dynamics.ts";
import type { Plan } from "../run/plan.ts";
import type { SimulateSpec } from "../options/spec.ts";
import type { GreekEstimator } from "./estimator.ts";
import { bumpShare, isFiniteDifference, isWeighted, methodFor, reachOf } from "./method.ts";
import type { Greek } from "./names.ts";
import { scaleOf, type Scale } from "./scale.ts";
import { mayHideJump, smoothnessOf } from "../smoothing/smoothness.ts";
import type { GreekMethod } from "../options/greeks.ts";
import { acrossKink, fitStencil, planOver } from "./stencil.ts";
import { mergeSamples, noSamples, runGreek, type RangedMoments, type GreekMoments } from "./task.ts";

export interface Figure {
  readonly value: number;
  readonly error: number;
}

/** A figure that a check found, and whether it is within what the Greek's error allows. */
export interface Diagnostic extends Figure {
  readonly holds: boolean;
}

/** In the units of the parameter itself, before the Greek's own factor. */
export interface Measured extends Figure {
  readonly greek: Greek;
  readonly method: GreekMethod;
  readonly side: number;
  readonly paths: number;
  /** Why it is zero on every path, if it is: it must be, or no path came near what would move it. */
  readonly zero?: "identity" | "unseen";
  /** The share of the variance that comes from one path. */
  readonly dominance: number;
  readonly bumpBias?: Diagnostic;
  readonly stepBias?: Diagnostic;
  /** The same Greek by finite differences, on a pilot. */
  readonly differenced?: Diagnostic;
  /** The same Greek from the other side of the kink that the parameter sits on. */
  readonly otherSide?: Diagnostic;
}

interface Job {
  readonly spec: SimulateSpec;
  readonly greek: Greek;
  readonly scale: Scale;
  readonly width: number;
  readonly paths: number;
  readonly context: Context;
}

/** The shares of the paths in the stages of a decreasing step. */
const STAGES: readonly number[] = [1 / 8, 1 / 8, 1 / 4, 1 / 2];
/** Each stage and each pilot has its own seed, this far from the last. */
const SEEDS: number = 2 ** 32;
const PILOT_SHARE: number = 1 / 8;
const FEWEST_PILOT_PATHS: number = 4096;
const MOST_SHRINKS: number = 6;
/** A bias counts once it exceeds the Greek's error by this many of its own errors. */
const BIAS_ERRORS: number = 3;
/** Two estimates disagree when they are this many errors apart. */
const DISAGREEMENT: number = 4;
/** Differences replace a method that has this many times their variance. */
const WORSE_VARIANCE: number = 2;
/** The halved steps keep a column of normals for each dimension. */
const MOST_HALVED_DIMENSIONS: number = 2 ** 14;

function figureOf(moments: Moments): Figure {
  return { value: moments.mean, error: standardError(moments) };
}

function dominanceOf({ mean, squares, least, greatest }: RangedMoments): number {
  return squares > 0 ? Math.max(greatest - mean, mean - least) ** 2 / squares : 0;
}

/** The most that rounding is likely to add to a path's Greek. */
function roundingOf({ spec, scale }: Job, { magnitude }: GreekMoments): number {
  return 4 * Number.EPSILON * magnitude.mean * scale.cancellation * Math.sqrt(spec.steps * (spec.substeps ?? 1));
}

function errorOf(job: Job, samples: GreekMoments): number {
  return Math.hypot(standardError(samples.greek), roundingOf(job, samples));
}

function zeroOf(job: Job, { main }: Plan, method: GreekMethod, samples: GreekMoments): Measured["zero"] {
  const [{ mean, squares, count }, { isRandom, movesSwitch }] = [samples.greek, job.scale];
  const isFlat = samples.value.squares === 0;
  // Where every path pays the same, a weight gives only noise, unless the discount moves.
  const isOnlyWeight = isFlat && isWeighted(method) && job.greek.parameter !== "rate";
  if (!isOnlyWeight && Math.hypot(mean, Math.sqrt(squares / count)) > 10 * roundingOf(job, samples)) return undefined;
  return main.contract.payoff.kind === "number" || !isRandom || !(movesSwitch || isFlat) ? "identity" : "unseen";
}

/** Extrapolation leaves about the square of a relative bias, so one of a millionth is harmless under any error. */
function bumpBiasOf(job: Job, samples: GreekMoments): Diagnostic {
  const noise = standardError(samples.greek) * Math.sqrt(samples.greek.count / job.paths);
  const allowed = Math.max(noise, roundingOf(job, samples), 1e-6 * Math.abs(samples.greek.mean));
  const { value, error } = figureOf(samples.bumpBias);
  return { value, error, holds: !(Math.abs(value) > allowed + BIAS_ERRORS * error) };
}

function estimatorOf({ spec, greek, scale, width }: Job, method: GreekMethod, share: number): GreekEstimator {
  const [{ parameter, order }, isDoubled] = [greek, isFiniteDifference(method)];
  return {
    method,
    width,
    stencil: fitStencil(spec, { parameter, order, bump: share * scale.size, side: 0, isDoubled }),
  };
}

function pilotOf({ spec, paths }: Job, pilot: number): { spec: SimulateSpec; paths: number } {
  return {
    spec: { ...spec, seed: spec.seed + (STAGES.length + pilot) * SEEDS },
    paths: Math.min(paths, Math.max(FEWEST_PILOT_PATHS, Math.round(PILOT_SHARE * paths))),
  };
}

/** A jump that the formula hides shows as a gap between the two, or as far more noise along the path. */
async function crossCheck(
  job: Job,
  estimator: GreekEstimator,
  rival: GreekEstimator,
): Promise<Diagnostic & { isWorse: boolean }> {
  const samples = await runGreek({ ...pilotOf(job, 0), estimator, rival }, job.context);
  const { greek, excess, rival: other, paths } = samples;
  // A difference that is still biased only sends the Greek to the differences, which then shrink their bump.
  const allowed = DISAGREEMENT * standardError(excess) + 10 * roundingOf(job, samples) + 1e-4 * Math.abs(other.mean);
  const isMissed = greek.squares === 0 && greek.mean === 0 && other.squares > 0 && other.mean ** 2 > 0;
  const isNoisier = greek.squares > WORSE_VARIANCE * other.squares && dominanceOf(other) < 0.05 && other.squares > 0;
  const holds = !(Math.abs(excess.mean) > allowed);
  return { ...figureOf(other), holds, isWorse: !holds || isMissed || greek.count < paths || isNoisier };
}

/** Stops early, with fewer paths, once the bump is plainly too large or a path fails. */
async function runStages(job: Job, last: GreekEstimator, mayStop: boolean): Promise<GreekMoments & { paths: number }> {
  const stages = last.method === "decreasing-differences" ? STAGES : [1];
  const isFutile = (sofar: GreekMoments, done: number): boolean =>
    sofar.greek.count < done || (stages.length === 1 && done >= FEWEST_PILOT_PATHS && !bumpBiasOf(job, sofar).holds);
  let [samples, paths] = [noSamples, 0];
  for (const [stage, share] of stages.entries()) {
    const count = Math.max(2, Math.round(share * job.paths));
    const bump = last.stencil.bump * Math.max(1, job.paths / (paths + count)) ** (1 / 7);
    const estimator =
      bump === last.stencil.bump ? last : { ...last, stencil: fitStencil(job.spec, { ...last.stencil, bump }) };
    const input = { spec: { ...job.spec, seed: job.spec.seed + stage * SEEDS }, paths: count, estimator };
    const own = await runGreek(input, job.context, mayStop ? isFutile : undefined);
    [samples, paths] = [mergeSamples(samples, own), paths + own.paths];
  }
  return { ...samples, paths };
}

/** Shrinks a finite bump until its bias is under the error, or it has been tried often enough. */
async function converge(
  job: Job,
  first: GreekEstimator,
): Promise<{ estimator: GreekEstimator; samples: GreekMoments; lost: number }> {
  for (let estimator = first, shrinks = 0; ; shrinks++) {
    const mayShrink = first.stencil.isDoubled && shrinks < MOST_SHRINKS;
    const samples = await runStages(job, estimator, mayShrink);
    const [lost, bias] = [samples.paths - samples.greek.count, bumpBiasOf(job, samples)];
    if (!mayShrink || (lost === 0 && bias.holds)) return { estimator, samples, lost };
    const error = standardError(samples.greek) * Math.sqrt(samples.paths / job.paths);
    const factor = lost > 0 ? 0.1 : clamp(Math.sqrt((0.7 * error) / Math.abs(bias.value)), 0.1, 0.6);
    estimator = {
      ...first,
      stencil: fitStencil(job.spec, { ...first.stencil, bump: factor * estimator.stencil.bump }),
    };
  }
}

/** Halving the step removes half of a first-order bias, three quarters of a second-order one, and less of a slower one. */
async function stepBiasOf(job: Job, estimator: GreekEstimator, allowed: number): Promise<Diagnostic | undefined> {
  const plan = planOver(job.spec, estimator.stencil);
  const { spec, system } = plan.main;
  const isAtLimit =
    system.calibration && 2 * spec.steps * plan.substeps * (spec.extrapolate ? 2 : 1) > MOST_CALIBRATED_STEPS;
  if (plan.unbiased || isAtLimit || 2 * normalsPerPath(plan) > MOST_HALVED_DIMENSIONS) return undefined;
  // The wider difference alone is cheaper and less noisy, and its own bias is the same on both steps.
  const { bump, isDoubled } = estimator.stencil;
  const wide = { ...estimator, stencil: { ...estimator.stencil, bump: (isDoubled ? 2 : 1) * bump, isDoubled: false } };
  const factor = spec.extrapolate ? 4 / 3 : 2;
  const measuredOn = async (pilot: ReturnType<typeof pilotOf>): Promise<Figure> => {
    const { excess } = await runGreek({ ...pilot, estimator: wide, rival: "halved" }, job.context);
    return { value: factor * excess.mean, error: factor * standardError(excess) };
  };
  const first = await measuredOn(pilotOf(job, 1));
  // A bias that the pilot can neither show nor dismiss is measured afresh on all the paths.
  const [size, isBlurred] = [Math.abs(first.value), first.error > allowed / BIAS_ERRORS];
  const isSuspect =
    isBlurred && size > Math.max(allowed, first.error) && size < allowed + 2 * BIAS_ERRORS * first.error;
  const { value, error } = isSuspect ? await measuredOn({ ...pilotOf(job, 4), paths: job.paths }) : first;
  return { value, error, holds: !(Math.abs(value) > Math.max(allowed, BIAS_ERRORS * error)) };
}

/** By differences, since the other side may have a barrier that this side has not. */
async function otherSideOf(job: Job, differences: GreekEstimator, own: Figure): Promise<Diagnostic | undefined> {
  const stencil = acrossKink(job.spec, differences.stencil);
  if (!stencil) return undefined;
  const { spec } = pilotOf(job, 2);
  const samples = await runGreek({ spec, paths: job.paths, estimator: { ...differences, stencil } }, job.context);
  const [value, error] = [samples.greek.mean, errorOf(job, samples)];
  return { value, error, holds: !(Math.abs(value - own.value) > DISAGREEMENT * Math.hypot(error, own.error)) };
}

/** `spec` has its substeps settled, and no sweep. */
export async function measureGreek(
  spec: SimulateSpec,
  greek: Greek,
  paths: number,
  context: Context,
): Promise<Measured> {
  const scale = scaleOf({ ...spec, seed: spec.seed + (STAGES.length + 3) * SEEDS }, greek.parameter);
  const { parameter, order } = greek;
  const plan = planOver(
    spec,
    fitStencil(spec, { parameter, order, bump: 1e-4 * scale.size, side: 0, isDoubled: false }),
  );
  const job: Job = { spec, greek, scale, width: reachOf(plan) / 4, paths, context };
  const jumps = smoothnessOf(plan.main) === "jumping" || mayHideJump(plan.main);
  const by = (method: GreekMethod, overJump: boolean = jumps): GreekEstimator =>
    estimatorOf(job, method, bumpShare(method, order, overJump, paths));
  const [isAuto, chosen] = [spec.greekMethod === "auto", by(methodFor(plan, greek))];
  const isTried = isAuto ? !chosen.stencil.isDoubled : chosen.method === "pathwise";
  // A slope along the path is tried against a bump wide enough for many paths to cross a hidden jump.
  const isRough = jumps || chosen.method === "pathwise";
  const differenced = isTried ? await crossCheck(job, chosen, by("differences", isRough)) : undefined;
  const isDropped = isAuto && differenced?.isWorse;
  let run = await converge(job, isDropped ? by("differences", true) : chosen);
  if (run.lost > 0 && isAuto && !run.estimator.stencil.isDoubled) run = await converge(job, by("differences", true));
  const { estimator, samples, lost } = run;
  const { method, stencil } = estimator;
  if (lost > 0) {
    const remedy = stencil.isDoubled ? "Check the payoff's roots and logarithms, or use" : 'Use "differences", or';
    const message = `${countOf(lost, "path")} gave no finite ${greek.name} by the method "${method}", as happens when a path explodes or its volatility reaches zero. ${remedy} more substeps.`;
    refuse("greekMethod", message, "exploded");
  }
  const zero = zeroOf(job, plan, method, samples);
  const own = zero ? { value: 0, error: 0 } : { value: samples.greek.mean, error: errorOf(job, samples) };
  const isExact = standardError(samples.greek) <= roundingOf(job, samples);
  const allowed = Math.max(own.error, 1e-6 * Math.abs(own.value));
  return {
    ...own,
    greek,
    method,
    side: stencil.side,
    paths,
    zero,
    dominance: zero || isExact ? 0 : dominanceOf(samples.greek),
    bumpBias: stencil.isDoubled && !zero ? bumpBiasOf(job, samples) : undefined,
    stepBias: zero ? undefined : await stepBiasOf(job, estimator, allowed),
    differenced: method === chosen.method ? differenced : undefined,
    otherSide:
      stencil.side === 0 ? undefined : await otherSideOf(job, stencil.isDoubled ? estimator : by("differences"), own),
  };
}
