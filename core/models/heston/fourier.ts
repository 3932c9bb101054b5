// Heston's characteristic function, and European calls from it by Lewis's (2001) integral.
import { integrate } from "../../numerics/math/quadrature.ts";
import type { Parameters } from "../parts/parameters.ts";

type Complex = readonly [re: number, im: number];

const add = ([a, b]: Complex, [c, d]: Complex): Complex => [a + c, b + d];
const subtract = ([a, b]: Complex, [c, d]: Complex): Complex => [a - c, b - d];
const multiply = ([a, b]: Complex, [c, d]: Complex): Complex => [a * c - b * d, a * d + b * c];
const scale = ([a, b]: Complex, by: number): Complex => [a * by, b * by];
const divide = (z: Complex, [c, d]: Complex): Complex => scale(multiply(z, [c, -d]), 1 / (c * c + d * d));
const exp = ([a, b]: Complex): Complex => scale([Math.cos(b), Math.sin(b)], Math.exp(a));
const log = ([a, b]: Complex): Complex => [Math.log(Math.hypot(a, b)), Math.atan2(b, a)];
const ONE: Complex = [1, 0];

/** log E[(S/F)^s], in the form of Albrecher and others (2007), which never crosses the logarithm's branch cut. */
function logMoment({ v0, kappa, theta, xi, rho }: Parameters, years: number, s: Complex): Complex {
  const b = subtract([kappa, 0], scale(s, rho * xi));
  const d = exp(scale(log(add(multiply(b, b), scale(multiply(s, subtract(ONE, s)), xi * xi))), 0.5));
  const g = divide(subtract(b, d), add(b, d));
  const decay = exp(scale(d, -years));
  const remainder = subtract(ONE, multiply(g, decay));
  const level = subtract(scale(subtract(b, d), years), scale(log(divide(remainder, subtract(ONE, g))), 2));
  return scale(
    add(scale(level, kappa * theta), scale(multiply(subtract(b, d), divide(subtract(ONE, decay), remainder)), v0)),
    1 / (xi * xi),
  );
}

/** The characteristic function of log(S/F) − origin. */
export function hestonCharacteristic(parameters: Parameters, years: number, u: number, origin: number): Complex {
  return exp(add(logMoment(parameters, years, [0, u]), [0, -u * origin]));
}

/** E[(S − K)₊], undiscounted. */
export function hestonCall(parameters: Parameters, years: number, forward: number, strike: number): number {
  const moneyness = Math.log(forward / strike);
  let cutoff = 10;
  while (cutoff < 1e5 && logMoment(parameters, years, [0.5, cutoff])[0] > -30) cutoff *= 2;
  const integrand = (u: number): number =>
    exp(add(logMoment(parameters, years, [0.5, u]), [0, u * moneyness]))[0] / (u * u + 0.25);
  return forward - (Math.sqrt(forward * strike) / Math.PI) * integrate(integrand, 0, cutoff, 300);
}
