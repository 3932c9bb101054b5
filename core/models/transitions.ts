// Exact laws of one step, with `dt` in years.
import type { GaussianStep, Parameters, SquareRootStep } from "./model.ts";

/** ∫₀^dt e^(−κs) ds. `expm1` keeps it accurate as κ·dt nears 0. */
export function decayedTime(kappa: number, dt: number): number {
  return kappa === 0 ? dt : -Math.expm1(-kappa * dt) / kappa;
}

/** dX = μ dt + σ dW. */
export function brownianStep({ mu, sigma }: Parameters, dt: number): GaussianStep {
  return { decay: 1, shift: mu * dt, variance: sigma ** 2 * dt };
}

/** The logarithm of dX = μX dt + σX dW. */
export function geometricStep({ mu, sigma }: Parameters, dt: number): GaussianStep {
  return brownianStep({ mu: mu - sigma ** 2 / 2, sigma }, dt);
}

/** dX = κ(θ − X)dt + σ dW. */
export function ouStep({ kappa, theta, sigma }: Parameters, dt: number): GaussianStep {
  return {
    decay: Math.exp(-kappa * dt),
    shift: -theta * Math.expm1(-kappa * dt),
    variance: sigma ** 2 * decayedTime(2 * kappa, dt),
  };
}

/** dX = κ(θ − X)dt + σ√X dW (Cox, Ingersoll and Ross 1985). */
export function cirStep({ kappa, theta, sigma }: Parameters, dt: number): SquareRootStep {
  return {
    decay: Math.exp(-kappa * dt),
    scale: (sigma ** 2 * decayedTime(kappa, dt)) / 4,
    degrees: (4 * kappa * theta) / sigma ** 2,
  };
}
