// Approximate laws of one step from x at time t to TO, as formulas. Derivatives are symbolic.
import { formula, substitute, total, type Operand } from "../../../numerics/formula/build.ts";
import { derivative } from "../../../numerics/formula/derivative.ts";
import { named, type Expression } from "../../../numerics/formula/expression.ts";
import { LOG_SQRT_TWO_PI } from "../../../numerics/math/normal.ts";
import { domains } from "../../../models/diffusions/domains.ts";
import type { Diffusion } from "../../../models/parts/model.ts";
import { structureOf } from "./structure.ts";

export const FROM: Expression = named("x");
export const TO: Expression = named("step:to");

export interface StepLaw {
  readonly logDensity: Expression;
  /** Φ⁻¹ of the step's distribution function: standard normal when the model is right. */
  readonly residual: Expression;
  /** The size of an expansion's last term. */
  readonly doubt?: Expression;
}

/** log(a·eᵘ) as log a + u, which spares the kernel a logarithm. */
export function logOf(value: Expression): Expression {
  const [a, b] = value.kind === "call" && value.name === "*" ? value.args : [];
  return b?.kind === "call" && b.name === "exp" ? formula`log(${a}) + ${b.args[0]}` : formula`log(${value})`;
}

export function normalLaw(residual: Expression, logSpread: Expression): StepLaw {
  return { residual, logDensity: formula`-0.5 * ${residual} * ${residual} + (${-LOG_SQRT_TWO_PI} - ${logSpread})` };
}

/** A normal step with this mean move and variance. */
function momentLaw(move: Expression, variance: Expression): StepLaw {
  return normalLaw(formula`(${TO} - x - ${move}) / sqrt(${variance})`, formula`0.5 * log(${variance})`);
}

const slopeOf = (expression: Expression): Expression => derivative(expression, "x");
const valueAt = (expression: Expression, x: Expression): Expression => substitute(expression, new Map([["x", x]]));

interface Coefficients {
  readonly b: Expression;
  readonly sigma: Expression;
}

function coefficientsOf(model: Diffusion): Coefficients {
  const { drift, diffusion } = structureOf(model);
  return { b: drift.expression, sigma: diffusion.expression };
}

/** The drift and the diffusion are frozen at the start. */
export function eulerLaw(model: Diffusion, dt: Operand): StepLaw {
  const { b, sigma } = coefficientsOf(model);
  const residual = formula`(${b} * -sqrt(${dt}) + (${TO} - x) / sqrt(${dt})) / ${sigma}`;
  return normalLaw(residual, formula`${logOf(sigma)} + log(${dt}) / 2`);
}

/** Elerian (1998). Euler's residual is e = Z + a(Z² − 1) with a = σ′√dt/2, and both roots Z add to the density. */
export function milstein(model: Diffusion, dt: Operand): StepLaw {
  const { sigma } = coefficientsOf(model);
  const a = formula`${slopeOf(sigma)} * sqrt(${dt}) / 2`;
  const shifted = formula`${a} + ${eulerLaw(model, dt).residual}`;
  const root = formula`sqrt(1 + 4 * ${a} * ${shifted})`;
  const otherRoot = formula`exp(-${root} / max(2 * ${a}^2, 1e-3 * ${root}))`;
  const logSpread = formula`${logOf(sigma)} + log(${dt}) / 2 + log(${root} / (1 + ${otherRoot}))`;
  return normalLaw(formula`2 * ${shifted} / (1 + ${root})`, logSpread);
}

/** Kessler (1997): a normal law whose mean and variance are right to dt². */
export function kessler(model: Diffusion, dt: Operand): StepLaw {
  const { b, sigma } = coefficientsOf(model);
  const square = formula`${sigma} * ${sigma}`;
  const generator = (f: Expression): Expression =>
    formula`${derivative(f, "t")} + ${b} * ${slopeOf(f)} + ${square} / 2 * ${slopeOf(slopeOf(f))}`;
  return momentLaw(
    formula`${dt} * (${b} + ${dt} / 2 * ${generator(b)})`,
    formula`${dt} * (${square} + ${dt} * (${square} * ${slopeOf(b)} + ${generator(square)} / 2))`,
  );
}

/** Ozaki (1992). Its variance takes the mean for x·e^(k·dt); where no k gives that, the drift's slope stands in. */
export function ozaki(model: Diffusion, dt: Operand): StepLaw {
  const { b, sigma } = coefficientsOf(model);
  const slope = formula`${slopeOf(b)} * ${dt}`;
  const move = formula`${b} * ${dt} * exprel(${slope})`;
  const growth = formula`if(x * (x + ${move}) > 0, log(abs(1 + ${move} / x)), ${slope})`;
  return momentLaw(move, formula`${sigma}^2 * ${dt} * exprel(2 * ${growth})`);
}

/** Lobatto's rule of degree 5 on (0, 1), as position and weight. */
const LOBATTO: readonly (readonly [number, number])[] = [
  [0, 1 / 12],
  [0.5 - Math.sqrt(0.05), 5 / 12],
  [0.5 + Math.sqrt(0.05), 5 / 12],
  [1, 1 / 12],
];

/** The step in Y = ∫dx/σ, which has unit volatility. Integrals over it are by quadrature, so σ may be any formula. */
interface Lamperti {
  readonly move: Expression;
  /** The mean of a formula in x over the step in Y. */
  readonly average: (f: Expression) => Expression;
}

