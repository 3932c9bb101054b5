// Heston's law, by Fourier inversion along Lewis's contour.
import type { Law } from "./laws.ts";
import { combined, converged, exact, gauss, type Truth } from "./truth.ts";

export interface Heston {
  readonly v0: number;
  readonly kappa: number;
  readonly theta: number;
  readonly xi: number;
  readonly rho: number;
}

type Complex = readonly [real: number, imaginary: number];

const ONE: Complex = [1, 0];
/** The integral stops where the logarithm of the transform's size falls to this. */
const NEGLIGIBLE: number = -30;
const MOST_PANELS: number = 4000;

const add = (a: Complex, b: Complex, weight: number = 1): Complex => [a[0] + weight * b[0], a[1] + weight * b[1]];
const times = ([a, b]: Complex, [c, d]: Complex): Complex => [a * c - b * d, a * d + b * c];
const over = (a: Complex, [c, d]: Complex): Complex => times(a, [c / (c * c + d * d), -d / (c * c + d * d)]);
const exp = ([a, b]: Complex): Complex => [Math.exp(a) * Math.cos(b), Math.exp(a) * Math.sin(b)];
const log = ([a, b]: Complex): Complex => [Math.log(a * a + b * b) / 2, Math.atan2(b, a)];
const sqrt = (a: Complex): Complex => exp(times(log(a), [0.5, 0]));

/** log E[(S/F)^(½ + iu)], in the form whose logarithm stays on one branch. */
function logTransform({ v0, kappa, theta, xi, rho }: Heston, time: number, u: number): Complex {
  const beta: Complex = [kappa - (rho * xi) / 2, -rho * xi * u];
  const root = sqrt(add(times(beta, beta), ONE, xi * xi * (u * u + 0.25)));
  const gap = add(beta, root, -1);
  const ratio = over(gap, add(beta, root));
  const decay = exp(times(root, [-time, 0]));
  const damped = add(ONE, times(ratio, decay), -1);
  const level = add(times(gap, [time, 0]), log(over(damped, add(ONE, ratio, -1))), -2);
  const slope = times(gap, over(add(ONE, decay, -1), damped));
  return add(times(level, [(kappa * theta) / xi ** 2, 0]), slope, v0 / xi ** 2);
}

export function hestonLaw(forward: number, model: Heston, time: number): Law {
  let reach = 1;
  while (logTransform(model, time, reach)[0] > NEGLIGIBLE) reach *= 2;

  /** (1/π) ∫ Re[(F/K)^(½ + iu) E[(S/F)^(½ + iu)] / divisor(u)] du, on octaves that follow the poles at ±i/2. */
  const inverted = (strike: number, divisor: (u: number) => Complex): Truth => {
    const moneyness = Math.log(forward / strike);
    const exponent = (u: number): Complex => add(logTransform(model, time, u), [0.5, u], moneyness);
    const integrand = (u: number): number => over(exp(exponent(u)), divisor(u))[0] / Math.PI;
    return converged((fineness) => {
      let total = 0;
      for (let from = 0, to = 0.5; from < reach; from = to, to *= 2) {
        const phase = Math.abs(exponent(to)[1] - exponent(from)[1]);
        total += gauss(integrand, from, to, fineness * Math.min(MOST_PANELS, Math.ceil(1 + phase / 8)));
      }
      return total;
    });
  };

  return {
    mean: forward,
    chance: (side, strike) => combined([side > 0 ? 0 : 1, exact(1)], [side, inverted(strike, (u) => [0.5, u])]),
    // The integral is E[min(S, K)] / K.
    option: (side, strike) =>
      combined([1, exact(side > 0 ? forward : strike)], [-strike, inverted(strike, (u) => [u * u + 0.25, 0])]),
  };
}
