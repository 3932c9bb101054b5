// Chooses each variable's step from the scheme that was asked for and the form of its equation.
import { formula, substitute } from "../../../numerics/formula/build.ts";
import { literalValue, type Expression } from "../../../numerics/formula/expression.ts";
import { parseFormula } from "../../../numerics/formula/parse.ts";
import { isGaussian } from "../../../models/parts/transition.ts";
import type { Scheme } from "../options/spec.ts";
import { euler, linearDrift, logEuler } from "./euler.ts";
import { hestonFormOf, hestonPrice } from "./heston.ts";
import { ownStepper } from "./own-step.ts";
import { skewStepper } from "./skew.ts";
import { andersenVariance, chiSquared, constantElasticity, implicit } from "./square-root.ts";
import { refuseScheme, type Stepper, type StepStart } from "./stepper.ts";
import { correlationBetween, isBrownian, isSquareRoot, type System, type Variable } from "../system/system.ts";

function gaussian(variable: Variable, i: number): Stepper | undefined {
  const transition = variable.model?.transition;
  if (!transition || !isGaussian(transition)) return undefined;
  return {
    scheme: "exact",
    stores: transition.law === "normal" ? "level" : "logarithm",
    volatility: formula`${variable.parameters.sigma}`,
    isNormal: true,
    isBrownian: isBrownian(variable),
    next({ values, stored, normals, dt }: StepStart): Expression {
      const { decay, shift, variance } = transition.step(variable.parameters, dt, values.get("t") ?? 0);
      const from = variable.restart ? substitute(variable.restart, values) : stored[i];
      return formula`${decay} * ${from} + (sqrt(${variance}) * ${normals[i]} + ${shift})`;
    },
  };
}

function isUncorrelated(system: System, i: number): boolean {
  return system.variables.every((_, j) => j === i || Math.abs(correlationBetween(system, i, j)) < 1e-12);
}

export interface Needs {
  /** Other parameter values share the draws, as the coarser coupled paths of a scheme with a bias do. */
  readonly coupled: boolean;
  /** A Greek's method needs steps that are affine in their normals, where the model has such a scheme. */
  readonly isAffine: boolean;
}

function stepperFor(system: System, i: number, scheme: Scheme, needs: Needs): Stepper {
  const { coupled, isAffine } = needs;
  const variable = system.variables[i];
  const isTextbook = scheme === "euler" || scheme === "milstein";
  const { title, threshold, step } = variable.model ?? {};
  if (scheme === "milstein") {
    const advice = 'Use "quadratic-exponential" or "euler".';
    if (threshold) refuseScheme('Milstein\'s scheme knows nothing of a threshold. Use "auto".');
    if (step) refuseScheme(`Milstein's scheme is for diffusions, and the ${title} model is none. Use "auto".`);
    if (variable.hasVariance)
      refuseScheme(`Milstein's scheme needs noise that commutes, and ${title}'s does not. ${advice}`);
  }
  if (threshold) return skewStepper(variable, i, threshold);
  if (step) return ownStepper(system, i, step);
  const form = variable.hasVariance || !(isTextbook || isAffine) ? hestonFormOf(system, i) : undefined;
  if (form) return hestonPrice(system, i, form, stepperFor(system, form.variance, scheme, { ...needs, coupled: true }));
  if (isTextbook) return euler(system, i, scheme);
  const alone = !coupled && isUncorrelated(system, i);
  if (isSquareRoot(variable)) {
    if (scheme === "implicit") return implicit(variable, i);
    const exact = alone && scheme !== "quadratic-exponential" ? chiSquared(system, i, true) : undefined;
    return exact ?? andersenVariance(variable, i);
  }
  return (
    gaussian(variable, i) ??
    (alone || !isAffine ? chiSquared(system, i, alone) : undefined) ??
    (isAffine ? undefined : constantElasticity(system, i)) ??
    logEuler(variable, i) ??
    linearDrift(variable, i) ??
    euler(system, i, "euler")
  );
}

export function steppersFor(system: System, scheme: Scheme, needs: Needs): Stepper[] {
  const steppers = system.variables.map((_, i) => stepperFor(system, i, scheme, needs));
  const inexact = system.variables.find((_, i) => steppers[i].scheme !== "exact");
  const advice = 'Use "auto", which picks the best scheme that applies.';
  if (scheme === "exact" && inexact)
    refuseScheme(`There is no exact step for ${inexact.name} in this model. ${advice}`);
  if ((scheme === "implicit" || scheme === "quadratic-exponential") && !system.variables.some(isSquareRoot))
    refuseScheme(`The ${scheme} scheme is for the models "cir" and "heston". Use "auto".`);
  return inexact && !needs.coupled ? steppersFor(system, scheme, { ...needs, coupled: true }) : steppers;
}

/** Exact steps are jointly exact unless correlated variables revert at different speeds, or are not both Gaussian. */
export function isExact(system: System, steppers: readonly Stepper[]): boolean {
  const speeds = system.variables.map(({ model, parameters }) =>
    model?.speed ? literalValue(substitute(parseFormula(model.speed), new Map(Object.entries(parameters)))) : 0,
  );
  const agree = (i: number, j: number): boolean =>
    i === j ||
    (speeds[i] === speeds[j] && !steppers[i].isExactAlone && !steppers[i].skew) ||
    correlationBetween(system, i, j) === 0;
  return steppers.every(
    ({ scheme, fewestPerYear }, i) => scheme === "exact" && !fewestPerYear && steppers.every((_, j) => agree(i, j)),
  );
}
