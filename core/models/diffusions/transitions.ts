// Exact laws of one step, as formulas, with `dt` in years. Given numbers, they fold to numbers.
import { formula, type Operand } from "../../numerics/formula/build.ts";
import { evaluate } from "../../numerics/formula/evaluate.ts";
import type { Expression } from "../../numerics/formula/expression.ts";
import type { GaussianStep, SquareRootStep } from "../parts/transition.ts";
import type { Operands } from "../parts/parameters.ts";

/** The numbers in a step whose parameters were all numbers. */
export function numbersOf<Step extends object>(step: Step): Record<keyof Step, number> {
  const entries = Object.entries(step).map(([name, part]) => [name, evaluate(part as Expression, new Map())]);
  return Object.fromEntries(entries) as Record<keyof Step, number>;
}

/** ∫₀^dt e^(−κs) ds, accurate as κ·dt nears 0. */
export function decayedTime(kappa: Operand, dt: Operand): Expression {
  return formula`${dt} * exprel(-${kappa} * ${dt})`;
}

/** dX = μ dt + σ dW. */
export function brownianStep({ mu, sigma }: Operands, dt: Operand): GaussianStep {
  return { decay: formula`1`, shift: formula`${mu} * ${dt}`, variance: formula`${sigma}^2 * ${dt}` };
}

/** The logarithm of dX = μX dt + σX dW. */
export function geometricStep({ mu, sigma }: Operands, dt: Operand): GaussianStep {
  return brownianStep({ mu: formula`${mu} - ${sigma}^2 / 2`, sigma }, dt);
}

/** dX = κ(θ − X)dt + σ dW. */
export function ouStep({ kappa, theta, sigma }: Operands, dt: Operand): GaussianStep {
  return {
    decay: formula`exp(-${kappa} * ${dt})`,
    shift: formula`${kappa} * ${theta} * ${decayedTime(kappa, dt)}`,
    variance: formula`${sigma}^2 * ${decayedTime(formula`2 * ${kappa}`, dt)}`,
  };
}

/** dX = κ(θ + at − X)dt + σ dW. */
export function trendStep(parameters: Operands, dt: Operand, t: Operand): GaussianStep {
  const { kappa, theta, a } = parameters;
  const step = ouStep({ ...parameters, theta: formula`${theta} + ${a} * ${t}` }, dt);
  return { ...step, shift: formula`${step.shift} + ${a} * (${dt} - ${decayedTime(kappa, dt)})` };
}

/** dX = κ(θ + a·sin ωt + b·cos ωt − X)dt + σ dW with ω = 2π. Less its periodic solution, X is an OU process. */
export function seasonalStep(parameters: Operands, dt: Operand, t: Operand): GaussianStep {
  const { kappa, a, b } = parameters;
  const omega = 2 * Math.PI;
  const gain = formula`${kappa} / (${kappa}^2 + ${omega}^2)`;
  const periodic = (time: Operand): Expression =>
    formula`${gain} * ((${kappa} * ${a} + ${omega} * ${b}) * sin(${omega} * ${time}) + (${kappa} * ${b} - ${omega} * ${a}) * cos(${omega} * ${time}))`;
  const step = ouStep(parameters, dt);
  const [before, after] = [periodic(t), periodic(formula`${t} + ${dt}`)];
  return { ...step, shift: formula`${step.shift} + ${after} - ${step.decay} * ${before}` };
}

/** Y = X^power follows dY = (push − κY)dt + σ√Y dW (Cox, Ingersoll and Ross 1985). */
function squareRootStep({ power, push, kappa, sigma }: Operands, dt: Operand): SquareRootStep {
  return {
    power: formula`${power}`,
    decay: formula`exp(-${kappa} * ${dt})`,
    scale: formula`${sigma}^2 / 4 * ${decayedTime(kappa, dt)}`,
    degrees: formula`4 * ${push} / ${sigma}^2`,
  };
}

/** dX = κ(θ − X)dt + σ√X dW. */
export function cirStep({ kappa, theta, sigma }: Operands, dt: Operand): SquareRootStep {
  return squareRootStep({ power: 1, push: formula`${kappa} * ${theta}`, kappa, sigma }, dt);
}

/** dX = κX(θ − X)dt + σX^1.5 dW. */
export function threeHalvesStep({ kappa, theta, sigma }: Operands, dt: Operand): SquareRootStep {
  const [push, speed] = [formula`${kappa} + ${sigma}^2`, formula`${kappa} * ${theta}`];
  return squareRootStep({ power: -1, push, kappa: speed, sigma }, dt);
}

/** dX = (a/X − κX)dt + σ dW. */
export function radialStep({ a, kappa = 0, sigma }: Operands, dt: Operand): SquareRootStep {
  const push = formula`2 * ${a} + ${sigma}^2`;
  return squareRootStep({ power: 2, push, kappa: formula`2 * ${kappa}`, sigma: formula`2 * ${sigma}` }, dt);
}

/** dX = μX dt + σX^γ dW, for γ ≠ 1 (Cox 1975). */
export function cevStep({ mu, sigma, gamma = 0.5 }: Operands, dt: Operand): SquareRootStep {
  const power = formula`2 - 2 * ${gamma}`;
  const push = formula`${power} * (${power} - 1) * ${sigma}^2 / 2`;
  return squareRootStep({ power, push, kappa: formula`-${power} * ${mu}`, sigma: formula`${power} * ${sigma}` }, dt);
}