function lamperti(model: Diffusion): Lamperti {
  const { sigma } = coefficientsOf(model);
  const { stretch, level, slope } = domains[model.domain];
  const span = formula`${stretch(TO)} - ${stretch(FROM)}`;
  const nodes = LOBATTO.map(([s]) =>
    s === 0 ? FROM : s === 1 ? TO : level(formula`${stretch(FROM)} + ${s} * ${span}`),
  );
  const weights = nodes.map((x, j) => formula`${LOBATTO[j][1]} * ${slope(x)} / ${valueAt(sigma, x)}`);
  const whole = total(weights);
  return {
    move: formula`${span} * ${whole}`,
    average: (f) => formula`${total(nodes.map((x, j) => formula`${weights[j]} * ${valueAt(f, x)}`))} / ${whole}`,
  };
}

export function hasLamperti(model: Diffusion): boolean {
  const { diffusion } = structureOf(model);
  return !diffusion.dependsOnTime && diffusion.smoothness !== "stepped";
}

/** The drift of Y, its slope in Y, and the rate at which its mean changes apart from that slope. */
function unitDrift(model: Diffusion, dt: Operand): Record<"mu" | "slope" | "bend", Expression> {
  const { b, sigma } = coefficientsOf(model);
  const inTime = formula`${derivative(b, "t")} / ${sigma}`;
  if (!hasLamperti(model))
    return {
      mu: formula`${b} / ${sigma}`,
      slope: slopeOf(b),
      bend: formula`${inTime} + ${sigma} / 2 * ${slopeOf(slopeOf(b))}`,
    };
  if (structureOf(model).diffusion.smoothness === "kinked") {
    // σ′ is taken over a typical step, so that the likelihood is continuous in the place of the kink.
    const reach = formula`${sigma} * sqrt(${dt})`;
    const rise = formula`(${valueAt(sigma, formula`x + ${reach}`)} - ${valueAt(sigma, formula`x - ${reach}`)}) / (2 * ${reach})`;
    return {
      mu: formula`${b} / ${sigma} - ${rise} / 2`,
      slope: formula`${slopeOf(b)} - ${b} / ${sigma} * ${rise}`,
      bend: inTime,
    };
  }
  const rise = slopeOf(sigma);
  const slope = formula`${slopeOf(b)} - ${b} / ${sigma} * ${rise} - ${sigma} / 2 * ${slopeOf(rise)}`;
  return {
    mu: formula`${b} / ${sigma} - ${rise} / 2`,
    slope,
    bend: formula`${inTime} + ${sigma} / 2 * ${slopeOf(slope)}`,
  };
}

/** Shoji and Ozaki (1998): the drift of Y is taken as linear in Y and in time. Without a Y, σ is frozen. */
export function shojiOzaki(model: Diffusion, dt: Operand): StepLaw {
  const { sigma } = coefficientsOf(model);
  const { mu, slope, bend } = unitDrift(model, dt);
  const z = formula`${slope} * ${dt}`;
  const second = formula`if(abs(${z}) < 0.01, 1 / 2 + ${z} * (1 / 6 + ${z} * (1 / 24 + ${z} / 120)), (exprel(${z}) - 1) / ${z})`;
  const expected = formula`${dt} * (${mu} * exprel(${z}) + ${dt} * ${bend} * ${second})`;
  const variance = formula`${dt} * exprel(2 * ${z})`;
  const [move, stretching] = hasLamperti(model)
    ? [lamperti(model).move, valueAt(sigma, TO)]
    : [formula`(${TO} - x) / ${sigma}`, sigma];
  return normalLaw(
    formula`(${move} - ${expected}) / sqrt(${variance})`,
    formula`log(${variance}) / 2 + ${logOf(stretching)}`,
  );
}

/**
 * Aït-Sahalia's (2002) Hermite series, summed over all degrees and cut after dt², in its logarithmic form (2008). With
 * λ = −(μ² + μ′)/2, the term in dt is λ's mean over the step, and the next is (λ₀ + λ₁ − 2·mean)/(ΔY)².
 */
export function hermite(model: Diffusion, dt: Operand): StepLaw {
  const { b, sigma } = coefficientsOf(model);
  const { mu, slope } = unitDrift(model, dt);
  const { move, average } = lamperti(model);
  const lambda = formula`-0.5 * (${mu} * ${mu} + ${slope})`;
  const first = average(lambda);
  const last = formula`(${lambda} + ${valueAt(lambda, TO)} - 2 * ${first}) / (${move}^2 + 1e-7 * ${dt}) * (${dt}^2 / 2)`;
  const logSpread = formula`log(${dt}) / 2 + 1.5 * ${logOf(valueAt(sigma, TO))} - 0.5 * ${logOf(sigma)}`;
  const leading = normalLaw(formula`${move} / sqrt(${dt})`, logSpread).logDensity;
  return {
    logDensity: formula`${leading} + ${move} * ${average(formula`${b} / ${sigma}`)} + ${dt} * ${first} + ${last}`,
    // The expansion has no distribution function in closed form. This one agrees with it to dt^1.5.
    residual: shojiOzaki(model, dt).residual,
    doubt: formula`abs(${last})`,
  };
}
