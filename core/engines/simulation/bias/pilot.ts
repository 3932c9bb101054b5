// Decides which ladders to run for a contract's bias at given substeps, and how precise they must be.
import type { Context } from "../../../base/context.ts";
import { BLOCK } from "../../../numerics/kernel/kernel.ts";
import { standardError } from "../../../numerics/math/moments.ts";
import { clamp } from "../../../numerics/math/statistics.ts";
import { isWeightedRun } from "../reduction/reduction-plan.ts";
import { planOf, type Plan } from "../run/plan.ts";
import { decisionFor } from "../reduction/reduce.ts";
import { runReduced } from "../reduction/run.ts";
import type { SimulateSpec } from "../options/spec.ts";
import { runLadder } from "./ladder.ts";
import { confirmBias, screenBias, type StepBias, type Outlook } from "./measure.ts";

const TRIAL_PATHS: number = 16_384;
/** The share of the error to which the pilot measures the bias, and to which refinement brings it. */
export const SHARE: number = 0.35;
/** The same with a target error, which must cover the bias too. */
export const TARGET_SHARE: number = 0.25;

export function isSignificant({ value, stdError }: StepBias): boolean {
  return Math.abs(value) > 2 * stdError;
}

/** A short run of the variance reduction, which says how small the error will be. */
export async function lookAhead(plan: Plan, paths: number, context: Context): Promise<Outlook> {
  const { spec } = plan.main;
  const { targetError } = spec;
  const count = Math.min(paths, TRIAL_PATHS);
  const { reductionPlan, reason } = decisionFor(plan, paths);
  const message = "Measuring the variance";
  const quiet = { ...context, progress: (): void => context.progress({ fraction: 0, message }) };
  let variance = NaN;
  if (reason === undefined) {
    const layout = { ...reductionPlan.layout, group: Math.min(reductionPlan.layout.group, BLOCK) };
    const input = {
      spec: { ...spec, targetError: undefined },
      reductionPlan: { ...reductionPlan, layout },
      paths: count,
    };
    variance = count * ((await runReduced(plan, input, quiet)).estimates[0].stdError ?? NaN) ** 2;
  } else if (targetError !== undefined) {
    const ladder = { spec, rungs: [{ parts: 1 }], stream: 2 };
    const { finest } = await runLadder(ladder, { most: count, message }, quiet);
    variance = finest.count * standardError(finest) ** 2;
  }
  const reached = Math.sqrt(variance / paths);
  return {
    variance,
    paths: targetError === undefined ? paths : clamp(variance / targetError ** 2 || 0, count, paths),
    error: targetError === undefined ? reached || undefined : Math.max(targetError, reached || 0),
    precision: targetError === undefined ? SHARE : TARGET_SHARE,
    isRare: reason === undefined && isWeightedRun(reductionPlan),
  };
}

/** The bias of one contract at any substeps. Each answer depends on the substeps alone, so a result can be replayed. */
export class BiasPilot {
  readonly #spec: SimulateSpec;
  readonly #outlook: Outlook;
  readonly #context: Context;
  readonly #first: number;
  readonly #screened: Map<number, Promise<StepBias | undefined>> = new Map();

  constructor({ main: { spec }, substeps }: Plan, outlook: Outlook, context: Context) {
    [this.#spec, this.#first, this.#outlook, this.#context] = [spec, substeps, outlook, context];
  }

  #planAt(substeps: number): Plan {
    return planOf({ ...this.#spec, substeps });
  }

  #screen(substeps: number): Promise<StepBias | undefined> {
    const bias = this.#screened.get(substeps) ?? screenBias(this.#planAt(substeps), this.#outlook, this.#context);
    this.#screened.set(substeps, bias);
    return bias;
  }

  /** What is seen on the first steps is carried to finer ones by its order, unless those say otherwise. */
  async estimate(substeps: number): Promise<StepBias | undefined> {
    const first = await this.#screen(this.#first);
    if (!first || substeps === this.#first) return first;
    const shrink = (this.#first / substeps) ** first.order;
    const carried = { ...first, value: shrink * first.value, stdError: shrink * first.stdError };
    if (!isSignificant(first) && Number.isFinite(first.stdError)) return carried;
    const own = await this.#screen(substeps);
    if (!own) return carried;
    const disagrees = Math.abs(own.value - carried.value) > 2.5 * own.stdError;
    return disagrees || !(carried.stdError < own.stdError) ? own : carried;
  }

  /** A bias that matters is measured again on finer steps, and so is any that the spec asks for. */
  async report(substeps: number): Promise<StepBias | undefined> {
    const plan = this.#planAt(substeps);
    const full = this.#spec.biasCheck && (await confirmBias(plan, { ...this.#outlook, precision: 0 }, this.#context));
    const estimate = await this.estimate(substeps);
    if (full && !(estimate && estimate.stdError < full.stdError && !isSignificant(full))) return full;
    if (!estimate) return undefined;
    const doubt = Math.abs(estimate.value) + estimate.stdError;
    if (doubt < estimate.error || (!isSignificant(estimate) && estimate.stdError < estimate.error)) return estimate;
    const finer = await confirmBias(plan, this.#outlook, this.#context);
    return finer && !(finer.stdError > Math.max(estimate.stdError, doubt / 3)) ? finer : estimate;
  }
}
