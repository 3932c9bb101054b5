// One step of each scheme, as a formula in the state and the step's normals.
import { DriftlabError } from "../errors.ts";
import { formula, substitute, total, type Operand } from "../formula/build.ts";
import { derivative } from "../formula/derivative.ts";
import { isLiteral, type Expression } from "../formula/expression.ts";
import { drawNoncentral, quadraticExponential } from "../kernel/lower.ts";
import { dot } from "../math/linear-algebra.ts";
import { heston } from "../models/heston.ts";
import { isGaussian, type SquareRootStep } from "../models/model.ts";
import { isSkew } from "../models/skew.ts";
import { cirStep, numbersOf } from "../models/transitions.ts";
import { formatNumber } from "../text.ts";
import { skewStepper } from "./skew-step.ts";
import type { Scheme } from "./spec.ts";
import type { System, Variable } from "./system.ts";

export interface StepStart {
  /** The variables' levels and `t`. */
  readonly values: ReadonlyMap<string, Operand>;
  /** What is stored for each variable: its level, or its logarithm. */
  readonly stored: readonly Expression[];
  /** One correlated standard normal for each variable. */
  readonly normals: readonly Expression[];
  readonly dt: number;
  /** Tells this step's other draws from those of other steps. */
  readonly key: string;
}

/** Of a skew process, on the scale of what is stored. A wall is NaN where there is none, and the bias is 2p − 1. */
export interface SkewLevels {
  readonly threshold: number;
  readonly bias: number;
  readonly walls: readonly [lower: number, upper: number];
}

export interface Stepper {
  readonly scheme: Exclude<Scheme, "auto">;
  /** "truncated" may be stored below zero, where its level counts as zero (Lord, Koekkoek and van Dijk 2010). */
  readonly stores: "level" | "logarithm" | "truncated";
  /** The volatility of what is stored. */
  readonly volatility: Expression;
  /** The steps a year that it needs, if it is exact only over short ones. */
  readonly fewestPerYear?: number;
  readonly skew?: SkewLevels;
  next(start: StepStart): Expression;
}

function isSquareRoot({ model }: Variable): boolean {
  return model?.transition?.law === "chi-squared";
}

function refuse(message: string): never {
  throw new DriftlabError("bad-scheme", message, { field: "scheme" });
}

export function correlationBetween({ loadings }: System, i: number, j: number): number {
  return dot(loadings[i], loadings[j]);
}

function gaussian(variable: Variable, i: number): Stepper | undefined {
  const transition = variable.model?.transition;
  if (!transition || !isGaussian(transition)) return undefined;
  return {
    scheme: "exact",
    stores: transition.law === "normal" ? "level" : "logarithm",
    volatility: formula`${variable.parameters.sigma}`,
    next({ values, stored, normals, dt }: StepStart): Expression {
      const { decay, shift, variance } = transition.step(variable.parameters, dt, values.get("t") ?? 0);
      const from = variable.restart ? substitute(variable.restart, values) : stored[i];
      return formula`${decay} * ${from} + (sqrt(${variance}) * ${normals[i]} + ${shift})`;
    },
  };
}

/** An exact draw of a square-root step from the level `from`. Equal keys give the same draw. */
export function squareRootDraw(
  { power, decay, scale, degrees }: SquareRootStep,
  from: Operand,
  key: string,
): Expression {
  const drawn = drawNoncentral(key, degrees, formula`${decay} / ${scale} * ${from}^${power}`);
  return formula`(${scale} * ${drawn})^(1 / ${power})`;
}

function chiSquared({ model, parameters, diffusion }: Variable, i: number): Stepper | undefined {
  const transition = model?.transition;
  if (!transition || isGaussian(transition) || transition.law === "absorbed") return undefined;
  if (!(parameters.sigma > 0 && numbersOf(transition.step(parameters, 1)).degrees >= 0)) return undefined;
  const next = ({ stored, dt, key }: StepStart): Expression =>
    squareRootDraw(transition.step(parameters, dt), stored[i], `${key} ${i}`);
  return { scheme: "exact", stores: "level", volatility: diffusion, next };
}

