// Whether a payoff can be shown to be bounded, by interval arithmetic.
import { fold, namesIn, type Expression } from "../../../numerics/formula/expression.ts";
import { CONNECTIVES, operations, ORDERINGS, PASSAGES, pathFunctions } from "../../../numerics/formula/functions.ts";
import { extent } from "../../../numerics/math/statistics.ts";
import type { System, Variable } from "../system/system.ts";

type Interval = readonly [low: number, high: number];

const ANY: Interval = [-Infinity, Infinity];
const DOMAINS: Readonly<Record<string, Interval>> = { real: ANY, positive: [0, Infinity], unit: [0, 1] };
/** Each of these is greatest and least where its arguments are at their ends. */
const MONOTONE: readonly string[] = [
  "+",
  "-",
  "*",
  "unary -",
  "max",
  "min",
  "exp",
  "sqrt",
  "log",
  "tanh",
  "atan",
  "normcdf",
  "sign",
  "floor",
  "ceil",
  "round",
];

function intervalOf(name: string, [a, b = a, c = a]: readonly Interval[], horizon: number): Interval {
  if ([...ORDERINGS, ...CONNECTIVES, "==", "!="].includes(name)) return [0, 1];
  if (PASSAGES.includes(name)) return [0, horizon];
  if (pathFunctions.has(name)) return a;
  if (name === "if") return extent([...b, ...c]);
  const evaluate = operations.get(name)?.evaluate;
  if (!evaluate || !(MONOTONE.includes(name) || (name === "/" && b[0] * b[1] > 0))) return ANY;
  const corners = a.flatMap((first) => b.map((second) => evaluate(first, second, NaN)));
  return corners.some(Number.isNaN) ? ANY : extent(corners);
}

/** The recursions that a payoff reads, unless it is bounded. */
export function unboundedRecursions(payoff: Expression, { variables }: System, horizon: number): Variable[] {
  const recursions = variables.filter(({ name, model }) => model?.step?.period && namesIn(payoff).has(name));
  if (recursions.length === 0) return [];
  const interval = fold<Interval>(payoff, (node, args) => {
    if (node.kind === "call") return intervalOf(node.name, args, horizon);
    if (node.kind === "number") return [node.value, node.value];
    if (node.name === "t") return [0, horizon];
    return DOMAINS[variables.find(({ name }) => name === node.name)?.model?.domain ?? "real"];
  });
  return interval.every(Number.isFinite) ? [] : recursions;
}
