// The exact law of one step, for the models that have one.
import { formula, type Operand } from "../../../numerics/formula/build.ts";
import { evaluator } from "../../../numerics/formula/evaluate.ts";
import { named, type Expression } from "../../../numerics/formula/expression.ts";
import { withoutGeneralPowers } from "../../../numerics/kernel/column-formula.ts";
import { debyeFormula, hankelFormula, logScaledBesselI } from "../../../numerics/special/bessel.ts";
import { noncentralNormalScore } from "../../../numerics/special/chi-squared.ts";
import type { Diffusion } from "../../../models/parts/model.ts";
import { isGaussian, type SquareRootStep, type GaussianTransition } from "../../../models/parts/transition.ts";
import type { Operands } from "../../../models/parts/parameters.ts";
import { FROM, normalLaw, TO, type StepLaw } from "./densities.ts";

export function symbolsOf({ parameters }: Diffusion): Operands {
  return Object.fromEntries(parameters.map(({ name }) => [name, named(name)]));
}

/** The density stays that of the level, so likelihoods compare across models. */
export function gaussianLaw(model: Diffusion, transition: GaussianTransition, dt: Operand): StepLaw {
  const { decay, shift, variance } = transition.step(symbolsOf(model), dt, named("t"));
  const isLog = transition.law === "lognormal";
  const [from, to] = [FROM, TO].map((x) => (isLog ? formula`log(${x})` : x));
  const residual = formula`(${to} + (-${decay} * ${from} - ${shift})) * (1 / sqrt(${variance}))`;
  return normalLaw(residual, formula`log(${variance}) / 2 + ${isLog ? to : 0}`);
}

/** The log density is rest + log(e^(−z) I_order(z)). */
interface BesselForm {
  readonly rest: Expression;
  readonly order: Expression;
  readonly z: Expression;
  /** 1/z and log z, as parts that depend on the parameters alone or on the data alone. */
  readonly inverse: Expression;
  readonly logarithm: Expression;
}

/** A process that stays at zero, as CEV does, or that is pushed below it, takes the Bessel function of order |ν|. */
function besselForm({ power, decay, scale, degrees }: SquareRootStep, absorbed: boolean): BesselForm {
  const nu = formula`${degrees} / 2 - 1`;
  const [from, to] = [FROM, TO].map((x) => withoutGeneralPowers(formula`${x}^(${power} / 2)`));
  const [centre, root] = [formula`sqrt(${decay} / ${scale}) * ${from}`, formula`1 / sqrt(${scale}) * ${to}`];
  const constant = formula`log(abs(${power}) / (2 * ${scale})) - ${nu} / 2 * log(${decay})`;
  const levels = formula`${nu} * ${power} / 2 * log(${TO} / x) + (${power} - 1) * log(${TO})`;
  return {
    rest: formula`-0.5 * (${root} - ${centre})^2 + (${levels} + ${constant})`,
    order: absorbed ? formula`abs(${nu})` : formula`if(${nu} < -1, -${nu}, ${nu})`,
    z: formula`${root} * ${centre}`,
    inverse: formula`${scale} / sqrt(${decay}) * (1 / (${from} * ${to}))`,
    logarithm: formula`log(sqrt(${decay}) / ${scale}) + ${power} / 2 * log(x * ${TO})`,
  };
}

/** A function of the parameters' values followed by x, the next value and the step. */
export type StepFunction = (inputs: ArrayLike<number>) => number;

export interface SquareRootLaw {
  /** Each is NaN near zero, where its expansion fails. Debye's goes nearer. */
  readonly fastLogDensity: (dt: Operand, expansion: "hankel" | "debye") => Expression;
  readonly logDensity: StepFunction;
  readonly residual: StepFunction;
}

export function squareRootLaw(model: Diffusion): SquareRootLaw | undefined {
  const { transition } = model;
  if (!transition || isGaussian(transition)) return undefined;
  const absorbed = transition.law === "absorbed";
  const stepOver = (dt: Operand): SquareRootStep => transition.step(symbolsOf(model), dt);
  const names = [...model.parameters.map(({ name }) => name), "x", "step:to", "step:dt"];
  const step = stepOver(named("step:dt"));
  const form = besselForm(step, absorbed);
  const [rest, order, z, power, degrees, start, end] = [
    ...[form.rest, form.order, form.z, step.power, step.degrees],
    formula`${step.decay} * x^${step.power} / ${step.scale}`,
    formula`${TO}^${step.power} / ${step.scale}`,
  ].map((part) => evaluator(part, names));
  return {
    fastLogDensity(dt: Operand, expansion: "hankel" | "debye"): Expression {
      const fast = besselForm(stepOver(dt), absorbed);
      const bessel =
        expansion === "hankel"
          ? hankelFormula(fast.order, fast.inverse, fast.logarithm)
          : debyeFormula(fast.order, fast.z);
      return formula`${fast.rest} + ${bessel}`;
    },
    logDensity: (inputs) => rest(inputs) + logScaledBesselI(order(inputs), z(inputs)),
    residual(inputs: ArrayLike<number>): number {
      const [count, sign] = [degrees(inputs), Math.sign(power(inputs))];
      // With absorption the start and the end change places in the distribution function (Schroder 1989).
      if (count < (absorbed ? 2 : 0))
        return -sign * noncentralNormalScore(start(inputs), { degrees: 2 - count, noncentrality: end(inputs) });
      return sign * noncentralNormalScore(end(inputs), { degrees: count, noncentrality: start(inputs) });
    },
  };
}
