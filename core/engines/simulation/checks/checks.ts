// Reasons to distrust a simulation's answer.
import { warningsFrom, type Check, type Estimate, type Warning } from "../../../base/result.ts";
import { momentsOf } from "../../../numerics/math/moments.ts";
import { normalCdf } from "../../../numerics/math/normal.ts";
import { countOf, formatNumber, formatPercent } from "../../../base/text.ts";
import { OUTPUT } from "../run/blocks.ts";
import type { ClosedForm } from "../run/closed-forms.ts";
import { pathCallsIn } from "../contracts/contract.ts";
import type { Variant } from "../run/plan.ts";
import type { ReductionPlan } from "../reduction/reduction-plan.ts";
import type { Tally } from "../run/run.ts";

/**
 * `tally` is of the plain paths, and `answer` of those behind the estimate, which are the same unless it has a reduction
 * plan. `drift` is the root mean square gain over the second half of the horizon, where it was measured.
 */
export function pathWarnings(
  { spec, contract }: Variant,
  { paths, moments, payoffs }: Tally,
  answer: { stdError: number; bias: number; isExact: boolean; paths: number; reductionPlan?: ReductionPlan },
  drift: number = 0,
): Warning[] {
  const { stdError, bias, isExact, reductionPlan } = answer;
  const lost = paths - Math.min(...moments.map(({ count }) => count));
  const { mean, squares } = momentsOf(payoffs);
  const dominance = payoffs.reduce((most, payoff) => Math.max(most, (payoff - mean) ** 2), 0) / squares;
  const unfinished = moments[OUTPUT.unfinished].mean;
  const { targetError = Infinity } = spec;
  const seesPath = pathCallsIn(contract.payoff).length > 0 || spec.exercise !== undefined;
  return warningsFrom({
    "not-a-martingale":
      drift > 0.001 &&
      seesPath &&
      `g(t, X) is not a martingale: over the second half of the horizon it drifts by about ${formatPercent(drift, 2)}, up or down with its level. That biases this path-dependent price; Dupire's and Bass's dynamics have no such drift.`,
    "exploded-paths":
      lost > 0 &&
      `${countOf(lost, "path")} of ${formatNumber(paths)} exploded or gave no finite payoff. The estimate is the mean of the rest, so it is biased. Use more substeps, and check the payoff's roots and logarithms.`,
    "no-variation":
      stdError === 0 &&
      !isExact &&
      `Every path paid ${formatNumber(mean)}, so there is no error bar. If the payoff is rare, its value has been missed: use more paths.`,
    "heavy-tail":
      payoffs.length >= 1000 &&
      dominance > 0.1 &&
      stdError > 0 &&
      !reductionPlan?.layout.shift &&
      `One path makes ${formatPercent(dominance, 2)} of the variance of the first ${formatNumber(payoffs.length)}, so the error bar may be too small. The payoff is rare or heavy-tailed: use more paths.`,
    "one-sided-shift":
      reductionPlan?.isOneSided &&
      'The shift turns away from paths that matter, as for a payoff on both sides, so the error bar is too small. Use "auto", or value each side alone.',
    "not-reached":
      unfinished > 0.001 &&
      `${formatPercent(unfinished)} of paths did not reach the level, and their time counts as the horizon, which changes what they pay. For a mean time, lengthen the horizon; to test for a touch, write "< T".`,
    "target-not-reached":
      Math.hypot(stdError, bias) > targetError * (1 + 1e-9) &&
      (stdError <= targetError
        ? `The standard error and the step's bias together are ${formatNumber(Math.hypot(stdError, bias), 3)}, above the target of ${formatNumber(targetError)}. Use more substeps or more paths.`
        : `The standard error is ${formatNumber(stdError, 3)}, above the target of ${formatNumber(targetError)}. That needs about ${formatNumber(Math.round(answer.paths * (stdError / targetError) ** 2), 2)} paths: raise "paths".`),
  });
}

/** Rounding in the quadrature is allowed for. */
export function closedFormChecks({ value, stdError, low, high }: Estimate, closed: ClosedForm | undefined): Check[] {
  if (!closed) return [];
  const gap = Math.abs(value - closed.value);
  const passed =
    gap <= 4 * (stdError ?? 0) + 1e-8 * Math.abs(value) ||
    (closed.value >= (low ?? NaN) && closed.value <= (high ?? NaN));
  const known = `the known value, ${formatNumber(closed.value)}, from ${closed.source}`;
  const message = passed
    ? `The estimate agrees with ${known}.`
    : `The estimate is more than four standard errors from ${known}. Use more substeps, or more paths if the payoff is rare.`;
  const pValue = stdError ? 2 * normalCdf(-gap / stdError) : null;
  return [{ name: "far-from-closed-form", title: "Closed form", passed, pValue, message }];
}
