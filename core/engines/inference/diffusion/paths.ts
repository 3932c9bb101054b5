// Paths of a fitted model over given steps, which need not be equal. Each path may have parameters of its own.
import { formula, type Operand } from "../../../numerics/formula/build.ts";
import { derivative } from "../../../numerics/formula/derivative.ts";
import { evaluator } from "../../../numerics/formula/evaluate.ts";
import { named, namesIn, type Expression } from "../../../numerics/formula/expression.ts";
import { withoutGeneralPowers } from "../../../numerics/kernel/column-formula.ts";
import { draw } from "../../../numerics/kernel/lower.ts";
import { Machine } from "../../../numerics/kernel/machine.ts";
import { clamp, linspace, median } from "../../../numerics/math/statistics.ts";
import { domains } from "../../../models/diffusions/domains.ts";
import type { Diffusion } from "../../../models/parts/model.ts";
import { isGaussian } from "../../../models/parts/transition.ts";
import { squareRootDraw } from "../../simulation/schemes/square-root.ts";
import type { FitProblem, Values } from "../fit/search.ts";
import { symbolsOf } from "./exact.ts";
import { structureOf } from "./structure.ts";

/** The most that a substep may be, as a share of the time over which the coefficients change. */
const STIFFNESS: number = 0.01;
const MOST_SUBSTEPS: number = 200;

const isExact = ({ transition }: Diffusion): boolean => transition !== undefined && transition.law !== "absorbed";

/** The exact step where there is one, and Milstein's otherwise. */
function stepOf(model: Diffusion, dt: Operand): Expression {
  const [{ transition }, normal] = [model, draw("Normal", "step")];
  if (transition && isGaussian(transition)) {
    const { decay, shift, variance } = transition.step(symbolsOf(model), dt, named("t"));
    const next = (from: Expression): Expression =>
      formula`${decay} * ${from} + ${shift} + sqrt(${variance}) * ${normal}`;
    return transition.law === "normal" ? next(named("x")) : formula`exp(${next(formula`log(x)`)})`;
  }
  if (transition && isExact(model)) {
    const step = transition.step(symbolsOf(model), dt);
    return withoutGeneralPowers(
      squareRootDraw({ ...step, degrees: formula`max(${step.degrees}, 0)` }, named("x"), "step"),
    );
  }
  const { drift, diffusion } = structureOf(model);
  const sigma = diffusion.expression;
  const noise = formula`${sigma} * (sqrt(${dt}) * ${normal} + ${derivative(sigma, "x")} * ${dt} / 2 * (${normal}^2 - 1))`;
  const next = formula`x + ${drift.expression} * ${dt} + if(${sigma} > 0, ${noise}, 0)`;
  return transition ? formula`max(${next}, 0)` : domains[model.domain].reflect(next);
}

/** |b′| + σ′², per year, at the levels that the series visits. */
function stiffnessOf({ model, scales }: FitProblem<Diffusion>, values: Values): number {
  const { drift, diffusion, names } = structureOf(model);
  const [b, sigma] = [drift, diffusion].map(({ expression }) => derivative(expression, "x"));
  const rate = evaluator(formula`abs(${b}) + ${sigma}^2`, [...names, "x", "t"]);
  return median(linspace(scales.least, scales.greatest, 9).map((x) => rate([...values, x, scales.years / 2]) || 0));
}

export interface Journey {
  readonly seed: number;
  readonly stream: number;
  readonly start: number;
  /** The model's t at the start, and then at each point to visit. */
  readonly times: ArrayLike<number>;
  /** The series' steps up to each of those times, for a model that takes them one by one. */
  readonly counts?: readonly number[];
  /** Gives each path its parameters. */
  readonly drawValues?: () => Values;
}

/** Runs a block of paths. `visit` gets a live view of their values at each time after the first. */
export type PathRunner = (journey: Journey, visit: (levels: Float64Array, index: number) => void) => void;

export function pathRunner(problem: FitProblem<Diffusion>, values: Values, eachItsOwn: boolean = false): PathRunner {
  const { names } = structureOf(problem.model);
  const step = stepOf(problem.model, named("step:dt"));
  const machine = new Machine({ step: new Map([["x", step]]) }, ["t", "step:dt", ...(eachItsOwn ? [] : names)]);
  const [run, levels, inputs] = [machine.runner("step"), machine.register("x"), Float64Array.of(0, 0, ...values)];
  const rate = isExact(problem.model) ? 0 : stiffnessOf(problem, values);
  const used = [...names.entries()].filter(([, name]) => eachItsOwn && namesIn(step).has(name));
  return ({ seed, stream, start, times, drawValues = (): Values => values }, visit) => {
    const drawn = eachItsOwn ? Array.from(levels, drawValues) : [];
    for (const [i, name] of used) machine.register(name).set(drawn.map((own) => own[i]));
    machine.seed(seed, stream);
    levels.fill(start);
    for (let index = 1; index < times.length; index++) {
      const span = times[index] - times[index - 1];
      const substeps = clamp(Math.ceil((rate * span) / STIFFNESS), 1, MOST_SUBSTEPS);
      inputs[1] = span / substeps;
      for (let substep = 0; substep < substeps; substep++) {
        inputs[0] = times[index - 1] + substep * inputs[1];
        run(inputs);
      }
      visit(levels, index);
    }
  };
}
