// Bonds, E[exp(−∫r dt)], and an equity whose drift is a Gaussian short rate.
import { decayed, lognormalLaw, type Law, type Reverting } from "./laws.ts";
import { gauss } from "./truth.ts";

/** ∫r is normal. Its variance is taken by quadrature, since the closed form cancels at a small κT. */
export function vasicekBond({ start, kappa, theta, sigma }: Reverting, time: number): number {
  const variance = gauss((t) => (sigma * decayed(kappa, t)) ** 2, 0, time, 64);
  return Math.exp(variance / 2 - theta * time - (start - theta) * decayed(kappa, time));
}

/** The price is exp(−B(T)·r − κθ∫B), where B solves Riccati's equation B′ = 1 − κB − σ²B²/2. */
export function cirBond({ start, kappa, theta, sigma }: Reverting, time: number): number {
  const root = Math.sqrt(kappa ** 2 + 2 * sigma ** 2);
  const duration = (t: number): number => 1 / (1 / decayed(root, t) + (kappa - root) / 2);
  return Math.exp(-duration(time) * start - kappa * theta * gauss(duration, 0, time, 64));
}

/** Merton: under the bond's measure, the equity dS = rS dt + σS dW is lognormal. */
export function hybridLaw(spot: number, volatility: number, rate: Reverting, correlation: number, time: number): Law {
  const forwardVariance = (t: number): number => {
    const bondVolatility = rate.sigma * decayed(rate.kappa, t);
    return volatility ** 2 + 2 * correlation * volatility * bondVolatility + bondVolatility ** 2;
  };
  return lognormalLaw(spot / vasicekBond(rate, time), Math.sqrt(gauss(forwardVariance, 0, time, 64)));
}
