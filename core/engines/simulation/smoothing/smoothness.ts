import { call, formula } from "../../../numerics/formula/build.ts";
import { fold, isLiteral, subexpressions, type Expression } from "../../../numerics/formula/expression.ts";
import { ARITHMETIC, EXTREMES, isStepFunction, PASSAGES, pathFunctions } from "../../../numerics/formula/functions.ts";
import type { Variant } from "../run/plan.ts";
import type { System } from "../system/system.ts";

const KINKS: readonly string[] = ["max", "min", "abs", ...EXTREMES];
/** These are positive when all their arguments are. */
const KEEP_POSITIVE: readonly string[] = ["+", "*", "/", "sqrt", "min", "average", "geometricAverage", "integral"];

function isPositive(node: Expression, system: System): boolean {
  if (node.kind === "number") return node.value > 0;
  if (node.kind === "name") {
    const domain = system.variables.find(({ name }) => name === node.name)?.model?.domain;
    return node.name === "t" || domain === "positive";
  }
  const { name, args } = node;
  const holds = (arg: Expression): boolean => isPositive(arg, system);
  if (["exp", "cosh", "normcdf", "normpdf"].includes(name)) return true;
  if (name === "max") return args.some(holds);
  if (["^", "at", "windowAverage"].includes(name)) return holds(args[0]);
  return (KEEP_POSITIVE.includes(name) || EXTREMES.includes(name)) && args.every(holds);
}

/** Whether a call's slope may be unbounded. That can hide a jump, as in abs(x − K) / (x − K). */
function mayBeSingular(node: Expression, system: System): boolean {
  if (node.kind !== "call") return false;
  const [a, b] = node.args;
  if (node.name === "/") return b.kind !== "number" && !isPositive(b, system);
  if (node.name === "^") return !(b.kind === "number" && b.value >= 1) && !isPositive(a, system);
  return node.name === "tan" || ((node.name === "sqrt" || node.name === "log") && !isPositive(a, system));
}

/** Whether the payoff divides by, or takes a root of, something that may reach zero. */
export function mayHideJump({ contract, system }: Variant): boolean {
  return subexpressions(contract.payoff).some((node) => mayBeSingular(node, system));
}

/** How the payoff of one path depends on the parameters. A scheme that branches on the state makes it jump. */
export function smoothnessOf({ contract, system }: Variant): "smooth" | "kinked" | "jumping" {
  const coefficients = system.variables.flatMap(({ written }) => [written.drift, written.diffusion]);
  const names = subexpressions(contract.payoff, ...coefficients).flatMap((node) =>
    node.kind === "call" ? [node.name] : [],
  );
  const isStep = (name: string): boolean => name === "if" || PASSAGES.includes(name) || isStepFunction(name);
  if (names.some(isStep) || system.variables.some(({ model }) => model?.threshold ?? model?.step)) return "jumping";
  return names.some((name) => KINKS.includes(name)) ? "kinked" : "smooth";
}

/**
 * A smooth approximation of a payoff, with each step and kink spread over `width`. Any such function gives an unbiased
 * Greek, and a close one a precise Greek. A part that cannot be smoothed becomes zero.
 */
export function smoothedPayoff({ contract, system }: Variant, width: number): Expression {
  const above = (a: Expression, b: Expression): Expression =>
    formula`1 / (1 + exp(max(min((${b} - ${a}) / ${width}, 40), -40)))`;
  const greater = (a: Expression, b: Expression): Expression => formula`${b} + (${a} - ${b}) * ${above(a, b)}`;
  return fold<Expression>(contract.payoff, (node, args) => {
    if (node.kind !== "call") return node;
    if (pathFunctions.has(node.name)) return KINKS.includes(node.name) ? formula`0` : node;
    const [a, b, c] = args;
    const own: Readonly<Record<string, () => Expression>> = {
      ">": () => above(a, b),
      ">=": () => above(a, b),
      "<": () => above(b, a),
      "<=": () => above(b, a),
      "&&": () => formula`${a} * ${b}`,
      "||": () => formula`${a} + ${b} - ${a} * ${b}`,
      if: () => formula`${c} + ${a} * (${b} - ${c})`,
      max: () => greater(a, b),
      min: () => formula`${a} + ${b} - ${greater(a, b)}`,
      abs: () => greater(a, formula`-${a}`),
    };
    if (Object.hasOwn(own, node.name)) return own[node.name]();
    const isSafe =
      [...ARITHMETIC, "exp"].includes(node.name) ||
      (node.name === "^" && b.kind === "number" && Number.isInteger(b.value));
    const isPole = mayBeSingular(node, system) || (node.name === "/" && isLiteral(b, 0));
    return isSafe && !isPole ? call(node.name, ...args) : formula`0`;
  });
}
