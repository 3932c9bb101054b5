// One step of a volatility model as formulas, for a simulation and for a forecast alike.
import { formula, substitute, type Operand } from "../../numerics/formula/build.ts";
import type { Expression } from "../../numerics/formula/expression.ts";
import { domains } from "../diffusions/domains.ts";
import type { Diffusion } from "../parts/model.ts";
import { NORMAL_MEAN_SIZE } from "./filters/recursions.ts";
import { frameOf, isLogged } from "./frame.ts";
import { splitValues, type VolatilityModel } from "./model.ts";
import type { Volatility } from "./processes.ts";
import { shockDraws } from "./shock-draws.ts";

type Terms = readonly Operand[];

function nextSquare([omega, alpha, beta, gamma = 0]: Terms, h: Expression, z: Expression): Expression {
  return formula`((${gamma} * (${z} < 0) + ${alpha}) * ${z}^2 + ${beta}) * ${h} + ${omega}`;
}

/** From a step's variance h and shock z. A hidden one is given by its median, and the rest is drawn in its own step. */
const nextVariances: Readonly<Record<Volatility, (values: Terms, h: Expression, z: Expression) => Expression>> = {
  constant: (_, h) => h,
  garch: nextSquare,
  gjr: nextSquare,
  egarch: ([omega, alpha, beta, gamma], h, z) =>
    formula`exp(${omega} + ${alpha} * (abs(${z}) - ${NORMAL_MEAN_SIZE}) + ${gamma} * ${z} + ${beta} * log(${h}))`,
  sv: ([m, phi, s, rho], h, z) => formula`exp(${m} + ${phi} * (log(${h}) - ${m}) + ${s} * ${rho} * ${z})`,
};

/** The numbers that a step takes: the base's parameters, the volatility's, and the constants of the shocks. */
export function stepTerms(model: VolatilityModel, values: readonly number[]): number[] {
  const { base, volatility, shocks } = splitValues(model, values);
  return [...base, ...volatility, ...shockDraws[model.noise.shocks].constants(shocks)];
}

export function normalsPerStep({ noise, process }: VolatilityModel): number {
  return shockDraws[noise.shocks].normals + (process.isHidden ? 1 : 0);
}

export interface State {
  readonly x: Operand;
  /** The coming step's variance, per year. It is 1 under a constant volatility, and a hidden one's median. */
  readonly variance: Operand;
  readonly t: Operand;
  /** Whether no step has been taken, and the deviation that the logarithm of a hidden variance has then. */
  readonly isFirst: Operand;
  readonly firstSpread: Operand;
}

/** A fat-tailed move can leave a domain that the diffusion never leaves. It is reflected, or else stays at zero. */
function withinDomain({ domain, transition }: Diffusion, from: Operand, to: Expression): Expression {
  if (transition?.law === "absorbed") return formula`if(${from} == 0, 0, max(${to}, 0))`;
  const reflected = domains[domain].reflect(to);
  return domain === "unit" ? formula`max(${reflected}, 0)` : reflected;
}

/** The level and the variance share one shock. What moves in logarithms is given as an exponential, which log() undoes. */
export function nextState(
  { base, noise, process }: VolatilityModel,
  terms: Terms,
  { x, variance, t, isFirst, firstSpread }: State,
  dt: Operand,
  normals: readonly Expression[],
): Record<"x" | "variance", Expression> {
  const [first, middle] = [base.parameters.length, base.parameters.length + process.parameters.length];
  const own = terms.slice(first, middle);
  const z = shockDraws[noise.shocks].shock(terms.slice(middle), normals);
  const hidden = ([, , s, rho]: Terms): Expression =>
    formula`exp(if(${isFirst}, ${firstSpread}, ${s} * sqrt(1 - ${rho}^2)) * ${normals[normals.length - 1]} + log(${variance}))`;
  const h = process.isHidden ? hidden(own) : formula`${variance}`;
  const frame = frameOf(base, Object.fromEntries(base.parameters.map(({ name }, i) => [name, terms[i]])), dt, t);
  const [move, size] = [frame.move, frame.size].map((part) => substitute(part, new Map([["x", x]])));
  // Where the diffusion is the root of a negative number, only the drift acts.
  const shock = formula`${base.transition ? size : formula`if(${size} == ${size}, ${size}, 0)`} * sqrt(${h}) * ${z}`;
  return {
    x: isLogged(base)
      ? formula`exp(${shock} + ${move} + log(${x}))`
      : withinDomain(base, x, formula`${shock} + ${move} + ${x}`),
    variance: nextVariances[noise.volatility](own, h, z),
  };
}

/**
 * The first step after which the mean of the level's falls, and that of its rises, is infinite. The exponential of a t
 * has no mean, and neither has that of a lognormal or of a product of three normals.
 */
export function stepsToInfiniteMean({ base, noise, process }: VolatilityModel): Record<"fall" | "rise", number> {
  const { hasPowerTails } = shockDraws[noise.shocks];
  const throughVariance = hasPowerTails && process.isLogarithmic ? 2 : Infinity;
  if (!isLogged(base))
    return {
      fall: base.domain === "real" ? throughVariance : Infinity,
      rise: base.domain === "unit" ? Infinity : throughVariance,
    };
  if (hasPowerTails ?? process.isHidden) return { fall: Infinity, rise: 1 };
  if (noise.volatility === "constant") return { fall: Infinity, rise: Infinity };
  return { fall: Infinity, rise: process.isLogarithmic || noise.shocks === "jumps" ? 2 : 3 };
}
