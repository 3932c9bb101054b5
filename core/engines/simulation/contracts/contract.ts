// A payoff and its barrier as one checked formula in the model's variables.
import { blaming, refuse } from "../../../base/errors.ts";
import { call, formula, substitute, type Operand } from "../../../numerics/formula/build.ts";
import { evaluate } from "../../../numerics/formula/evaluate.ts";
import {
  fold,
  literalValue,
  namesIn,
  subexpressions,
  type Call,
  type Expression,
} from "../../../numerics/formula/expression.ts";
import { constants, ORDERINGS, PASSAGES, pathFunctions } from "../../../numerics/formula/functions.ts";
import { checkNames, formulaError, parseFormula } from "../../../numerics/formula/parse.ts";
import { formatNumber } from "../../../base/text.ts";
import type { SimulateSpec } from "../options/spec.ts";
import { checkDistinct, type System } from "../system/system.ts";

export interface Contract {
  /** As typed, for display. */
  readonly written: Expression;
  /** With values for parameters, before the barrier. Outside a path function, a variable is its final value. */
  readonly plain: Expression;
  /** With the barrier. Not discounted. */
  readonly payoff: Expression;
  /** What the barrier watches, if there is one. */
  readonly watched?: Expression;
}

export function pathCallsIn(expression: Expression): Call[] {
  return subexpressions(expression).filter(
    (node): node is Call => node.kind === "call" && pathFunctions.has(node.name),
  );
}

/** The path functions that see what happens between the dates. */
export function continuousCallsIn(expression: Expression): Call[] {
  return pathCallsIn(expression).filter(({ name }) => ["integral", "maximum", "minimum", ...PASSAGES].includes(name));
}

/** Each comparison of a passage time with a number, as the same comparison of `t`. */
export function deadlinesIn(expression: Expression): Expression[] {
  const isPassage = (node: Expression): boolean => node.kind === "call" && PASSAGES.includes(node.name);
  return subexpressions(expression).flatMap((node) => {
    const compares = node.kind === "call" && ORDERINGS.includes(node.name) && node.args.some(isPassage);
    return compares ? node.args.flatMap((arg) => (arg.kind === "number" ? [formula`t < ${arg}`] : [])) : [];
  });
}

/** The number of the date at `time`, which must be one. */
export function dateAt(time: number, { horizon, steps }: Pick<SimulateSpec, "horizon" | "steps">): number {
  const date = (time / horizon) * steps;
  return Math.abs(date - Math.round(date)) < 1e-3 && date > -0.5 && date < steps + 0.5 ? Math.round(date) : NaN;
}

/** What is wrong with a path function's arguments, if anything is. */
function flawOf({ name, args }: Call, values: ReadonlyMap<string, Operand>, spec: SimulateSpec): string | undefined {
  if (args.some((arg) => pathCallsIn(arg).length > 0))
    return `${name}() cannot hold another path function. Write them side by side.`;
  const fixed = args.slice(1).map((arg) => literalValue(substitute(arg, values)));
  const [first, second] = fixed;
  if (fixed.some(Number.isNaN))
    return `In ${name}(${pathFunctions.get(name)?.join(", ")}), only the first argument may depend on the path. Use numbers or parameters for the rest.`;
  const dt = spec.horizon / spec.steps;
  const dates = `The dates are every ${formatNumber(dt)} years up to ${formatNumber(spec.horizon)}`;
  if (name === "at" && Number.isNaN(dateAt(first, spec)))
    return `${formatNumber(first)} is not an observation date. ${dates}; change the time or "steps".`;
  if (name === "windowAverage" && !(windowDates(first, second, spec).count > 0 && second <= spec.horizon + 1e-3 * dt))
    return `The window from ${formatNumber(first)} to ${formatNumber(second)} must hold a date and end by the horizon. ${dates}.`;
  if (name === "exitTime" && !(first < second))
    return "In exitTime(x, lower, upper), the lower level must be below the upper.";
  return undefined;
}

