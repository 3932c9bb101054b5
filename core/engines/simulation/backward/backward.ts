// What early exercise and a driver have in common: the specs that they take, and the dates that they need.
import type { Context } from "../../../base/context.ts";
import type { Estimate } from "../../../base/result.ts";
import { refuse } from "../../../base/errors.ts";
import { pathCallsIn } from "../contracts/contract.ts";
import type { Plan } from "../run/plan.ts";
import type { SimulateSpec } from "../options/spec.ts";
import { FEWEST_DRIVER_STEPS, solveDriver } from "./driver.ts";
import { valueExercise, type Backward } from "./exercise.ts";

const MOST_DRIVER_STEPS: number = 500;

/** A spec with one date takes those that its exercise or driver needs. */
export function withBackwardDates(spec: SimulateSpec): SimulateSpec {
  const { exercise, driver, barrier, sweep, targetError, extrapolate, biasCheck, greeks } = spec;
  if (!exercise && !driver) return spec;
  const others = { barrier, sweep, targetError, extrapolate, biasCheck, greeks: greeks.length };
  const clash = exercise && driver ? "driver" : Object.entries(others).find(([, value]) => value)?.[0];
  const method = exercise ? "early exercise" : "a driver";
  if (clash !== undefined) refuse(clash, `"${clash}" cannot be combined with ${method}. Remove one or the other.`);
  const steps = spec.steps > 1 ? spec.steps : (exercise?.dates ?? FEWEST_DRIVER_STEPS);
  if (exercise && steps % exercise.dates !== 0)
    refuse(
      "exercise.dates",
      `${exercise.dates} exercise dates do not divide ${steps} steps. Change either, or leave the steps out.`,
    );
  if (driver && steps > MOST_DRIVER_STEPS)
    refuse("steps", `A driver keeps every date in memory, so it takes at most ${MOST_DRIVER_STEPS} steps. Use fewer.`);
  return { ...spec, steps };
}

/** Undefined for a spec with neither. `european` is its value without them. */
export function valueBackward(
  plan: Plan,
  european: Estimate,
  paths: number,
  context: Context,
): Promise<Backward> | undefined {
  const { exercise, driver } = plan.main.spec;
  if (!exercise && !driver) return undefined;
  const [pathCall] = pathCallsIn(plan.main.contract.payoff);
  if (pathCall)
    refuse(
      "payoff",
      `Working backwards needs a payoff of the current state and time, but ${pathCall.name}() depends on the past. Remove it, or carry it in a variable of a system.`,
    );
  return exercise ? valueExercise(plan, exercise, european, paths, context) : solveDriver(plan.main, paths, context);
}
