// Noise smooths a payoff's jumps and kinks, but not those that the start itself decides. There the value has a kink.
import type { Expression } from "../../../numerics/formula/expression.ts";
import {
  CONNECTIVES,
  constants,
  EXTREMES,
  isStepFunction,
  operations,
  PASSAGES,
  pathFunctions,
} from "../../../numerics/formula/functions.ts";
import { evaluate } from "../../../numerics/formula/evaluate.ts";
import { parseFormula } from "../../../numerics/formula/parse.ts";
import type { Variant } from "../run/plan.ts";

/** A part of a formula on the path that has not moved yet. */
interface Unmoved {
  readonly value: number;
  /** Whether noise moves it. */
  readonly isRandom: boolean;
  /** Whether the start bounds it, as it does a maximum. */
  readonly isAnchored: boolean;
}

/** How a part of a formula sees a variable: at the start alone, from the start on, or only later. */
type View = "start" | "throughout" | "later";

const ROUNDING: number = 1e-14;

/** The branch that an operation takes, if it has more than one. A tie goes with the side where `a > b` is false. */
function branchOf(name: string, [first, b = 0]: readonly number[]): number | undefined {
  const a = Math.abs(first - b) <= ROUNDING * Math.abs(b) ? b : first;
  if (name === "max" || name === "abs" || name === "sign") return Number(a > b);
  if (name === "min") return Number(a < b);
  return isStepFunction(name) ? operations.get(name)?.evaluate(a, b, NaN) : undefined;
}

function branchesIn(
  root: Expression,
  rootView: View,
  fixed: ReadonlyMap<string, number>,
  starts: ReadonlyMap<string, number>,
  horizon: number,
): number[] {
  const branches: number[] = [];
  const walk = (node: Expression, view: View): Unmoved => {
    const still = { isRandom: false, isAnchored: false };
    if (node.kind === "number") return { value: node.value, ...still };
    const { name } = node;
    if (node.kind === "name") {
      const start = starts.get(name);
      if (start !== undefined) return { value: start, isRandom: view !== "start", isAnchored: view === "throughout" };
      const time = view === "later" ? horizon : 0;
      return { value: name === "t" ? time : (fixed.get(name) ?? constants.get(name) ?? NaN), ...still };
    }
    if (pathFunctions.has(name)) {
      const [first, second] = node.args.slice(1).map((arg) => walk(arg, "start").value);
      const seesStart = name === "integral" || EXTREMES.includes(name) || PASSAGES.includes(name);
      const subject = walk(node.args[0], seesStart ? "throughout" : name === "at" && first === 0 ? "start" : "later");
      if (name === "firstPassage") branches.push(Number(subject.value < first));
      if (name === "exitTime") branches.push(Number(first < subject.value && subject.value < second));
      if (PASSAGES.includes(name)) return { value: horizon, isRandom: true, isAnchored: true };
      return { ...subject, isAnchored: EXTREMES.includes(name) };
    }
    const args = node.args.map((arg) => walk(arg, view));
    const values = args.map(({ value }) => value);
    const [isRandom, isAnchored] = [args.some((arg) => arg.isRandom), args.some((arg) => arg.isAnchored)];
    // A connective only repeats the comparisons inside it.
    const branch = CONNECTIVES.includes(name) ? undefined : branchOf(name, values);
    if (branch !== undefined && (isAnchored || !isRandom)) branches.push(branch);
    const value = operations.get(name)?.evaluate(values[0], values[1], values[2]) ?? NaN;
    // What a branch selects is no longer bounded by the start on the side that the selection drops.
    return { value, isRandom, isAnchored: isAnchored && (branch === undefined || name === "max" || name === "min") };
  };
  walk(root, rootView);
  return branches;
}

/**
 * The branches that the payoff, the barrier and the model take on the path that has not moved yet. The value is smooth
 * in a parameter only while these stay the same.
 */
export function regimeOf({ spec, system, contract }: Variant): string {
  const { variables, derived, calibration } = system;
  const starts = new Map(variables.map(({ name, x0 }) => [name, x0]));
  for (const [name, level] of derived) starts.set(name, calibration?.surface.forward(0) ?? evaluate(level, starts));
  const { rate, horizon, parameters, barrier } = spec;
  const fixed = new Map([["rate", rate], ...system.parameters, ...Object.entries(parameters), ["T", horizon]]);
  const touched = barrier && `maximum(${barrier.on}) ${barrier.type.startsWith("up") ? ">=" : "<="} ${barrier.level}`;
  const ofContract = [contract.written, ...(touched ? [parseFormula(touched)] : [])].map((part) =>
    branchesIn(part, "later", fixed, starts, horizon),
  );
  const ofModel = variables.flatMap(({ written, parameters: own, x0, model }) => [
    model?.threshold ? [Number(x0 > model.threshold.level)] : [],
    ...[written.drift, written.diffusion].map((part) =>
      branchesIn(part, "throughout", new Map(Object.entries(own)), starts, horizon),
    ),
  ]);
  return [...ofContract, ...ofModel].flat().join();
}
