// Variance reduction for one simulation: which methods run, what they gained, and all of them side by side.
import type { Context } from "../../../base/context.ts";
import type { Row } from "../../../base/result.ts";
import { DriftlabError } from "../../../base/errors.ts";
import { countOf, formatNumber, formatPercent, listOf } from "../../../base/text.ts";
import { startOf } from "../contracts/contract.ts";
import { optionLegs } from "../run/closed-forms.ts";
import { weightObstacle } from "../smoothing/likelihood-ratio.ts";
import type { Plan } from "../run/plan.ts";
import { chooseReduction, costOf, plainCovers } from "./choose.ts";
import { dimensionsOf, hasWildTails } from "./estimator.ts";
import { PLAIN, reductionFor, shiftedReduction, type ReductionPlan } from "./reduction-plan.ts";
import { runReduced, type Reduced } from "./run.ts";
import { reductionTitles, type Reduction } from "../options/reduction.ts";

/** A pilot takes about 30,000 paths, and an error bar from groups needs some dozens of them. */
export const FEWEST_FOR_AUTO: number = 10_000;
const COMPARED_PATHS: number = 2 ** 16;

export interface Decision {
  /** It has no methods where plain paths are run. */
  readonly reductionPlan: ReductionPlan;
  /** Why plain paths are run. */
  readonly reason?: string;
}

function decideAfresh(plan: Plan, paths: number): Decision {
  const { varianceReduction: asked, targetError } = plan.main.spec;
  if (asked === "none" || asked.length === 0) return { reductionPlan: PLAIN, reason: "None." };
  const expected = targetError === undefined ? paths : Math.min(paths, COMPARED_PATHS);
  if (asked !== "auto") return { reductionPlan: reductionFor(plan, asked, expected) };
  if (paths < FEWEST_FOR_AUTO)
    return { reductionPlan: PLAIN, reason: `None: under ${formatNumber(FEWEST_FOR_AUTO)} paths do not repay a pilot.` };
  if (hasWildTails(plan))
    return { reductionPlan: PLAIN, reason: "None: a pilot cannot judge this model's tails. Name a method to use it." };
  if (!plan.unbiased && targetError === undefined) {
    const isCovered = plainCovers(plan, paths);
    const reductionPlan = isCovered === false ? shiftedReduction(plan, paths) : undefined;
    const reason =
      "None: a much smaller error bar could hide the bias of the step size. Give a target error, or name the methods.";
    return reductionPlan ? { reductionPlan } : { reductionPlan: { ...PLAIN, isCovered }, reason };
  }
  const reductionPlan = chooseReduction(plan, paths);
  return reductionPlan.methods.length > 0
    ? { reductionPlan }
    : { reductionPlan, reason: "None: a pilot found no method that repays its cost." };
}

const decisions: WeakMap<Plan, { readonly paths: number; readonly decision: Decision }> = new WeakMap();

/** What a run of at most `paths` does. The pilots run once for a plan. */
export function decisionFor(plan: Plan, paths: number): Decision {
  const known = decisions.get(plan);
  if (known?.paths === paths) return known.decision;
  const decision = decideAfresh(plan, paths);
  decisions.set(plan, { paths, decision });
  return decision;
}

/** How many times smaller the variance is than that of as many plain paths. Not finite where those never varied. */
export function varianceRatio({ paths, estimates: [{ stdError }] }: Reduced, plainVariance: number): number {
  return plainVariance > 0 ? plainVariance / (paths * (stdError ?? NaN) ** 2) : NaN;
}

/** Bardou's equation (25): the first step's shift of least entropy, times the price, is σ·delta. It has no error bar. */
export function entropyDelta(plan: Plan, { methods, layout: { shift } }: ReductionPlan, price: number): number {
  const { system, spec, contract } = plan.main;
  const isEntropic = spec.varianceReduction !== "auto" && methods.some((method) => method.startsWith("importance"));
  if (!shift || !isEntropic || system.calibration) return NaN;
  if (weightObstacle({ ...plan, swept: [] }) || optionLegs(contract.payoff).length === 0) return NaN;
  const dt = spec.horizon / dimensionsOf(plan).steps;
  return (price * shift[0]) / (Math.sqrt(dt) * startOf(system.variables[0].diffusion, system));
}

export function describeReduction(plan: Plan, reductionPlan: ReductionPlan, ratio: number): string {
  const { mixture, sequence, group } = reductionPlan.layout;
  const gain = (ratio * costOf(plan, PLAIN)) / costOf(plan, reductionPlan);
  const sentences = [
    `${plan.main.spec.varianceReduction === "auto" ? "A pilot chose " : ""}${listOf(reductionPlan.methods)}.`,
    mixture &&
      `The paths are a mixture of ${countOf(mixture.length - 1, "shift")}, with ${formatPercent(mixture[0].share, 2)} left plain.`,
    Number.isFinite(ratio) &&
      `The variance is ${formatNumber(ratio, 3)} times smaller, and ${formatNumber(gain, 3)} times for equal cost.`,
    sequence && `The error comes from independent randomisations of ${formatNumber(group)} points.`,
  ];
  return sentences.filter(Boolean).join(" ");
}

function reductionNamed(plan: Plan, method: Reduction | "none" | "auto"): ReductionPlan {
  if (method === "none" || (method === "auto" && hasWildTails(plan))) return PLAIN;
  return method === "auto" ? chooseReduction(plan, COMPARED_PATHS) : reductionFor(plan, [method], COMPARED_PATHS);
}

/** Each method alone, and the pilot's choice. Times are from the fixed costs, so a seed gives the same table anywhere. */
export async function compareMethods(plan: Plan, context: Context): Promise<Record<"methods" | "methodErrors", Row[]>> {
  const spec = { ...plan.main.spec, targetError: undefined, sweep: undefined };
  const own: Plan = { ...plan, swept: [], main: { ...plan.main, spec } };
  const names = ["none", ...(Object.keys(reductionTitles) as Reduction[]), "auto"] as const;
  const [methods, methodErrors]: Row[][] = [[], []];
  let plainVariance = NaN;
  for (const [done, method] of names.entries()) {
    const progress = (): void =>
      context.progress({ fraction: done / names.length, message: `Comparing methods: ${method}` });
    try {
      const reductionPlan = reductionNamed(own, method);
      const reduced = await runReduced(own, { spec, reductionPlan, paths: COMPARED_PATHS }, { ...context, progress });
      const [{ value, stdError }] = reduced.estimates;
      if (method === "none") plainVariance = COMPARED_PATHS * (stdError ?? NaN) ** 2;
      const [ratio, cost] = [varianceRatio(reduced, plainVariance), costOf(own, reductionPlan)];
      const flaw = reductionPlan.isOneSided ? "Its shift turns away from paths that matter" : "";
      const note = method === "auto" ? listOf(reductionPlan.methods) : flaw;
      methods.push({ method, value, stdError, varianceRatio: ratio, gain: (ratio * costOf(own, PLAIN)) / cost, note });
      for (const { paths, value: centre, high } of reduced.convergence)
        methodErrors.push({ method, milliseconds: (paths * cost) / 1e6, halfWidth: high - centre });
    } catch (error) {
      if (!(error instanceof DriftlabError) || error.place.field !== "varianceReduction") throw error;
      const note = /does not apply: (.*)\. Remove/.exec(error.message)?.[1] ?? error.message;
      methods.push({ method, value: null, stdError: null, varianceRatio: null, gain: null, note });
    }
  }
  return { methods, methodErrors };
}
