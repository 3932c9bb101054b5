// A skew process in a simulation: its exact step.
import { formula, substitute, type Operand } from "../../../numerics/formula/build.ts";
import { evaluate } from "../../../numerics/formula/evaluate.ts";
import { named, type Expression } from "../../../numerics/formula/expression.ts";
import { draw } from "../../../numerics/kernel/lower.ts";
import type { Threshold } from "../../../models/parts/dynamics.ts";
import type { Stepper, StepStart } from "./stepper.ts";
import type { Variable } from "../system/system.ts";

/** A step's standard deviation is kept under this share of the distance from the threshold to a wall. */
const WALL_SHARE: number = 0.25;

/**
 * On Y = (X − γ)/σ± the step is a Brownian one whose side is drawn afresh if it has touched zero, and it is then folded
 * at the walls. That is exact with no drift, a σ that is constant on each side, and walls that are several steps away.
 */
export function skewStepper({ name, model, drift, diffusion, x0 }: Variable, i: number, declared: Threshold): Stepper {
  const { chance, walls, sides, sigma, isDriftless } = declared;
  const onLogs = model?.domain === "positive";
  const level = named(name);
  const volatility = onLogs ? formula`${diffusion} / ${level}` : diffusion;
  const push = onLogs ? formula`${drift} / ${level} - ${volatility}^2 / 2` : drift;
  const [threshold, lower, upper] = [declared.level, ...walls].map((place) => (onLogs ? Math.log(place) : place));
  const next = ({ values, stored, normals, dt, key }: StepStart): Expression => {
    const own = sigma ?? substitute(volatility, values);
    const from = formula`(${stored[i]} - ${threshold}) / ${own}`;
    const free = formula`${from} + sqrt(${dt}) * ${normals[i]} + ${dt} * ${substitute(push, values)} / ${own}`;
    const touched = formula`${draw("Uniform", `touch ${key} ${i}`)} < exp(min(max(-2 / ${dt} * ${from} * ${free}, -600), 0))`;
    const isAbove = formula`if(${touched}, ${draw("Uniform", `side ${key} ${i}`)} < ${chance}, ${free} > 0)`;
    const [up, down]: Operand[] = sides ? [sides[1], -sides[0]] : [own, formula`-${own}`];
    let end = formula`${threshold} + abs(${free}) * if(${isAbove}, ${up}, ${down})`;
    if (Number.isFinite(lower)) end = formula`${lower} + abs(${end} - ${lower})`;
    if (Number.isFinite(upper)) end = formula`${upper} - abs(${upper} - ${end})`;
    return Number.isFinite(upper - lower) ? formula`max(${end}, ${lower})` : end;
  };
  const clearance = Math.min(threshold - lower || Infinity, upper - threshold || Infinity);
  const widest = sides ? Math.max(...sides) : evaluate(volatility, new Map([[name, x0]]).set("t", 0));
  return {
    scheme: isDriftless && sides ? "exact" : "euler",
    stores: onLogs ? "logarithm" : "level",
    volatility,
    next,
    fewestPerYear: (widest / (WALL_SHARE * clearance)) ** 2,
    skew: { threshold, bias: 2 * chance - 1, walls: [lower, upper] },
  };
}
