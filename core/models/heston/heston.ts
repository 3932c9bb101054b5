import { cir } from "../diffusions/reverting.ts";
import { growingAtMu, type Latent } from "../parts/dynamics.ts";
import type { Model } from "../parts/model.ts";
import { growth, positive } from "../parts/parameters.ts";
import { hestonCall } from "./fourier.ts";

const variance: Latent = {
  name: "v",
  drift: "kappa * (theta - v)",
  diffusion: "xi * sqrt(v)",
  varianceFrom: "v0",
  law: ({ v0, kappa, theta, xi, rho }) => ({ x0: v0, rho, model: cir, parameters: { kappa, theta, sigma: xi } }),
};

export const heston: Model = {
  name: "heston",
  title: "Heston",
  use: "Prices whose variance is a square-root process, correlated with their returns.",
  equation: () =>
    String.raw`dX_t = \mu X_t\,dt + \sqrt{v_t}\,X_t\,dW_t, \quad dv_t = \kappa(\theta - v_t)\,dt + \xi\sqrt{v_t}\,dB_t, \quad dW_t\,dB_t = \rho\,dt`,
  parameters: [
    growth(0.05),
    { ...positive("v0", "Variance at the start", 0.04), decimal: "variance" },
    positive("kappa", "Speed of the variance's mean reversion, per year", 1.5),
    { ...positive("theta", "Long-run variance", 0.04), decimal: "variance" },
    positive("xi", "Volatility of the variance", 0.5),
    { name: "rho", meaning: "Correlation of the price and its variance", range: "correlation", example: -0.7 },
  ],
  domain: "positive",
  example: { x0: 100 },
  dynamics: {
    kind: "process",
    level: () => ({ drift: "mu * x", diffusion: "sqrt(v) * x" }),
    latent: [variance],
    ...growingAtMu,
  },
  prices: {
    source: "Heston's Fourier integral",
    call: (parameters, x0, years, strike) =>
      parameters.xi < 1e-3 ? NaN : hestonCall(parameters, years, x0 * Math.exp(parameters.mu * years), strike),
  },
};
