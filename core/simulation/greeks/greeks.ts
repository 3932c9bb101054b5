// A spec's Greeks, each with its error, and the checks on them.
import type { Context } from "../../analyses/context.ts";
import { normalEstimate, type Check, type Estimate } from "../../analyses/result.ts";
import { pathCallsIn } from "../contract.ts";
import { planOf, type Plan } from "../plan.ts";
import type { SimulateSpec } from "../spec.ts";
import { valueOf } from "../sweep.ts";
import { greekChecks, sideName } from "./checks.ts";
import { measureGreek, type Measured } from "./measure.ts";
import { greekNamed, type Greek } from "./names.ts";
import { fitted, planOver } from "./stencil.ts";

/** Refuses a Greek that does not exist, before any path is run. */
export function greeksIn(spec: SimulateSpec): Greek[] {
  return spec.greeks.map((name) => greekNamed(name, spec));
}

/** The spec on the steps that a Greek takes, which are the price's unless others serve better. */
function steppedFor({ main, substeps, unbiased }: Plan, { parameter }: Greek): SimulateSpec {
  const spec = { ...main.spec, sweep: undefined, targetError: undefined, substeps };
  if (!unbiased) return spec;
  const calls = pathCallsIn(main.contract.payoff);
  // Where the bridge is exact, one step gives the smoothest chance of a touch.
  if (calls.length > 0 && calls.every(({ name }) => name === "maximum" || name === "minimum")) {
    const whole = { ...spec, steps: 1, substeps: 1 };
    if (planOf(whole).unbiased) return whole;
  }
  // An exact χ² step cannot be shared between two sets of parameters, and the scheme that replaces it needs more steps.
  const [open, bump] = [{ ...spec, substeps: undefined }, 1e-6 * (Math.abs(valueOf(spec, parameter) ?? 0) || 1)];
  const coupled = planOver(open, fitted(open, { parameter, order: 1, bump, side: 0, isDoubled: false }));
  return { ...spec, substeps: Math.max(substeps, coupled.substeps) };
}

function estimateOf({ greek, value, error, method, side, otherSide }: Measured, level: number): Estimate {
  return {
    ...normalEstimate(greek.factor * value + 0, greek.factor * error, level, method),
    meaning: otherSide ? `${greek.meaning}, from ${sideName(side)}` : greek.meaning,
  };
}

export async function estimateGreeks(
  plan: Plan,
  greeks: readonly Greek[],
  paths: number,
  context: Context,
): Promise<{ estimates: Record<string, Estimate>; checks: Check[] }> {
  const all: Measured[] = [];
  for (const greek of greeks) all.push(await measureGreek(steppedFor(plan, greek), greek, paths, context));
  return {
    estimates: Object.fromEntries(all.map((own) => [own.greek.name, estimateOf(own, plan.main.spec.level)])),
    checks: greekChecks(plan.main, all),
  };
}
