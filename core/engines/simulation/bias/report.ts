// What a measured bias does to the target, the interval and the verdict.
import { checkOf, type Check, type Estimate } from "../../../base/result.ts";
import { normalEstimate } from "../../../numerics/math/interval.ts";
import { criticalValue } from "../../../numerics/math/normal.ts";
import { countOf, formatNumber } from "../../../base/text.ts";
import type { Plan } from "../run/plan.ts";
import type { StepBias } from "./measure.ts";
import { isSignificant } from "./pilot.ts";
import { hasNoBias, type Stepping } from "./refine.ts";

const MEANING: string = "Bias from the step size";
/** A bias that takes more than this share of the target leaves it out of reach. */
const MOST_OF_TARGET: number = 0.8;
/** A bias is unknown when the pilot's own standard error is this many times the estimate's. */
const BLIND: number = 1.5;

/** The root mean square that the bias adds to the error. */
export function sizeOf(bias: StepBias | undefined): number {
  return bias ? Math.hypot(bias.value, bias.stdError) : 0;
}

/** The standard error at which noise and bias together meet the target. */
export function noiseTarget(targetError: number, bias: StepBias | undefined): number {
  const share = sizeOf(bias) / targetError;
  return share < 1 ? targetError * Math.sqrt(1 - Math.min(share, MOST_OF_TARGET) ** 2) : targetError;
}

export function biasEstimate(bias: StepBias | undefined, plan: Plan): Estimate | undefined {
  const { biasCheck, level } = plan.main.spec;
  if (bias) return { ...normalEstimate(bias.value, bias.stdError, level, "half-step"), meaning: MEANING };
  const none = { value: 0, stdError: 0, low: 0, high: 0, method: "exact", meaning: MEANING };
  return biasCheck && hasNoBias(plan) ? none : undefined;
}

function isOver(bias: StepBias, error: number): boolean {
  return isSignificant(bias) && Math.abs(bias.value) > error;
}

/** An interval that also holds the estimate less its bias, wherever that bias is seen or cannot be ruled out. */
export function widened(price: Estimate, bias: StepBias | undefined, level: number): Estimate {
  const { value, stdError, low, high } = price;
  if (!bias || stdError === null || low === null || high === null || !Number.isFinite(sizeOf(bias))) return price;
  if (!isOver(bias, stdError / 2) && bias.stdError <= BLIND * stdError) return price;
  const doubt = criticalValue(level) * bias.stdError;
  return {
    ...price,
    low: value - Math.max(bias.value, 0) - Math.hypot(value - low, doubt),
    high: value - Math.min(bias.value, 0) + Math.hypot(high - value, doubt),
  };
}

/** `isFixed` says that the spec gave the substeps. */
export function biasCheck(
  price: Estimate,
  bias: StepBias | undefined,
  plan: Plan,
  isFixed: boolean,
  widening: string = " The interval is widened to allow for it.",
): Check {
  const check = (passed: boolean, message: string): Check =>
    checkOf("discretisation-bias", "Bias of the step", passed, message);
  if (hasNoBias(plan)) return check(true, "The steps have the model's own law, so their size causes no bias.");
  const steps = countOf(plan.spans * plan.substeps, "step");
  if (!bias || !Number.isFinite(sizeOf(bias)))
    return check(false, `The bias on ${steps} could not be measured. Compare the answer with one on other substeps.`);
  const { targetError } = plan.main.spec;
  const error = Math.max(price.stdError ?? 0, (targetError ?? 0) / 2, price.stdError ? 0 : bias.error);
  const [size, noise] = [`${formatNumber(bias.value, 2)} ± ${formatNumber(bias.stdError, 2)}`, formatNumber(error, 2)];
  const found = `On ${steps}, a coupled pilot of ${formatNumber(bias.paths)} paths puts the bias at ${size}`;
  const wanted = Math.ceil(plan.substeps * Math.max(2, ((2 * sizeOf(bias)) / error) ** (1 / bias.order)));
  const needed = formatNumber(Number(wanted.toPrecision(2)));
  const remedy = isFixed
    ? `Leave the substeps out, or use about ${needed}.`
    : `Removing it would take about ${needed} substeps, which costs too much by default: give them, or extrapolate.`;
  if (isOver(bias, error)) return check(false, `${found}, over the standard error of ${noise}.${widening} ${remedy}`);
  const rough = `${found}, which is too rough to rule out one over the standard error of ${noise}.`;
  if (bias.stdError > BLIND * error) return check(false, `${rough}${widening} ${remedy}`);
  return check(true, `${found}, against a standard error of ${noise}.`);
}

/** `ends` are the estimates at the first and the last point of the sweep. */
export function sweepBiasChecks(ends: readonly Estimate[], { plan, atEnds }: Stepping, isFixed: boolean): Check[] {
  const { parameter, from, to } = plan.main.spec.sweep ?? {};
  const checks = atEnds.map((bias, i): Check => {
    const { passed, message } = biasCheck(ends[i], bias, plan, isFixed, "");
    const place = `Where ${parameter} is ${formatNumber(i === 0 ? from : to)}`;
    return checkOf("sweep-bias", "Bias in the sweep", passed, `${place}: ${message}`);
  });
  const failed = checks.filter(({ passed }) => !passed);
  return (failed.length > 0 ? failed : checks).slice(-1);
}
