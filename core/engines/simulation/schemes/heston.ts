// The logarithm of a price whose volatility is L·√v, for a square-root variance v: Heston's model, named or typed.
import { call, formula, substitute, toExpression, type Operand } from "../../../numerics/formula/build.ts";
import { evaluator } from "../../../numerics/formula/evaluate.ts";
import { named, namesIn, signature, type Expression } from "../../../numerics/formula/expression.ts";
import { factorOut } from "../../../numerics/formula/shape.ts";
import { LOOKUP, lookupTable } from "../../../numerics/formula/table.ts";
import type { Parameters } from "../../../models/parts/parameters.ts";
import { cirStep, numbersOf } from "../../../models/diffusions/transitions.ts";
import { correlationBetween, isSquareRoot, type System } from "../system/system.ts";
import { growthOf } from "./euler.ts";
import { cirMoments, type StepMoments } from "./square-root.ts";
import { frozen, type Stepper, type StepStart } from "./stepper.ts";

/** Under this volatility of the variance, its change no longer reveals its Brownian motion. */
const LEAST_XI: number = 1e-4;
/** ψ = variance/mean² above which the kernel's quadratic-exponential draw is exponential. */
const SWITCH: number = 1.5;

/** The correction is tabulated while A·scale is under this, up to this many times the step's scale, in this many cells. */
const [SHORT_STEP, REACH, CELLS]: readonly number[] = [0.02, 64, 1024];

export interface HestonForm {
  /** The index of the variance. */
  readonly variance: number;
  readonly growth: Expression;
  /** L, which is 1 in Heston's own model. */
  readonly leverage: Expression;
}

export function hestonFormOf({ variables }: System, i: number): HestonForm | undefined {
  const { name, x0, diffusion } = variables[i];
  const [{ power, rest }, growth] = [factorOut(diffusion, name), growthOf(variables[i])];
  if (power !== 1 || !growth || !(x0 > 0)) return undefined;
  const forms = variables.flatMap((other, variance) => {
    const own = isSquareRoot(other) ? factorOut(rest, other.name) : undefined;
    return own?.power === 0.5 && !namesIn(own.rest).has(other.name) ? [{ variance, growth, leverage: own.rest }] : [];
  });
  return forms.at(0);
}

/** log E[e^(A·v′)] for the quadratic-exponential draw v′. Where that is infinite, it is the normal law's. */
function logGenerating(a: Expression, { mean, variance }: StepMoments): Expression {
  const square = formula`${mean} * ${mean}`;
  const isWide = formula`${variance} > ${SWITCH} * ${square}`;
  // The draw is (√centre + √(mean − centre)·Z)², or else zero or an exponential with the mean `tail`.
  const centre = formula`sqrt(max(${square} - 0.5 * ${variance}, 0))`;
  const tail = formula`0.5 * (${mean} + ${variance} / max(${mean}, 1e-300))`;
  const room = formula`1 - ${a} * if(${isWide}, ${tail}, 2 * (${mean} - ${centre}))`;
  const ratio = formula`${a} * if(${isWide}, ${mean}, ${centre}) / ${room}`;
  const logarithm = formula`log(if(${isWide}, 1 + ${ratio}, ${room}))`;
  const value = formula`if(${isWide}, ${logarithm}, ${ratio} - 0.5 * ${logarithm})`;
  return a.kind === "number" && a.value <= 0
    ? value
    : formula`if(${room} > 0, ${value}, ${a} * (${mean} + ${a} / 2 * ${variance}))`;
}

/**
 * The same as a function of the variance, read from a table where the step is short and fixed. Less its linear part it
 * levels off within a few steps' spread of zero, to about (A·scale)³ over the table's reach.
 */
function generatingFor(parameters: Parameters, a: Expression, dt: Operand): (variance: Operand) => Expression {
  const exact = (variance: Operand): Expression => logGenerating(a, cirMoments(parameters, variance, dt));
  if (a.kind !== "number" || toExpression(dt).kind !== "number") return exact;
  const { decay, scale } = numbersOf(cirStep(parameters, dt));
  if (!(Math.abs(a.value * scale) < SHORT_STEP && decay > 0.5)) return exact;
  const slope = (a.value * decay) / (1 - 2 * a.value * scale);
  const spacing = (REACH * (scale + Math.abs(parameters.theta * (1 - decay)))) / CELLS;
  const table = lookupTable(() => {
    const at = evaluator(exact(named("v")), ["v"]);
    return Float64Array.from({ length: CELLS + 1 }, (_, cell) => at([cell * spacing]) - slope * cell * spacing);
  });
  return (variance) => formula`${slope} * ${variance} + ${call(LOOKUP, formula`${variance} / ${spacing}`, table)}`;
}

export function hestonPrice(system: System, i: number, form: HestonForm, varianceStepper: Stepper): Stepper {
  const { name, parameters } = system.variables[form.variance];
  const [{ kappa, sigma: xi }, rho] = [parameters, correlationBetween(system, i, form.variance)];
  const { restart } = system.variables[i];
  const generators = new Map<string, (variance: Operand) => Expression>();
  const generating = (a: Expression, dt: Operand, variance: Operand): Expression => {
    if (a.kind !== "number") return generatingFor(parameters, a, dt)(variance);
    const key = signature(toExpression(dt));
    const own = generators.get(key) ?? generatingFor(parameters, a, dt);
    generators.set(key, own);
    return own(variance);
  };
  const next = (start: StepStart): Expression => {
    const { values, stored, normals, dt } = start;
    const [mu, leverage] = [form.growth, form.leverage].map((part) => frozen(part, start));
    const [before, grown] = [
      values.get(name) ?? NaN,
      formula`${restart ? substitute(restart, values) : stored[i]} + ${mu} * ${dt}`,
    ];
    const quarter = formula`${leverage}^2 * ${dt} / 4`;
    if (varianceStepper.scheme === "euler" || xi < LEAST_XI)
      return formula`${grown} + -2 * ${quarter} * ${before} + ${leverage} * sqrt(${dt}) * sqrt(${before}) * ${normals[i]}`;
    // Andersen: the variance's own change reveals ∫√v dW, so the correlation survives a step that is not normal.
    const after = varianceStepper.next(start);
    const weight = formula`${leverage} * ${rho / xi} * (1 + ${kappa / 2} * ${dt}) - ${quarter}`;
    const share = formula`${1 - rho ** 2} * ${quarter}`;
    // His martingale correction takes the place of the terms that are known at the start, so the mean is the forward.
    const known =
      varianceStepper.scheme === "quadratic-exponential"
        ? formula`-${share} * ${before} - ${generating(formula`${weight} + ${share}`, dt, before)}`
        : formula`(${weight} - 2 * ${leverage} * ${rho / xi}) * ${before} - ${leverage} * ${(rho * kappa * parameters.theta) / xi} * ${dt}`;
    const noise = formula`${leverage} * sqrt(${dt} / 2) * sqrt(${before} + ${after}) * (${normals[i]} + ${-rho} * ${normals[form.variance]})`;
    return formula`${weight} * ${after} + ${known} + ${grown} + ${noise}`;
  };
  return {
    scheme: varianceStepper.scheme,
    stores: "logarithm",
    volatility: formula`${form.leverage} * sqrt(${named(name)})`,
    next,
  };
}
