// Steps of the processes that are powers of a square-root process: CIR, CEV, the 3/2 model and Bessel's.
import { call, formula, total, type Operand } from "../../../numerics/formula/build.ts";
import { named, subexpressions, type Expression } from "../../../numerics/formula/expression.ts";
import { factorOut, floorsOf } from "../../../numerics/formula/shape.ts";
import { LOOKUP, lookupTable, type LookupTable } from "../../../numerics/formula/table.ts";
import { draw, drawNoncentral, quadraticExponential } from "../../../numerics/kernel/lower.ts";
import { logChiSquaredQuantiles } from "../../../numerics/special/chi-squared.ts";
import { linspace } from "../../../numerics/math/statistics.ts";
import { isGaussian, type SquareRootStep } from "../../../models/parts/transition.ts";
import type { Parameters } from "../../../models/parts/parameters.ts";
import { cevStep, cirStep, numbersOf } from "../../../models/diffusions/transitions.ts";
import { formatNumber } from "../../../base/text.ts";
import { isStepwiseInTime } from "../system/named-times.ts";
import type { System, Variable } from "../system/system.ts";
import { growthOf, NEARLY_LINEAR } from "./euler.ts";
import { frozen, refuseScheme, type Stepper, type StepStart } from "./stepper.ts";

/** An exact draw of a square-root step from the level `from`. Equal keys give the same draw. */
export function squareRootDraw(
  { power, decay, scale, degrees }: SquareRootStep,
  from: Operand,
  key: string,
): Expression {
  const drawn = drawNoncentral(key, degrees, formula`${decay} / ${scale} * ${from}^${power}`);
  return formula`(${scale} * ${drawn})^(1 / ${power})`;
}

/** A χ² law is tabulated this many standard deviations each way, in this many cells, which is good to 1e-5. */
const [REACH, CELLS]: readonly number[] = [7.5, 4096];
/** With fewer degrees its logarithm bends too much for the table. */
const FEWEST_DEGREES: number = 0.2;

function chiSquaredTable(degrees: number): LookupTable {
  return lookupTable(() => logChiSquaredQuantiles(degrees, linspace(-REACH, REACH, CELLS + 1)));
}

/** A further normal, correlated between variables as their Brownian motions are, so that twins move as one. */
function besideNormal(loadings: readonly number[], key: string): Expression {
  return total(loadings.map((loading, k) => formula`${loading} * ${draw("Normal", `${key} ${k}`)}`));
}

/** A χ² draw by inversion, so that copies of the model with other parameters draw alike. */
function chiSquaredFrom(table: LookupTable, normal: Expression): Expression {
  const position = formula`${CELLS / (2 * REACH)} * ${normal} + ${CELLS / 2}`;
  return formula`exp(${call(LOOKUP, position, table)})`;
}

/**
 * The exact step. A χ² draw takes no normal, so where the step must be correlated or shared with another coupled path it is
 * (√λ + Z)² + χ²(degrees − 1), which needs more than one degree.
 */
export function chiSquared({ variables, loadings }: System, i: number, alone: boolean): Stepper | undefined {
  const { model, parameters, diffusion } = variables[i];
  const transition = model?.transition;
  if (!transition || isGaussian(transition) || transition.law === "absorbed" || !(parameters.sigma > 0))
    return undefined;
  const { degrees, power } = numbersOf(transition.step(parameters, 1));
  if (!(degrees >= (alone ? 0 : 1 + FEWEST_DEGREES))) return undefined;
  const table = chiSquaredTable(degrees - 1);
  const next = ({ stored, normals, dt, key }: StepStart): Expression => {
    const step = transition.step(parameters, dt);
    if (alone) return squareRootDraw(step, stored[i], `${key} ${i}`);
    const root = formula`sqrt(${step.decay} * ${stored[i]}^${power}) + ${Math.sign(power)} * sqrt(${step.scale}) * ${normals[i]}`;
    return formula`(${root}^2 + ${step.scale} * ${chiSquaredFrom(table, besideNormal(loadings[i], `chi ${key}`))})^(1 / ${power})`;
  };
  return {
    scheme: "exact",
    stores: "level",
    volatility: diffusion,
    floor: 0,
    isExactAlone: true,
    next,
  };
}

/**
 * dy = m·y·dt + c·y^γ·dW for the height y above a floor, with m and c frozen over the step. Y = y^(2 − 2γ) is then a
 * square-root process. Under γ = 1 it is absorbed if a χ²(1/(1 − γ)) draw exceeds its non-centrality, and is otherwise
 * χ²(2) around what is left (Makarov and Glew 2010). That keeps the mean, where a step that overshoots zero adds to it.
 */
