// Steps that freeze the coefficients: Euler's and Milstein's, and Euler's on the scale that suits the equation.
import { formula, total } from "../../../numerics/formula/build.ts";
import { derivative } from "../../../numerics/formula/derivative.ts";
import { isLiteral, named, namesIn, type Expression } from "../../../numerics/formula/expression.ts";
import { affineIn, factorOut } from "../../../numerics/formula/shape.ts";
import { decayedTime } from "../../../models/diffusions/transitions.ts";
import { isStepwiseInTime } from "../system/named-times.ts";
import { correlationBetween, type System, type Variable } from "../system/system.ts";
import { frozen, refuseScheme, type Stepper, type StepStart } from "./stepper.ts";

/** ½ Σⱼ σⱼ ∂ⱼσᵢ (ΔWᵢΔWⱼ − ρᵢⱼ dt), which is all of Milstein's term only where the noise commutes. */
function milsteinTerm(system: System, i: number): (start: StepStart) => Expression {
  const { name, diffusion } = system.variables[i];
  const terms = system.variables.flatMap((other, j) => {
    const slope = formula`${other.diffusion} * ${derivative(diffusion, other.name)}`;
    const rho = correlationBetween(system, i, j);
    if (isLiteral(slope, 0)) return [];
    if (Math.abs(rho) < 1 - 1e-9) {
      const message = `Milstein's scheme needs noise that commutes, but the volatility of ${name} depends on ${other.name}. Use "euler".`;
      refuseScheme(message);
    }
    // At a square root's zero the slope is 0·∞, and the scheme has no noise there anyway.
    return [{ j, rho, slope: formula`if(${other.diffusion} == 0, 0, ${slope})` }];
  });
  return (start) =>
    total(
      terms.map(
        ({ j, rho, slope }) =>
          formula`${start.dt} / 2 * ${frozen(slope, start)} * (${start.normals[i]} * ${start.normals[j]} - ${rho})`,
      ),
    );
}

function storageOf({ model }: Variable): Pick<Stepper, "stores" | "floor"> {
  return model?.domain === "positive" ? { stores: "truncated", floor: 0 } : { stores: "level" };
}

export function euler(system: System, i: number, scheme: "euler" | "milstein"): Stepper {
  const { drift, diffusion } = system.variables[i];
  const correction = scheme === "milstein" ? milsteinTerm(system, i) : (): number => 0;
  const next = (start: StepStart): Expression => {
    const { stored, normals, dt } = start;
    const [mu, sigma] = [drift, diffusion].map((coefficient) => frozen(coefficient, start));
    return formula`${dt} * ${mu} + ${stored[i]} + sqrt(${dt}) * ${sigma} * ${normals[i]} + ${correction(start)}`;
  };
  return { scheme, ...storageOf(system.variables[i]), volatility: diffusion, isNormal: scheme === "euler", next };
}

/**
 * Euler's step with a drift a − κx integrated exactly, which is stable however fast the reversion. It is exact for an
 * Ornstein-Uhlenbeck process whose coefficients change only at the named times.
 */
export function linearDrift(variable: Variable, i: number): Stepper | undefined {
  const { name, drift, diffusion } = variable;
  const { intercept, slope } = affineIn(drift, name) ?? {};
  if (!intercept || !slope || [...namesIn(slope)].some((used) => used !== "t")) return undefined;
  const storage = storageOf(variable);
  const isExact = storage.stores === "level" && [intercept, slope, diffusion].every(isStepwiseInTime);
  const next = (start: StepStart): Expression => {
    const [mu, sigma, kappa] = [drift, diffusion, formula`-${slope}`].map((part) => frozen(part, start));
    const [pulled, spread] = [decayedTime(kappa, start.dt), decayedTime(formula`2 * ${kappa}`, start.dt)];
    return formula`${pulled} * ${mu} + ${start.stored[i]} + sqrt(${spread}) * ${sigma} * ${start.normals[i]}`;
  };
  return {
    scheme: isExact ? "exact" : "euler",
    ...storage,
    volatility: diffusion,
    isNormal: true,
    isBrownian: isExact && isLiteral(slope, 0),
    isExactAlone: !isLiteral(slope, 0),
    next,
  };
}

/** The drift over the height above `floor`, if the drift vanishes there at least as fast. */
export function growthOf({ name, drift }: Variable, floor: number = 0): Expression | undefined {
  const { power, rest } = factorOut(drift, name, floor);
  if (power === Infinity) return rest;
  return power >= 1 ? formula`${rest} * (${named(name)} - ${floor})^${power - 1}` : undefined;
}

/** Within this distance of 1, a power of x is stepped in logarithms: zero is then out of reach. */
export const NEARLY_LINEAR: number = 0.02;

/** Where the drift and the diffusion are multiples of x, Euler's step of log x stays positive and keeps the forward. */
export function logEuler(variable: Variable, i: number): Stepper | undefined {
  const { name, x0, diffusion } = variable;
  const [{ power, rest }, growth] = [factorOut(diffusion, name), growthOf(variable)];
  if (!growth || !(x0 > 0 && power > 1 - NEARLY_LINEAR && power < Infinity)) return undefined;
  const volatility = formula`${rest} * ${named(name)}^${power - 1}`;
  const isExact = [growth, volatility].every(isStepwiseInTime);
  const next = (start: StepStart): Expression => {
    const [mu, sigma] = [growth, volatility].map((part) => frozen(part, start));
    return formula`${start.stored[i]} + (sqrt(${start.dt}) * ${sigma} * ${start.normals[i]} + ${start.dt} * (${mu} - ${sigma}^2 / 2))`;
  };
  return {
    scheme: isExact ? "exact" : "euler",
    title: isExact ? undefined : "Euler in logarithms",
    stores: "logarithm",
    volatility,
    isNormal: true,
    isBrownian: isExact,
    next,
  };
}
