import type { Diffusion } from "../parts/model.ts";

/** Two equations, the second for the variance `v`, so it stands outside the one-dimensional catalogue. */
export const heston: Diffusion = {
  name: "heston",
  title: "Heston",
  use: "Prices whose variance is a square-root process, correlated with their returns.",
  drift: "mu * x",
  diffusion: "sqrt(v) * x",
  parameters: [
    { name: "mu", meaning: "Drift, per year", range: "real", example: 0.05 },
    { name: "v0", meaning: "Variance at the start", range: "positive", example: 0.04 },
    { name: "kappa", meaning: "Speed of the variance's mean reversion, per year", range: "positive", example: 1.5 },
    { name: "theta", meaning: "Long-run variance", range: "positive", example: 0.04 },
    { name: "xi", meaning: "Volatility of the variance", range: "positive", example: 0.5 },
    { name: "rho", meaning: "Correlation of the price and its variance", range: "correlation", example: -0.7 },
  ],
  domain: "positive",
  exampleStart: 100,
};

export const hestonVariance: Pick<Diffusion, "drift" | "diffusion"> = {
  drift: "kappa * (theta - v)",
  diffusion: "xi * sqrt(v)",
};
