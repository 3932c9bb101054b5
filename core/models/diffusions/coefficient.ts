// A drift or a diffusion as a function, and what its formula shows.
import { substitute } from "../../numerics/formula/build.ts";
import { evaluator } from "../../numerics/formula/evaluate.ts";
import { namesIn, subexpressions, type Expression } from "../../numerics/formula/expression.ts";
import { operations } from "../../numerics/formula/functions.ts";
import { parseFormula } from "../../numerics/formula/parse.ts";
import type { Diffusion } from "../parts/model.ts";
import { genericValues } from "./typed.ts";

type Values = readonly number[];

export type Smoothness = "smooth" | "kinked" | "stepped";

export interface Coefficient {
  readonly expression: Expression;
  readonly at: (values: Values, x: number, t: number) => number;
  /** The indices of the parameters in it. */
  readonly parameters: readonly number[];
  readonly smoothness: Smoothness;
  readonly dependsOnTime: boolean;
}

const KINKS: readonly string[] = ["max", "min", "abs"];
const TRIAL_POINTS: readonly (readonly [x: number, t: number])[] = [
  [0.31, 0.17],
  [0.83, 1.42],
  [6.7, 2.9],
];

function coefficientOf(text: string, names: readonly string[]): Coefficient {
  const plain = substitute(parseFormula(text), new Map());
  const calls = subexpressions(plain).flatMap((node) => (node.kind === "call" ? [node.name] : []));
  const isStep = (name: string): boolean => name === "if" || operations.get(name)?.partials === undefined;
  const evaluate = evaluator(plain, [...names, "x", "t"]);
  const point = new Float64Array(names.length + 2);
  const used = namesIn(plain);
  return {
    expression: plain,
    at(values: Values, x: number, t: number): number {
      for (let i = 0; i < names.length; i++) point[i] = values[i];
      point[names.length] = x;
      point[names.length + 1] = t;
      return evaluate(point);
    },
    parameters: [...names.keys()].filter((i) => used.has(names[i])),
    smoothness: calls.some(isStep) ? "stepped" : calls.some((name) => KINKS.includes(name)) ? "kinked" : "smooth",
    dependsOnTime: used.has("t"),
  };
}

export function isClose(a: number, b: number): boolean {
  return Math.abs(a - b) <= 1e-9 * (1 + Math.abs(a));
}

/** Whether `test` holds at every trial point at which the coefficient is defined, and there is one. */
export function holdsFor({ at }: Coefficient, values: Values, test: (x: number, t: number) => boolean): boolean {
  const points = TRIAL_POINTS.filter(([x, t]) => Number.isFinite(at(values, x, t)));
  return points.length > 0 && points.every(([x, t]) => test(x, t));
}

export function coefficientsOf(model: Diffusion): Record<"drift" | "diffusion", Coefficient> {
  const names = model.parameters.map(({ name }) => name);
  return { drift: coefficientOf(model.drift, names), diffusion: coefficientOf(model.diffusion, names) };
}

/** The index of the parameter to which the diffusion is proportional, or −1. */
export function scaleOf({ parameters }: Diffusion, diffusion: Coefficient): number {
  const values = genericValues(parameters.length);
  const isScale = (i: number): boolean =>
    holdsFor(diffusion, values, (x, t) =>
      isClose(diffusion.at(values.with(i, 3 * values[i]), x, t), 3 * diffusion.at(values, x, t)),
    );
  return diffusion.parameters.find(isScale) ?? -1;
}
