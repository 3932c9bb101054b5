// A spec's Greeks, each with its error, and the checks on them.
import type { Context } from "../../../base/context.ts";
import type { Check, Estimate } from "../../../base/result.ts";
import { normalEstimate } from "../../../numerics/math/interval.ts";
import { refuse } from "../../../base/errors.ts";
import { isLiteral, namesIn, type Expression } from "../../../numerics/formula/expression.ts";
import { quoted } from "../../../base/text.ts";
import { LEVEL_RATIO } from "../bias/multilevel.ts";
import { pathCallsIn } from "../contracts/contract.ts";
import { isOneBridge, type Plan, type Variant } from "../run/plan.ts";
import { isExact } from "../schemes/schemes.ts";
import type { SimulateSpec } from "../options/spec.ts";
import { valueOf } from "../options/sweep.ts";
import { greekChecks, sideName } from "./checks.ts";
import { measureGreek, type Measured } from "./measure.ts";
import { greekNamed, type Greek } from "./names.ts";
import { fitStencil, planOver } from "./stencil.ts";

const FEWEST_MULTILEVEL_PATHS: number = 100_000;

/** Refuses a Greek that does not exist, before any path is run. */
export function greeksIn(spec: SimulateSpec): Greek[] {
  return spec.greeks.map((name) => greekNamed(name, spec));
}

/** Whether the payoff sees only the end and one extreme of a Brownian variable, whose bridge is exact over any step. */
function needsOneStep(variant: Variant): boolean {
  const { system, steppers, contract } = variant;
  return !system.calibration && isExact(system, steppers) && isOneBridge(variant, pathCallsIn(contract.payoff));
}

/** The times that the payoff names as dates, as they were typed. */
function datesIn({ contract }: Variant): Expression[] {
  return pathCallsIn(contract.written).flatMap(({ name, args }) =>
    name === "at" || name === "windowAverage" ? args.slice(1) : [],
  );
}

/** The spec on the steps that a Greek takes, which are the price's unless others serve better. */
function steppedFor({ main, substeps, unbiased }: Plan, { parameter }: Greek): SimulateSpec {
  const dates = datesIn(main);
  if (namesIn(...dates).has(parameter)) {
    const message = `There is no slope in ${quoted(parameter)}, since it picks an observation date and so moves only in whole steps. Use a sweep over the dates.`;
    refuse("greeks", message);
  }
  const spec = { ...main.spec, sweep: undefined, targetError: undefined, substeps };
  if (main.system.calibration) return spec;
  const [open, bump] = [{ ...spec, substeps: undefined }, 1e-6 * (Math.abs(valueOf(spec, parameter) ?? 0) || 1)];
  const coupled = planOver(open, fitStencil(open, { parameter, order: 1, bump, side: 0, isDoubled: false }));
  const namesDates = dates.some((date) => !isLiteral(date, 0));
  // One step gives the smoothest chance of a touch.
  if (coupled.swept.every(needsOneStep) && !namesDates) return { ...spec, steps: 1, substeps: 1 };
  // An exact χ² step cannot be shared between two sets of parameters, and the scheme that replaces it needs more steps.
  return unbiased ? { ...spec, substeps: Math.max(substeps, coupled.substeps) } : spec;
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
  // Several levels spend most of their paths on the coarsest steps, and the Greeks take the finest.
  const affordable = Math.ceil(paths / LEVEL_RATIO ** ((plan.main.spec.multilevel ?? 1) - 1));
  const count = Math.max(affordable, Math.min(paths, FEWEST_MULTILEVEL_PATHS));
  const all: Measured[] = [];
  for (const greek of greeks) all.push(await measureGreek(steppedFor(plan, greek), greek, count, context));
  return {
    estimates: Object.fromEntries(all.map((own) => [own.greek.name, estimateOf(own, plan.main.spec.level)])),
    checks: greekChecks(plan.main, all),
  };
}
