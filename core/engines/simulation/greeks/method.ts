// Which estimator a Greek gets, and how large a bump it starts from.
import { refuse } from "../../../base/errors.ts";
import { startOf } from "../contracts/contract.ts";
import type { Plan, Variant } from "../run/plan.ts";
import type { Greek } from "./names.ts";
import { mayHideJump, smoothnessOf } from "../smoothing/smoothness.ts";
import type { GreekMethod } from "../options/greeks.ts";
import { weightObstacle } from "../smoothing/likelihood-ratio.ts";

/** How far the first variable is likely to move by the horizon. */
export function reachOf({ main: { system, spec } }: Plan): number {
  const [{ diffusion, x0 }] = system.variables;
  return Math.abs(startOf(diffusion, system)) * Math.sqrt(spec.horizon) || Math.abs(x0) / 10 || 1;
}

/** Why the pathwise derivative would be biased, if it would. */
function pathwiseObstacle(main: Variant, order: number): string | undefined {
  const smoothness = smoothnessOf(main);
  if (main.system.variables.some(({ model }) => model?.step)) return "the model's own steps may jump";
  if (smoothness === "jumping") return "the payoff jumps, so its slope along a path is zero or misses the jump";
  if (order === 2 && smoothness === "kinked")
    return "the payoff has a kink, which its second derivative along a path misses";
  return main.steppers.some(({ branches }) => branches) ? 'the scheme branches; choose the scheme "euler"' : undefined;
}

export function methodFor(plan: Plan, { name, order }: Greek): GreekMethod {
  const [flaw, obstacle, asked] = [
    pathwiseObstacle(plan.main, order),
    weightObstacle(plan),
    plan.main.spec.greekMethod,
  ];
  if (asked === "auto") {
    if (flaw === undefined && !mayHideJump(plan.main)) return "pathwise";
    return obstacle === undefined ? "malliavin" : "differences";
  }
  const reason = asked === "pathwise" ? flaw : isWeighted(asked) ? obstacle : undefined;
  if (reason === undefined) return asked;
  refuse("greekMethod", `The method "${asked}" cannot give ${name}: ${reason}. Use "auto".`, "bad-method");
}

export function isWeighted(method: GreekMethod): boolean {
  return method === "malliavin" || method === "likelihood-ratio";
}

export function isFiniteDifference(method: GreekMethod): boolean {
  return method.endsWith("differences");
}

/**
 * As a share of the parameter's scale. Over a jump a difference has a variance of order 1 / bump, over a jump's second
 * difference 1 / bump³, and these powers of the paths keep a bias of order bump² in step with the noise.
 */
export function bumpShare(method: GreekMethod, order: number, jumps: boolean, paths: number): number {
  if (!isFiniteDifference(method)) return order === 1 ? 1e-5 : 1e-3;
  const roughness = order - 1 + Number(jumps);
  return Math.min(0.4, roughness === 0 ? 0.02 : (roughness === 1 ? 1.2 : 1.5) * paths ** (-1 / (3 + 2 * roughness)));
}
