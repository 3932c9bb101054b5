import type { Diffusion } from "../parts/model.ts";
import { hestonCall } from "./fourier.ts";

export const heston: Diffusion = {
  name: "heston",
  title: "Heston",
  use: "Prices whose variance is a square-root process, correlated with their returns.",
  equation: () =>
    String.raw`dX_t = \mu X_t\,dt + \sqrt{v_t}\,X_t\,dW_t, \quad dv_t = \kappa(\theta - v_t)\,dt + \xi\sqrt{v_t}\,dB_t, \quad dW_t\,dB_t = \rho\,dt`,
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
  example: { x0: 100 },
  dynamics: {
    kind: "process",
    level: () => heston,
    latent: [{ name: "v", drift: "kappa * (theta - v)", diffusion: "xi * sqrt(v)" }],
  },
  prices: {
    source: "Heston's Fourier integral",
    call: (parameters, x0, years, strike) =>
      parameters.xi < 1e-3 ? NaN : hestonCall(parameters, years, x0 * Math.exp(parameters.mu * years), strike),
  },
};

export const hestonVariance: Pick<Diffusion, "drift" | "diffusion"> = {
  drift: "kappa * (theta - v)",
  diffusion: "xi * sqrt(v)",
};
