// What a continuation value is regressed on, read off the payoff's formula.
import { formula, substitute, type Operand } from "../../../numerics/formula/build.ts";
import { derivative } from "../../../numerics/formula/derivative.ts";
import { fold, named, namesIn, type Expression } from "../../../numerics/formula/expression.ts";
import type { SquareRootStep } from "../../../models/parts/transition.ts";
import { ORDERINGS } from "../../../numerics/formula/functions.ts";
import { valueAt, type Segment } from "../schemes/coupled-path.ts";
import type { Variant } from "../run/plan.ts";

/** Of the formulas that a maximum or minimum chooses among, this many are ranked behind the winner. */
const RUNNERS_UP: number = 2;
const NUDGE: string = "@nudge";

function isSame(a: Expression, b: Expression): boolean {
  if (a === b) return true;
  if (a.kind === "number" || b.kind === "number")
    return a.kind === "number" && b.kind === "number" && a.value === b.value;
  if (a.kind === "name" || b.kind === "name") return a.kind === b.kind && a.name === b.name;
  return a.name === b.name && a.args.every((arg, i) => isSame(arg, b.args[i]));
}

/** The smallest formula through which alone the payoff sees the state: x₁·x₂ for max(K − √(x₁·x₂), 0). */
function underlyingOf(payoff: Expression, variables: readonly string[]): Expression | undefined {
  return fold<Expression | undefined>(payoff, (node, args) => {
    if (node.kind !== "call") return node.kind === "name" && variables.includes(node.name) ? node : undefined;
    const inner = args.filter((arg) => arg !== undefined);
    if (inner.every((each) => isSame(each, inner[0]))) return inner.at(0);
    return ORDERINGS.includes(node.name) ? formula`${node.args[0]} - ${node.args[1]}` : node;
  });
}

/** The second and third greatest of a maximum's arguments, or least of a minimum's. */
function runnersUp(underlying: Expression, variables: readonly string[]): Expression[] {
  if (underlying.kind !== "call" || !["max", "min"].includes(underlying.name)) return [];
  const rivalsIn = (node: Expression): Expression[] =>
    node.kind === "call" && node.name === underlying.name ? node.args.flatMap(rivalsIn) : [node];
  const ranked: Expression[] = [];
  for (const rival of rivalsIn(underlying).filter((each) => variables.some((name) => namesIn(each).has(name)))) {
    let beaten = underlying.name === "max" ? rival : formula`-${rival}`;
    ranked.forEach((holder, rank) => {
      [ranked[rank], beaten] = [formula`max(${holder}, ${beaten})`, formula`min(${holder}, ${beaten})`];
    });
    if (ranked.length <= RUNNERS_UP) ranked.push(beaten);
  }
  return ranked.slice(1);
}

/** The payoff's underlying, then its runners-up, then the other variables. */
export function featuresOf({ system, contract }: Variant): Expression[] {
  const variables = system.variables.map(({ name }) => name);
  const underlying = underlyingOf(contract.payoff, variables) ?? named(variables[0]);
  const others = variables.map(named).filter((level) => !isSame(level, underlying));
  return [underlying, ...runnersUp(underlying, variables), ...others];
}

/** The law of variable i's step, if that is an exact square-root draw. It takes no normal, but its mean is known. */
export function drawnStepOf({ system, steppers }: Variant, i: number, dt: Operand): SquareRootStep | undefined {
  const { model, parameters } = system.variables[i];
  const transition = steppers[i].scheme === "exact" ? model?.transition : undefined;
  return transition?.law === "chi-squared" || transition?.law === "power" ? transition.step(parameters, dt) : undefined;
}

/** A feature's gradient times the noise of a step, which has a mean of exactly zero given the step's start. */
export function innovationOf(feature: Expression, variant: Variant, segment: Segment): Expression {
  const { system, steppers } = variant;
  const { from, to, normals, dt } = segment;
  const shocks = system.variables.map(({ name }, i) => {
    const drawn = drawnStepOf(variant, i, dt);
    if (drawn) {
      const { power, decay, scale, degrees } = drawn;
      const surprise = formula`${to.stored[i]}^${power} - ${decay} * ${from.stored[i]}^${power} - ${scale} * ${degrees}`;
      return formula`${surprise} * ${from.stored[i]}^(1 - ${power}) / ${power}`;
    }
    const spread = formula`sqrt(${dt}) * ${valueAt(steppers[i].volatility, from)}`;
    return steppers[i].stores === "logarithm"
      ? formula`${valueAt(named(name), from)} * (exp(${spread} * (${normals[i]} - ${spread} / 2)) - 1)`
      : formula`${spread} * ${normals[i]}`;
  });
  // One derivative along the shocks costs the same however many variables there are.
  const names = system.variables.map(({ name }) => name);
  const nudged = new Map(
    names.map((name) => [name, formula`${named(name)} + ${named(NUDGE)} * ${named(`@shock ${name}`)}`]),
  );
  const values = new Map<string, Operand>([...from.values, [NUDGE, 0]]);
  names.forEach((name, i) => values.set(`@shock ${name}`, shocks[i]));
  const slope = substitute(derivative(substitute(feature, nudged), NUDGE), values);
  return formula`if(abs(${slope}) < ${Number.MAX_VALUE}, ${slope}, 0)`;
}