export function constantElasticity({ variables, loadings }: System, i: number): Stepper | undefined {
  const variable = variables[i];
  const { name, x0, diffusion, model, parameters } = variable;
  const isCev = model?.transition?.law === "absorbed";
  const floor = isCev ? 0 : Math.max(...floorsOf(subexpressions(diffusion), name), -Infinity);
  const own = Number.isFinite(floor) ? floor : 0;
  const { power: gamma, rest } =
    isCev && parameters.gamma === 0 ? { power: 0, rest: diffusion } : factorOut(diffusion, name, own);
  const growth = growthOf(variable, own);
  const isPower = (gamma !== 0 || isCev) && Number.isFinite(gamma) && Math.abs(gamma - 1) >= NEARLY_LINEAR;
  if (!growth || !isPower || !(x0 >= own && (x0 > own || gamma > 0))) return undefined;
  const degrees = gamma < 1 ? 1 / (1 - gamma) : 1 + 1 / (gamma - 1);
  if (degrees < FEWEST_DEGREES) return undefined;
  const table = chiSquaredTable(degrees);
  const next = (start: StepStart): Expression => {
    const [mu, sigma] = [growth, rest].map((part) => frozen(part, start));
    const { power, decay, scale } = cevStep({ mu, sigma: 1, gamma }, start.dt);
    const [chi, across] = ["chi", "across"].map((use) => besideNormal(loadings[i], `${use} ${start.key}`));
    const spread = formula`sqrt(${scale}) * ${sigma}`;
    const height = formula`${start.stored[i]} - ${own}`;
    const extra = formula`${spread}^2 * ${chiSquaredFrom(table, chi)}`;
    const centre = formula`${decay} * max(${height}, 1e-100)^${power}`;
    if (gamma > 1)
      return formula`${own} + ((sqrt(${centre}) - ${spread} * ${start.normals[i]})^2 + ${extra})^(1 / ${power})`;
    const left = formula`${centre} - ${extra}`;
    const end = formula`(sqrt(max(${left}, 0)) + ${spread} * ${start.normals[i]})^2 + (${spread} * ${across})^2`;
    return formula`${own} + if(${height} > 0 and ${left} > 0, ${end}^(1 / ${power}), 0)`;
  };
  const isExact = [growth, rest].every(isStepwiseInTime);
  return {
    scheme: isExact ? "exact" : "euler",
    title: isExact ? undefined : "CEV steps with frozen coefficients",
    stores: "level",
    volatility: formula`if(${named(name)} > ${own}, ${diffusion}, 0)`,
    floor: own,
    branches: gamma < 1,
    isExactAlone: true,
    next,
  };
}

export type StepMoments = Readonly<Record<"mean" | "variance", Expression>>;

/** The mean and variance of a CIR step from `level`. */
export function cirMoments(parameters: Parameters, level: Operand, dt: Operand): StepMoments {
  const { decay, scale } = cirStep(parameters, dt);
  const pull = formula`${parameters.theta} * (1 - ${decay})`;
  return {
    mean: formula`${decay} * ${level} + ${pull}`,
    variance: formula`4 * ${scale} * ${decay} * ${level} + 2 * ${scale} * ${pull}`,
  };
}

/** Andersen (2008): matches the exact step's mean and variance. */
export function andersenVariance({ parameters, diffusion }: Variable, i: number): Stepper {
  const next = ({ stored, normals, dt }: StepStart): Expression => {
    const { mean, variance } = cirMoments(parameters, stored[i], dt);
    return quadraticExponential(mean, variance, normals[i]);
  };
  return { scheme: "quadratic-exponential", stores: "level", volatility: diffusion, floor: 0, branches: true, next };
}

/** Bouchard 6.2: implicit in the drift and the diffusion, which leaves a quadratic in √x with one positive root. */
export function implicit({ parameters: { kappa, theta, sigma }, diffusion }: Variable, i: number): Stepper {
  const push = kappa * theta - sigma ** 2 / 2;
  if (push < 0 || kappa < 0) {
    const message = `The implicit scheme needs 2κθ ≥ σ² and κ ≥ 0, but 2κθ is ${formatNumber(2 * kappa * theta)} and σ² is ${formatNumber(sigma ** 2)}. Use "exact" or "quadratic-exponential".`;
    refuseScheme(message);
  }
  const next = ({ stored, normals, dt }: StepStart): Expression => {
    const [shock, damping] = [formula`${sigma} * sqrt(${dt}) * ${normals[i]}`, formula`1 + ${kappa} * ${dt}`];
    return formula`((${shock} + sqrt(${shock}^2 + 4 * ${damping} * (${stored[i]} + ${push} * ${dt}))) / (2 * ${damping}))^2`;
  };
  return { scheme: "implicit", stores: "level", volatility: diffusion, floor: 0, next };
}
