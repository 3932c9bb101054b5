// Models with no level to revert to.
import type { Diffusion } from "../parts/model.ts";
import { gamma, growth, mu, positive, sigma } from "../parts/parameters.ts";
import { diffusion } from "./diffusion.ts";
import { brownianStep, cevStep, geometricStep, radialStep } from "./transitions.ts";

export const gbm: Diffusion = diffusion({
  name: "gbm",
  title: "Geometric Brownian motion",
  use: "Prices whose returns have a constant mean and volatility (Black-Scholes).",
  drift: "mu * x",
  diffusion: "sigma * x",
  parameters: [growth(0.05), { ...sigma(0.2), decimal: "volatility" }],
  domain: "positive",
  exampleStart: 100,
  transition: { law: "lognormal", step: geometricStep },
});

export const bm: Diffusion = diffusion({
  name: "bm",
  title: "Brownian motion",
  use: "A random walk in levels, and the baseline for any claim of mean reversion.",
  drift: "mu",
  diffusion: "sigma",
  parameters: [mu(0), sigma(1)],
  domain: "real",
  exampleStart: 0,
  transition: { law: "normal", step: brownianStep },
});

export const cev: Diffusion = diffusion({
  name: "cev",
  title: "Constant elasticity of variance",
  use: "Prices whose relative volatility rises as they fall (gamma under 1).",
  drift: "mu * x",
  diffusion: "sigma * x^gamma",
  parameters: [growth(0.05), sigma(2), gamma(0.5)],
  domain: "positive",
  exampleStart: 100,
  transition: { law: "absorbed", step: cevStep },
  nests: [{ order: 3, restrictions: { gbm: "γ = 1", "square-root": "γ = ½" } }],
});

export const walkModels: readonly Diffusion[] = [
  gbm,
  bm,
  cev,
  diffusion({
    name: "square-root",
    title: "Cox-Ross square root",
    use: "Prices halfway between Brownian and geometric motion, which can fall to zero and stay there.",
    drift: "mu * x",
    diffusion: "sigma * sqrt(x)",
    parameters: [mu(0.05), sigma(2)],
    domain: "positive",
    exampleStart: 100,
    transition: { law: "absorbed", step: cevStep },
  }),
  diffusion({
    name: "bessel",
    title: "Bessel",
    use: "A random walk that is pushed away from a floor at zero.",
    drift: "a / x",
    diffusion: "sigma",
    parameters: [positive("a", "Push away from zero", 1.5, "level^2 / years"), sigma(1)],
    domain: "positive",
    exampleStart: 1,
    transition: { law: "power", step: radialStep },
  }),
];
