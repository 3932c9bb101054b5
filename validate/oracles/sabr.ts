// Uncorrelated SABR, dF = aF^β dW and da = νa dZ, absorbed at zero: Antonov and Spector's exact double integral.
import type { Law } from "./laws.ts";
import { combined, converged, derivative, exact, gauss, scaled, type Truth } from "./truth.ts";

export interface Sabr {
  readonly alpha: number;
  readonly beta: number;
  readonly nu: number;
}

/** Substitutes a squared sine, which smooths a square root at either end. */
function betweenRoots(f: (x: number) => number, from: number, to: number, panels: number): number {
  const width = to - from;
  return gauss((y) => f(from + width * Math.sin(y) ** 2) * width * Math.sin(2 * y), 0, Math.PI / 2, panels);
}

/** A distance that Brownian motion on the hyperbolic plane all but never covers by `clock`. */
function reachBy(clock: number): number {
  return clock + 9 * Math.sqrt(clock);
}

/** The chance that it is further than `distance` from its start, from McKean's heat kernel. */
function heatTail(clock: number, distance: number, panels: number): number {
  const integrand = (u: number): number =>
    u * Math.exp((-u * u) / (2 * clock)) * Math.sqrt(2 * Math.sinh((u + distance) / 2) * Math.sinh((u - distance) / 2));
  const integral = betweenRoots(integrand, distance, distance + reachBy(clock), panels);
  return (2 * Math.exp(-clock / 8) * integral) / (clock * Math.sqrt(Math.PI * clock));
}

function timeValue(forward: number, strike: number, { alpha, beta, nu }: Sabr, time: number): Truth {
  const clock = nu * nu * time;
  const order = 0.5 / (1 - beta);
  const [from, to] = [forward, strike].map((x) => (nu * x ** (1 - beta)) / (alpha * (1 - beta)));
  const [near, far] = [Math.abs(to - from), to + from];
  const [nearest, farthest] = [Math.asinh(near), Math.asinh(far)];
  const last = nearest + reachBy(clock);
  const weight = (distance: number): number => {
    const square = Math.sinh(distance) ** 2;
    const ratio = Math.sqrt(Math.abs((square - near ** 2) / (square - far ** 2)));
    return distance < farthest
      ? Math.sin(2 * order * Math.atan(ratio))
      : Math.sin(order * Math.PI) * Math.exp(-2 * order * Math.atanh(1 / ratio));
  };
  return converged((fineness) => {
    const integrand = (s: number): number => (weight(s) * heatTail(clock, s, 3 * fineness)) / Math.sinh(s);
    const direct = betweenRoots(integrand, nearest, Math.min(farthest, last), 8 * fineness);
    const absorbed = last > farthest ? betweenRoots(integrand, farthest, last, 4 * fineness) : 0;
    return (2 / Math.PI) * Math.sqrt(forward * strike) * (direct + absorbed);
  });
}

export function sabrLaw(forward: number, model: Sabr, time: number): Law {
  const option: Law["option"] = (side, strike) =>
    combined([1, exact(Math.max(side * (forward - strike), 0))], [1, timeValue(forward, strike, model, time)]);
  const step = 0.01 * Math.min(1, model.alpha * forward ** (model.beta - 1) * Math.sqrt(time));
  return {
    mean: forward,
    option,
    chance: (side, strike) =>
      scaled(
        -side,
        derivative((k) => option(side, k), strike, step * strike),
      ),
  };
}