/** Andersen (2008): matches the exact step's mean and variance. */
function andersenVariance({ parameters, diffusion }: Variable, i: number): Stepper {
  const next = ({ stored, normals, dt }: StepStart): Expression => {
    const { decay, scale } = numbersOf(cirStep(parameters, dt));
    const pull = parameters.theta * (1 - decay);
    const mean = formula`${decay} * ${stored[i]} + ${pull}`;
    return quadraticExponential(mean, formula`${4 * scale * decay} * ${stored[i]} + ${2 * scale * pull}`, normals[i]);
  };
  return { scheme: "quadratic-exponential", stores: "level", volatility: diffusion, next };
}

/** Bouchard 6.2: implicit in the drift and the diffusion, which leaves a quadratic in √x with one positive root. */
function implicit({ parameters: { kappa, theta, sigma }, diffusion }: Variable, i: number): Stepper {
  const push = kappa * theta - sigma ** 2 / 2;
  if (push < 0 || kappa < 0) {
    refuse(
      `The implicit scheme needs 2κθ ≥ σ² and κ ≥ 0, but 2κθ is ${formatNumber(2 * kappa * theta)} and σ² is ${formatNumber(sigma ** 2)}. Use "exact" or "quadratic-exponential".`,
    );
  }
  const next = ({ stored, normals, dt }: StepStart): Expression => {
    const [shock, damping] = [formula`${sigma * Math.sqrt(dt)} * ${normals[i]}`, 1 + kappa * dt];
    return formula`((${shock} + sqrt(${shock}^2 + ${4 * damping} * (${stored[i]} + ${push * dt}))) / ${2 * damping})^2`;
  };
  return { scheme: "implicit", stores: "level", volatility: diffusion, next };
}

/** ½ Σⱼ σⱼ ∂ⱼσᵢ (ΔWᵢΔWⱼ − ρᵢⱼ dt), which is all of Milstein's term only where the noise commutes. */
function milsteinTerm(system: System, i: number): (start: StepStart) => Expression {
  const { name, diffusion } = system.variables[i];
  const terms = system.variables.flatMap((other, j) => {
    const slope = formula`${other.diffusion} * ${derivative(diffusion, other.name)}`;
    const rho = correlationBetween(system, i, j);
    if (isLiteral(slope, 0)) return [];
    if (Math.abs(rho) < 1 - 1e-9)
      refuse(
        `Milstein's scheme needs noise that commutes, but the volatility of ${name} depends on ${other.name}. Use "euler".`,
      );
    // At a square root's zero the slope is 0·∞, and the scheme has no noise there anyway.
    return [{ j, rho, slope: formula`if(${other.diffusion} == 0, 0, ${slope})` }];
  });
  return ({ values, normals, dt }) =>
    total(
      terms.map(
        ({ j, rho, slope }) =>
          formula`${dt / 2} * ${substitute(slope, values)} * (${normals[i]} * ${normals[j]} - ${rho})`,
      ),
    );
}

function euler(system: System, i: number, scheme: "euler" | "milstein"): Stepper {
  const { drift, diffusion, model } = system.variables[i];
  const correction = scheme === "milstein" ? milsteinTerm(system, i) : (): number => 0;
  const next = (start: StepStart): Expression => {
    const { values, stored, normals, dt } = start;
    const [mu, sigma] = [drift, diffusion].map((coefficient) => substitute(coefficient, values));
    return formula`${dt} * ${mu} + ${stored[i]} + ${Math.sqrt(dt)} * ${sigma} * ${normals[i]} + ${correction(start)}`;
  };
  return { scheme, stores: model?.domain === "positive" ? "truncated" : "level", volatility: diffusion, next };
}