/** The dates after `from`, up to and including `to`. */
export function windowDates(
  from: number,
  to: number,
  { horizon, steps }: Pick<SimulateSpec, "horizon" | "steps">,
): { first: number; count: number } {
  const [before, last] = [from, to].map((time) => Math.floor((Math.max(time, 0) / horizon) * steps + 1e-3));
  return { first: before + 1, count: last - before };
}

/** Refuses a path function that needs a Brownian path between the steps of a variable that has none. */
function requireBridges(field: string, expression: Expression, { variables }: System, spec: SimulateSpec): void {
  for (const { name, args } of continuousCallsIn(expression)) {
    const own = variables.find((each) => each.model?.step && namesIn(args[0]).has(each.name));
    if (!own || (name === "integral" && spec.integration === "trapezoid" && !own.model?.step?.period)) continue;
    const remedy = ["minimum", "maximum"].includes(name) ? `, with ${name}OnDates()` : "";
    refuse(
      field,
      `${own.name === "jumps" ? "A price that jumps" : own.name} is no diffusion, so ${name}() cannot see it between the steps. Watch it on the dates${remedy}.`,
    );
  }
}

type Reader = (field: string, text: string, allowPaths: boolean) => Pick<Contract, "written" | "plain">;

/** Reads and checks formulas in the system's variables and the spec's parameters. */
export function formulaReader(spec: SimulateSpec, system: System): Reader {
  const variables = [...system.variables.map(({ name }) => name), ...system.derived.keys()];
  checkDistinct(Object.keys(spec.parameters), [...variables, ...system.parameters.keys()], "parameters");
  const values = new Map<string, Operand>([
    ["rate", spec.rate],
    ...system.parameters,
    ...Object.entries(spec.parameters),
    ["T", spec.horizon],
    ...system.derived,
  ]);
  for (const { name } of system.variables) values.delete(name);
  const known = [...new Set([...variables, "t", ...values.keys()])];
  return (field, text, allowPaths) =>
    blaming(field, () => {
      const written = parseFormula(text);
      checkNames(written, known, allowPaths);
      for (const node of pathCallsIn(written)) {
        const flaw = flawOf(node, values, spec);
        if (flaw !== undefined) throw formulaError(flaw, node.column);
      }
      const plain = substitute(written, values);
      requireBridges(field, plain, system, spec);
      return { written, plain };
    });
}

export function contractOf(spec: SimulateSpec, system: System): Contract {
  const read = formulaReader(spec, system);
  const { written, plain } = read("payoff", spec.payoff, true);
  if (!spec.barrier) return { written, plain, payoff: plain };
  const { on, type, level, monitoring, rebate } = spec.barrier;
  const [watched, isUp] = [read("barrier.on", on, false).plain, type.startsWith("up")];
  const extreme = call(`${isUp ? "maximum" : "minimum"}${monitoring === "dates" ? "OnDates" : ""}`, watched);
  requireBridges("barrier.monitoring", extreme, system, spec);
  const touched = call(isUp ? ">=" : "<=", extreme, level);
  const payoff = type.endsWith("out") ? call("if", touched, rebate, plain) : call("if", touched, plain, rebate);
  return { written, plain, payoff, watched };
}

/** A formula in the variables, at the start. */
export function startOf(expression: Expression, { variables }: System): number {
  return evaluate(expression, new Map([...variables.map(({ name, x0 }): [string, number] => [name, x0]), ["t", 0]]));
}

/** Replaces each path function by what `resolve` makes of it. */
export function resolvePaths(payoff: Expression, resolve: (pathCall: Call) => Expression): Expression {
  return fold<Expression>(payoff, (node, args) =>
    node.kind !== "call" ? node : pathFunctions.has(node.name) ? resolve(node) : call(node.name, ...args),
  );
}

/** Refuses a sweep over a name that changes nothing. */
export function requireUsed(name: string, { written }: Contract): void {
  if (namesIn(written).has(name) && !constants.has(name)) return;
  const message = `The payoff does not use "${name}", so sweeping it changes nothing. Write it in the payoff.`;
  refuse("sweep.parameter", message);
}
