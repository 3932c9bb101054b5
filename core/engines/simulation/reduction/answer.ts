// The mean of the discounted payoff, from plain paths or under variance reduction.
import type { Context, Progress } from "../../../base/context.ts";
import type { Check, Estimate } from "../../../base/result.ts";
import { normalEstimate } from "../../../numerics/math/interval.ts";
import { refuse } from "../../../base/errors.ts";
import { standardError, type Moments } from "../../../numerics/math/moments.ts";
import { formatNumber } from "../../../base/text.ts";
import { infiniteMeanOf } from "../run/infinite-mean.ts";
import { OUTPUT, SAMPLE_SIZE } from "../run/blocks.ts";
import { planOf, type Plan } from "../run/plan.ts";
import { agreementCheck, controlCheck, plainSkewCheck, reducedSkewCheck, regionCheck, weightCheck } from "./checks.ts";
import { chooseReduction } from "./choose.ts";
import { Estimator } from "./estimator.ts";
import type { ReductionPlan } from "./reduction-plan.ts";
import { decisionFor, describeReduction, FEWEST_FOR_AUTO, varianceRatio } from "./reduce.ts";
import { runReduced, type Reduced } from "./run.ts";
import { runPaths, type Tally } from "../run/run.ts";
import { discountOf } from "../system/system.ts";

export function estimateFrom(moments: Moments, level: number): Estimate {
  return normalEstimate(moments.mean, standardError(moments), level, "monte-carlo");
}

function requireSurvivors(plan: Plan, { paths, moments: [main] }: Tally): void {
  const lost = paths - main.count;
  if (main.count >= 2 && lost <= paths / 2 && Number.isFinite(main.squares)) return;
  const cause =
    lost === 0
      ? "The payoffs are too large to average"
      : `${formatNumber(lost)} of ${formatNumber(paths)} paths exploded or gave no finite payoff`;
  const remedy =
    "Check the payoff's roots, logarithms and divisions, and the model's parameters, or use more substeps.";
  refuse("payoff", `${cause}, so there is no estimate. ${infiniteMeanOf(plan.main) ?? remedy}`, "exploded");
}

export interface Answer extends Reduced {
  /** The plain paths, which alone give the payoff's law. */
  readonly tally: Tally;
  readonly reductionPlan?: ReductionPlan;
  readonly varianceRatio?: number;
  readonly description: string;
  readonly checks?: readonly Check[];
}

/** The context of a run that follows the estimate, and must not be shown as the estimate so far. */
function afterwards(context: Context, purpose: string): Context {
  const progress = ({ message }: Progress): void => context.progress({ fraction: 1, message: `${message} ${purpose}` });
  return { ...context, progress };
}

/** Values a typed control's formula as a payoff of its own, with the methods that suit it. */
async function typedControlCheck(
  plan: Plan,
  reductionPlan: ReductionPlan,
  run: Reduced,
  context: Context,
): Promise<Check[]> {
  const { spec, system } = plan.main;
  if (!spec.control || !reductionPlan.methods.includes("control-typed")) return [];
  const own = planOf({
    ...spec,
    payoff: spec.control.formula,
    substeps: plan.substeps,
    control: undefined,
    barrier: undefined,
    sweep: undefined,
    targetError: undefined,
  });
  const paths = Math.max(run.paths, FEWEST_FOR_AUTO);
  const input = { spec: own.main.spec, reductionPlan: chooseReduction(own, paths), paths };
  const [{ value, stdError }] = (await runReduced(own, input, afterwards(context, "for the control"))).estimates;
  const discount = discountOf(system, spec);
  const measured = normalEstimate(value / discount, (stdError ?? NaN) / discount, spec.level, "monte-carlo");
  const leverage =
    reductionPlan.coefficients[new Estimator(plan, reductionPlan.methods).controlNames.indexOf("control-typed")];
  return [controlCheck(spec.control.mean, measured, leverage, run.estimates[0])];
}

/** Under variance reduction, only as many plain paths are run as the histogram holds. */
export async function answerOf(plan: Plan, paths: number, context: Context): Promise<Answer> {
  const { spec } = plan.main;
  const { reductionPlan, reason } = decisionFor(plan, paths);
  if (reason !== undefined) {
    const tally = await runPaths(plan, { spec, paths }, context);
    requireSurvivors(plan, tally);
    const estimates = [tally.moments[OUTPUT.estimate], ...tally.moments.slice(OUTPUT.sweep)].map((own) =>
      estimateFrom(own, spec.level),
    );
    // The search would cost more than a short run, and paths that never vary have a warning of their own.
    const isSearched = tally.paths >= FEWEST_FOR_AUTO && estimates[0].stdError !== 0;
    const regions = isSearched ? regionCheck(plan, reductionPlan, { ...tally, estimates }) : [];
    const checks = [...plainSkewCheck(plan, tally), ...regions];
    return { ...tally, tally, estimates, description: reason, checks };
  }
  const run = await runReduced(plan, { spec, reductionPlan, paths }, context);
  const plain = { spec: { ...spec, targetError: undefined }, paths: Math.min(run.paths, SAMPLE_SIZE) };
  const tally = await runPaths(plan, plain, afterwards(context, "for the histogram"));
  const { squares, count } = tally.moments[OUTPUT.estimate];
  const ratio = varianceRatio(run, squares / (count - 1));
  const checks = [
    agreementCheck(reductionPlan, run, tally),
    ...reducedSkewCheck(plan, reductionPlan, run),
    ...weightCheck(plan, reductionPlan, run),
    ...regionCheck(plan, reductionPlan, run),
    ...(await typedControlCheck(plan, reductionPlan, run, context)),
  ];
  const description = describeReduction(plan, reductionPlan, ratio);
  return { ...run, tally, reductionPlan, varianceRatio: ratio, description, checks };
}
