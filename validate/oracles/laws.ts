// Laws of a final value that are known in closed form.
import { normalCdf, normalDensity } from "../../core/numerics/math/normal.ts";
import { chiSquaredBeyond } from "./chi-squared.ts";
import { combined, exact, type Side, type Truth } from "./truth.ts";

/** Nothing here is discounted. */
export interface Law {
  readonly mean: number;
  /** P(side·(X − K) > 0). */
  chance(side: Side, strike: number): Truth;
  /** E[max(side·(X − K), 0)]. */
  option(side: Side, strike: number): Truth;
}

/** dX = κ(θ − X)dt + σX^γ dW from `start`. The power γ is the model's. */
export interface Reverting {
  readonly start: number;
  readonly kappa: number;
  readonly theta: number;
  readonly sigma: number;
}

/** ∫ exp(−speed·t) dt from 0 to `time`. */
export function decayed(speed: number, time: number): number {
  return speed === 0 ? time : -Math.expm1(-speed * time) / speed;
}

export function revertingMean({ start, kappa, theta }: Reverting, time: number): number {
  return theta + (start - theta) * Math.exp(-kappa * time);
}

/** `partial` is E[X; side·(X − K) > 0]. */
export function lawOf(mean: number, chance: Law["chance"], partial: Law["chance"]): Law {
  return {
    mean,
    chance,
    option: (side, strike) => combined([side, partial(side, strike)], [-side * strike, chance(side, strike)]),
  };
}

/** Bachelier's formula. */
export function normalLaw(mean: number, deviation: number): Law {
  const chance: Law["chance"] = (side, strike) => exact(normalCdf((side * (mean - strike)) / deviation));
  return lawOf(mean, chance, (side, strike) =>
    combined([mean, chance(side, strike)], [side * deviation, exact(normalDensity((mean - strike) / deviation))]),
  );
}

/** Black's formula. `deviation` is that of the logarithm. */
export function lognormalLaw(mean: number, deviation: number): Law {
  const beyond = (side: Side, strike: number, tilt: number): number =>
    normalCdf(side * (Math.log(mean / strike) / deviation + tilt * deviation));
  return lawOf(
    mean,
    (side, strike) => exact(beyond(side, strike, -0.5)),
    (side, strike) => exact(mean * beyond(side, strike, 0.5)),
  );
}

/** CIR is a scaled noncentral χ², whether or not it touches zero. */
export function cirLaw(model: Reverting, time: number): Law {
  const { start, kappa, theta, sigma } = model;
  const scale = (sigma ** 2 * decayed(kappa, time)) / 4;
  const degrees = (4 * kappa * theta) / sigma ** 2;
  const noncentrality = (start * Math.exp(-kappa * time)) / scale;
  const beyond = (side: Side, strike: number, extra: number): Truth =>
    chiSquaredBeyond(side, strike / scale, degrees + extra, noncentrality);
  return lawOf(
    revertingMean(model, time),
    (side, strike) => beyond(side, strike, 0),
    (side, strike) =>
      combined([scale * degrees, beyond(side, strike, 2)], [scale * noncentrality, beyond(side, strike, 4)]),
  );
}

/** Schroder's formula for dX = μX dt + σX^γ dW with γ < 1, absorbed at zero. */
export function cevLaw(start: number, mu: number, sigma: number, gamma: number, time: number): Law {
  const power = 1 - gamma;
  const growth = Math.exp(mu * time);
  const squared = (x: number): number => x ** (2 * power) / ((sigma * power) ** 2 * decayed(2 * mu * power, time));
  return lawOf(
    start * growth,
    (side, strike) => chiSquaredBeyond(side > 0 ? -1 : 1, squared(start), 1 / power, squared(strike / growth)),
    (side, strike) =>
      combined([start * growth, chiSquaredBeyond(side, squared(strike / growth), 2 + 1 / power, squared(start))]),
  );
}