/** The logarithm of a Heston price, whose variance is variable i + 1. */
function hestonPrice(system: System, i: number, variance: Stepper): Stepper {
  const { mu, kappa, theta, xi, rho } = system.variables[i].parameters;
  const { name } = system.variables[i + 1];
  const volatility = formula`sqrt(${{ kind: "name", name }})`;
  const next = (start: StepStart): Expression => {
    const { values, stored, normals, dt } = start;
    const before = values.get(name) ?? NaN;
    if (variance.scheme === "euler" || xi < 1e-4) {
      return formula`${stored[i]} + (${-dt / 2} * ${before} + ${mu * dt}) + ${Math.sqrt(dt)} * sqrt(${before}) * ${normals[i]}`;
    }
    // Andersen: the variance's own change reveals ∫√v dW, so the correlation survives a step that is not normal.
    const after = variance.next(start);
    const weight = (dt / 2) * ((kappa * rho) / xi - 0.5);
    const known = formula`${weight + rho / xi} * ${after} + (${weight - rho / xi} * ${before} + ${(mu - (rho * kappa * theta) / xi) * dt})`;
    return formula`${stored[i]} + ${known} + sqrt(${dt / 2} * (${before} + ${after})) * (${normals[i]} + ${-rho} * ${normals[i + 1]})`;
  };
  return { scheme: variance.scheme, stores: "logarithm", volatility, next };
}

function stepperFor(system: System, i: number, scheme: Scheme, coupled: boolean): Stepper {
  const variable = system.variables[i];
  if (variable.model === heston) {
    if (scheme === "milstein")
      refuse(
        'Milstein\'s scheme needs noise that commutes, and Heston\'s does not. Use "quadratic-exponential" or "euler".',
      );
    return hestonPrice(system, i, stepperFor(system, i + 1, scheme, true));
  }
  if (isSkew(variable.model)) {
    if (scheme === "milstein") refuse('Milstein\'s scheme knows nothing of a threshold. Use "auto".');
    return skewStepper(variable, i);
  }
  if (scheme === "euler" || scheme === "milstein") return euler(system, i, scheme);
  // The χ² draw takes no normal, so it cannot be correlated or shared with another leg.
  const alone =
    !coupled && system.variables.every((_, j) => j === i || Math.abs(correlationBetween(system, i, j)) < 1e-12);
  const isVariance = i > 0 && system.variables[i - 1].model === heston;
  const exact = alone && !isVariance ? chiSquared(variable, i) : undefined;
  if (!isSquareRoot(variable)) return gaussian(variable, i) ?? exact ?? euler(system, i, "euler");
  if (scheme === "implicit") return implicit(variable, i);
  return exact && scheme !== "quadratic-exponential" ? exact : andersenVariance(variable, i);
}

/** `coupled` says that other parameter values share these draws. */
export function steppersFor(system: System, scheme: Scheme, coupled: boolean): Stepper[] {
  const steppers = system.variables.map((_, i) => stepperFor(system, i, scheme, coupled));
  const inexact = system.variables.find((_, i) => steppers[i].scheme !== "exact");
  if (scheme === "exact" && inexact)
    refuse(
      `There is no exact step for ${inexact.name} in this model. Use "auto", which picks the best scheme that applies.`,
    );
  if ((scheme === "implicit" || scheme === "quadratic-exponential") && !system.variables.some(isSquareRoot)) {
    refuse(`The ${scheme} scheme is for the models "cir" and "heston". Use "auto".`);
  }
  return steppers;
}

/** Exact steps are jointly exact unless correlated variables revert at different speeds. */
export function isExact(system: System, steppers: readonly Stepper[]): boolean {
  const speeds = system.variables.map(({ parameters }) => ("kappa" in parameters ? parameters.kappa : 0));
  const agree = (i: number, j: number): boolean =>
    i === j ||
    (speeds[i] === speeds[j] && !isSkew(system.variables[i].model)) ||
    correlationBetween(system, i, j) === 0;
  return steppers.every(
    ({ scheme, fewestPerYear }, i) => scheme === "exact" && !fewestPerYear && steppers.every((_, j) => agree(i, j)),
  );
}
