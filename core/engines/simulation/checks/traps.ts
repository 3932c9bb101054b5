// Specs that run as written, and cannot be what was meant.
import { checkOf, type Check } from "../../../base/result.ts";
import { isLiteral, literal, namesIn, subexpressions, type Expression } from "../../../numerics/formula/expression.ts";
import { ORDERINGS } from "../../../numerics/formula/functions.ts";
import { countOf, formatNumber, listOf } from "../../../base/text.ts";
import { continuousCallsIn, pathCallsIn, resolvePaths, startOf } from "../contracts/contract.ts";
import type { Variant } from "../run/plan.ts";
import { riskNeutralChecks } from "../run/risk-neutral.ts";

const CHOICES: readonly string[] = ["max", "min", ...ORDERINGS];

/** at(x, 0) is known today. */
function moves(expression: Expression): boolean {
  const unknown = resolvePaths(expression, (pathCall) => {
    const [subject, time] = pathCall.args;
    return pathCall.name === "at" && isLiteral(time, 0) ? literal(1) : subject;
  });
  return [...namesIn(unknown)].some((name) => name !== "t");
}

/** A fixed amount is a contract only under a barrier or a driver, and not even there if it is written as an option. */
function pathDependence({ spec, system, contract: { written, plain } }: Variant): Check {
  const isOption = subexpressions(written).some((node) => node.kind === "call" && CHOICES.includes(node.name));
  const passed = moves(plain) || ((spec.barrier ?? spec.driver) !== undefined && !isOption);
  const variables = [...system.derived.keys(), ...(system.calibration ? [] : system.variables.map(({ name }) => name))];
  const fixed = [...namesIn(written)].filter((name) => !variables.includes(name) && name !== "t");
  const cause =
    fixed.length > 0
      ? `${listOf(fixed)} ${fixed.length > 1 ? "are fixed numbers" : "is a fixed number"}`
      : "it is fixed today";
  const message = passed
    ? "What is paid depends on the simulated path."
    : `The payoff ignores the path: ${cause}. Write ${listOf(variables, "or", 4)} for the simulated value, as in max(${variables[0]} - K, 0).`;
  return checkOf("payoff-ignores-path", "Payoff follows the path", passed, message);
}

function dates({ spec: { steps, barrier, horizon }, contract }: Variant): Check[] {
  const onDates = pathCallsIn(contract.plain).filter(
    (each) => each.name !== "at" && continuousCallsIn(each).length === 0,
  );
  const users = new Set(onDates.map(({ name }) => `${name}()`));
  if (barrier?.monitoring === "dates") users.add("the barrier");
  if (users.size === 0) return [];
  const subject = `${listOf([...users])} ${users.size > 1 ? "see" : "sees"}`;
  const daily = formatNumber(Math.max(2, Math.round(252 * horizon))).replaceAll(",", "");
  const message =
    steps > 1
      ? `There are ${countOf(steps, "date")} after the start.`
      : `There is one date, the horizon, so ${subject} nothing on the way. Set "steps" to the number of dates, such as ${daily} for daily ones.`;
  return [checkOf("one-date", "Observation dates", steps > 1, message)];
}

/** A knock-in that is already in is an ordinary option, which a desk does hold. */
function barrierAlive({ spec: { barrier }, system, contract: { watched } }: Variant): Check[] {
  if (!barrier || !watched) return [];
  const start = startOf(watched, system);
  const isUp = barrier.type.startsWith("up");
  const isTouched = (isUp ? 1 : -1) * (barrier.level - start) <= 1e-9 * Math.abs(start);
  const where = `The ${barrier.type} barrier is at ${formatNumber(barrier.level)}, and what it watches starts at ${formatNumber(start)}`;
  const isDead = isTouched && barrier.type.endsWith("out");
  const message = !moves(watched)
    ? `The barrier watches ${barrier.on}, which ignores the path. Write a simulated variable there.`
    : isDead
      ? `${where}, so the contract is dead at the start. Put the level ${isUp ? "above" : "below"} the start, in the same units, or choose ${isUp ? "down" : "up"}-and-out.`
      : `${where}${isTouched ? ", so the contract is already in" : ""}.`;
  return [checkOf("dead-barrier", "Barrier at the start", moves(watched) && !isDead, message)];
}

export function trapChecks(variant: Variant): Check[] {
  return [pathDependence(variant), ...dates(variant), ...barrierAlive(variant), ...riskNeutralChecks(variant)];
}
