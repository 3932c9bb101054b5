// Prices by quadrature over a diffusion's exact law, and the affine bond formulas.
import { formula } from "../../numerics/formula/build.ts";
import { evaluator } from "../../numerics/formula/evaluate.ts";
import { named } from "../../numerics/formula/expression.ts";
import { normalDensity } from "../../numerics/math/normal.ts";
import { integrate } from "../../numerics/math/quadrature.ts";
import { sum } from "../../numerics/math/statistics.ts";
import { noncentralLogDensity } from "../../numerics/special/noncentral-density.ts";
import type { Parameters } from "../parts/parameters.ts";
import type { Payoff, Prices } from "../parts/prices.ts";
import { isGaussian, type SquareRootStep, type Transition } from "../parts/transition.ts";
import { decayedTime, numbersOf } from "./transitions.ts";

export const EXACT_LAW: string = "quadrature over the exact law";
const [PANELS, MOST_JUMPS]: readonly number[] = [1000, 500];

/** E[f(Y)·weight(Y)] for a normal Y. The range leans upwards, where an exponential payoff has its mass. */
export function overNormal(f: Payoff, mean: number, variance: number, isLog: boolean, weight?: Payoff): number {
  const spread = Math.sqrt(variance);
  const term = (z: number): number => {
    const y = mean + spread * z;
    return normalDensity(z) * (weight?.(y) ?? 1) * f(isLog ? Math.exp(y) : y);
  };
  const [from, to] = [-12, 12 + (isLog ? Math.min(3 * spread, 24) : 0)];
  // Panels end at the payoff's jumps, so that no narrow band falls between the nodes.
  const y = formula`${mean} + ${spread} * (${named("t")} + ${from})`;
  const jumps = f.breaks?.(isLog ? formula`exp(${y})` : y, to - from).map((time) => time + from) ?? [];
  const edges = [from, ...(jumps.length > MOST_JUMPS ? [] : jumps), to];
  const panels = (i: number): number => Math.ceil((PANELS * (edges[i + 1] - edges[i])) / (to - from));
  return sum(edges.slice(1).map((end, i) => integrate(term, edges[i], end, panels(i))));
}

function overChiSquared(f: Payoff, x0: number, { decay, scale, degrees }: SquareRootStep<number>): number {
  const centre = (decay * x0) / scale;
  // In u = y^(1/power) the density is smooth at zero, however few the degrees.
  const power = Math.max(2, 4 / degrees);
  const density = (y: number): number => Math.exp(noncentralLogDensity(y, degrees, centre));
  const term = (u: number): number =>
    u > 0 ? f(scale * u ** power) * density(u ** power) * power * u ** (power - 1) : 0;
  const ends = [-1, 1].map((side) => Math.max(0, Math.sqrt(centre + degrees) + 12 * side) ** (2 / power));
  return integrate(term, ends[0], ends[1]);
}

/** None for a power of a χ² law. */
export function pricesUnder(transition: Transition, bond: Prices["bond"]): Prices | undefined {
  if (transition.law === "power" || transition.law === "absorbed") return undefined;
  const mean: Prices["mean"] = (parameters, x0, years, payoff) => {
    if (!isGaussian(transition)) return overChiSquared(payoff, x0, numbersOf(transition.step(parameters, years)));
    const { decay, shift, variance } = numbersOf(transition.step(parameters, years, 0));
    const isLog = transition.law === "lognormal";
    return overNormal(payoff, decay * (isLog ? Math.log(x0) : x0) + shift, variance, isLog);
  };
  const call: Prices["call"] = (parameters, x0, years, strike) =>
    mean(parameters, x0, years, (x) => Math.max(x - strike, 0));
  return { source: EXACT_LAW, call, mean, bond };
}

export function cirBond({ kappa, theta, sigma }: Parameters, start: number, years: number): number {
  const root = Math.sqrt(kappa ** 2 + 2 * sigma ** 2);
  const growth = -Math.expm1(-root * years);
  const divisor = 2 * root + (kappa - root) * growth;
  return Math.exp(
    ((2 * kappa * theta) / sigma ** 2) * (Math.log((2 * root) / divisor) + ((kappa - root) * years) / 2) -
      (2 * growth * start) / divisor,
  );
}

export function vasicekBond({ kappa, theta, sigma }: Parameters, start: number, years: number): number {
  const decayed = evaluator(decayedTime(kappa, named("t")), ["t"]);
  const variance = sigma ** 2 * integrate((t) => decayed([t]) ** 2, 0, years, 20);
  return Math.exp(-theta * years - (start - theta) * decayed([years]) + variance / 2);
}
