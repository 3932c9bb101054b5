// The Greeks that a spec asks for: which parameter each moves, by which method and how far.
import type { Context } from "../../analyses/context.ts";
import { normalEstimate, type Check, type Estimate } from "../../analyses/result.ts";
import { blaming, DriftlabError } from "../../errors.ts";
import { evaluate } from "../../formula/evaluate.ts";
import { mergeMoments, noMoments, standardError } from "../../math/moments.ts";
import { countOf, didYouMean, listOf, quoted } from "../../text.ts";
import { planOf, type Plan } from "../plan.ts";
import { runPaths } from "../run.ts";
import type { SimulateSpec } from "../spec.ts";
import { sweepable, valueOf } from "../sweep.ts";
import { smoothnessOf } from "./smoothness.ts";
import type { GreekMethod } from "./spec.ts";
import { weightObstacle } from "./weights.ts";

interface Greek {
  readonly name: string;
  readonly meaning: string;
  readonly parameter: string;
  readonly order: 1 | 2;
  /** Multiplies the derivative. */
  readonly factor: number;
}

/** The shares of the paths in the stages of a decreasing step. */
const STAGES: readonly number[] = [1 / 8, 1 / 8, 1 / 4, 1 / 2];
const STAGE_SEEDS: number = 2 ** 32;

function greekNamed(name: string, spec: SimulateSpec): Greek {
  const known = sweepable(spec).filter((each) => valueOf(spec, each) !== undefined);
  const isHeston = spec.model.name?.toLowerCase() === "heston";
  const own: Record<string, Omit<Greek, "name">> = {
    delta: { meaning: "Delta, per unit of the start", parameter: "x0", order: 1, factor: 1 },
    gamma: { meaning: "Gamma, the slope of delta", parameter: "x0", order: 2, factor: 1 },
    vega: isHeston
      ? {
          meaning: "Vega, per unit of √v0",
          parameter: "v0",
          order: 1,
          factor: 2 * Math.sqrt(valueOf(spec, "v0") ?? NaN),
        }
      : { meaning: "Vega, per unit of sigma", parameter: "sigma", order: 1, factor: 1 },
  };
  const parameter = name.replace(/^d\//, "");
  const greek = Object.hasOwn(own, name)
    ? { name, ...own[name] }
    : { name: `d/${parameter}`, meaning: `Slope in ${parameter}`, parameter, order: 1 as const, factor: 1 };
  if (known.includes(greek.parameter)) return greek;
  const offered = [
    ...Object.keys(own).filter((each) => known.includes(own[each].parameter)),
    ...known.map((each) => `d/${each}`),
  ];
  const message = `There is no Greek ${quoted(name)} here, since the spec has no single number ${quoted(greek.parameter)}.${didYouMean(name, offered)} Choose ${listOf(offered, "or")}.`;
  throw new DriftlabError("bad-option", message, { field: "greeks" });
}

function around(spec: SimulateSpec, parameter: string, step: number): SimulateSpec {
  const value = valueOf(spec, parameter) ?? NaN;
  return { ...spec, targetError: undefined, sweep: { parameter, from: value - step, to: value + step, points: 3 } };
}

/** How far the first variable is likely to move by the horizon. */
function reachOf({ main: { system, spec } }: Plan): number {
  const [{ diffusion, x0 }] = system.variables;
  const start = new Map([...system.variables.map(({ name, x0: own }): [string, number] => [name, own]), ["t", 0]]);
  return Math.abs(evaluate(diffusion, start)) * Math.sqrt(spec.horizon) || Math.abs(x0) / 10 || 1;
}

function methodFor(plan: Plan, { name, order }: Greek): GreekMethod {
  const [smoothness, obstacle, asked] = [smoothnessOf(plan.main), weightObstacle(plan), plan.main.spec.greekMethod];
  const branches = plan.main.steppers.some((stepper) => stepper.branches);
  const flaw =
    smoothness === "jumping"
      ? "the payoff jumps, so its slope along a path is zero or misses the jump"
      : order === 2 && smoothness === "kinked"
        ? "the payoff has a kink, which its second derivative along a path misses"
        : branches
          ? 'the scheme branches; choose the scheme "euler"'
          : undefined;
  if (asked === "auto") return flaw === undefined ? "pathwise" : obstacle === undefined ? "malliavin" : "differences";
  const reason =
    asked === "pathwise" ? flaw : asked === "malliavin" || asked === "likelihood-ratio" ? obstacle : undefined;
  if (reason === undefined) return asked;
  throw new DriftlabError("bad-method", `The method "${asked}" cannot give ${name}: ${reason}. Use "auto".`, {
    field: "greekMethod",
  });
}

/** As a share of the parameter's scale. A finite step shrinks with the paths so that its bias stays under the error. */
function stepShare(plan: Plan, { order }: Greek, method: GreekMethod, paths: number): number {
  if (!method.endsWith("differences")) return order === 1 ? 1e-5 : 1e-3;
  const jumps = order - 1 + Number(smoothnessOf(plan.main) === "jumping");
  return jumps === 0 ? 0.01 : 0.7 * paths ** (-1 / (3 + 2 * jumps));
}

async function estimateGreek(main: Plan, greek: Greek, paths: number, context: Context): Promise<Estimate> {
  const { spec } = main.main;
  const [reach, value] = [reachOf(main), valueOf(spec, greek.parameter) ?? NaN];
  const isLevel = greek.parameter === "x0" || greek.parameter === "barrier";
  const scale = isLevel
    ? Math.min(reach, Math.abs(value) || reach)
    : Math.min(Math.abs(value) || 0.1, Object.hasOwn(spec.parameters, greek.parameter) ? reach : Infinity);
  const planAt = (step: number): Plan => blaming("greeks", () => planOf(around(spec, greek.parameter, step)), "");
  const trial = planAt(1e-4 * scale);
  const method = methodFor(trial, greek);
  let moments = noMoments;
  for (const [stage, share] of (method === "decreasing-differences" ? STAGES : [1]).entries()) {
    const count = Math.max(2, Math.round(share * paths));
    const plan = planAt(scale * stepShare(trial, greek, method, moments.count + count));
    const input = {
      spec: { ...plan.main.spec, seed: spec.seed + stage * STAGE_SEEDS },
      paths: count,
      purpose: { order: greek.order, method, width: reach / 4 },
    };
    const [own] = (await runPaths(plan, input, context)).moments;
    if (own.count < count) {
      const message = `${countOf(count - own.count, "path")} gave no finite ${greek.name} by the method "${method}", as happens when a path explodes or its volatility reaches zero. Use "differences", or more substeps.`;
      throw new DriftlabError("exploded", message, { field: "greekMethod" });
    }
    moments = mergeMoments(moments, own);
  }
  return {
    ...normalEstimate(greek.factor * moments.mean, greek.factor * standardError(moments), spec.level, method),
    meaning: greek.meaning,
  };
}

/** Refuses a Greek that does not exist, before any path is run. */
export function greeksIn(spec: SimulateSpec): Greek[] {
  return spec.greeks.map((name) => greekNamed(name, spec));
}

export async function estimateGreeks(
  plan: Plan,
  greeks: readonly Greek[],
  paths: number,
  context: Context,
): Promise<{ estimates: Record<string, Estimate>; checks: Check[] }> {
  const estimates: Record<string, Estimate> = {};
  for (const greek of greeks) estimates[greek.name] = await estimateGreek(plan, greek, paths, context);
  return { estimates, checks: [] };
}
