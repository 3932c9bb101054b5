import { call, formula } from "../../formula/build.ts";
import { fold, nodesOf, type Expression } from "../../formula/expression.ts";
import { operations, pathFunctions } from "../../formula/functions.ts";
import type { Variant } from "../plan.ts";

const TIMES: readonly string[] = ["firstPassage", "exitTime"];
const KINKS: readonly string[] = ["max", "min", "abs", "maximum", "minimum", "maximumOnDates", "minimumOnDates"];

/** How the payoff of one path depends on the parameters. A scheme that branches on the state makes it jump. */
export function smoothnessOf({ contract, system, steppers }: Variant): "smooth" | "kinked" | "jumping" {
  const coefficients = system.variables.flatMap(({ written }) => [written.drift, written.diffusion]);
  const names = nodesOf(contract.payoff, ...coefficients).flatMap((node) => (node.kind === "call" ? [node.name] : []));
  const isStep = (name: string): boolean =>
    name === "if" || TIMES.includes(name) || (operations.has(name) && !operations.get(name)?.partials);
  if (names.some(isStep) || steppers.some(({ skew }) => skew)) return "jumping";
  return names.some((name) => KINKS.includes(name)) ? "kinked" : "smooth";
}

/**
 * A smooth likeness of a payoff, with each step and kink spread over `width`. Any likeness gives an unbiased Greek, and
 * a close one a precise Greek. A part that cannot be smoothed becomes zero.
 */
export function smoothed(payoff: Expression, width: number): Expression {
  const above = (a: Expression, b: Expression): Expression =>
    formula`1 / (1 + exp(max(min((${b} - ${a}) / ${width}, 40), -40)))`;
  const greater = (a: Expression, b: Expression): Expression => formula`${b} + (${a} - ${b}) * ${above(a, b)}`;
  return fold<Expression>(payoff, (node, args) => {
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
      ["+", "-", "*", "/", "unary -", "exp"].includes(node.name) ||
      (node.name === "^" && b.kind === "number" && Number.isInteger(b.value));
    return isSafe ? call(node.name, ...args) : formula`0`;
  });
}
