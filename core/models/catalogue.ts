import { DriftlabError } from "../errors.ts";
import { didYouMean, listOf, quoted } from "../text.ts";
import type { Model, Parameter } from "./model.ts";
import { brownianStep, cirStep, geometricStep, ouStep } from "./transitions.ts";

const mu = (example: number): Parameter => ({ name: "mu", meaning: "Drift, per year", range: "real", example });

const kappa = (example: number): Parameter => ({
  name: "kappa",
  meaning: "Speed of mean reversion, per year",
  range: "real",
  example,
});

const theta = (example: number, meaning: string = "Long-run level"): Parameter => ({
  name: "theta",
  meaning,
  range: "real",
  example,
});

const sigma = (example: number): Parameter => ({
  name: "sigma",
  meaning: "Volatility, per √year",
  range: "positive",
  example,
});

const gamma = (example: number): Parameter => ({
  name: "gamma",
  meaning: "Power of the level in the volatility",
  range: "real",
  example,
});

/** The one-dimensional diffusions that estimation and simulation share. */
export const catalogue: readonly Model[] = [
  {
    name: "ou",
    title: "Ornstein-Uhlenbeck",
    use: "Spreads and rates that revert to a level and may be negative.",
    drift: "kappa * (theta - x)",
    diffusion: "sigma",
    parameters: [kappa(1), theta(0.04), sigma(0.01)],
    domain: "real",
    exampleStart: 0.03,
    transition: { law: "normal", step: ouStep },
  },
  {
    name: "cir",
    title: "Cox-Ingersoll-Ross",
    use: "Rates and variances that revert to a level, stay positive and move more when high.",
    drift: "kappa * (theta - x)",
    diffusion: "sigma * sqrt(x)",
    parameters: [kappa(0.5), theta(0.04), sigma(0.1)],
    domain: "positive",
    exampleStart: 0.03,
    transition: { law: "chi-squared", step: cirStep },
  },
  {
    name: "ckls",
    title: "Chan-Karolyi-Longstaff-Sanders",
    use: "Mean reversion when the data should say how volatility grows with the level.",
    drift: "kappa * (theta - x)",
    diffusion: "sigma * x^gamma",
    parameters: [kappa(0.5), theta(0.04), sigma(0.2), gamma(0.75)],
    domain: "positive",
    exampleStart: 0.03,
  },
  {
    name: "gbm",
    title: "Geometric Brownian motion",
    use: "Prices whose returns have a constant mean and volatility (Black-Scholes).",
    drift: "mu * x",
    diffusion: "sigma * x",
    parameters: [mu(0.05), sigma(0.2)],
    domain: "positive",
    exampleStart: 100,
    transition: { law: "lognormal", step: geometricStep },
  },
  {
    name: "bm",
    title: "Brownian motion",
    use: "A random walk in levels, and the baseline for any claim of mean reversion.",
    drift: "mu",
    diffusion: "sigma",
    parameters: [mu(0), sigma(1)],
    domain: "real",
    exampleStart: 0,
    transition: { law: "normal", step: brownianStep },
  },
  {
    name: "exp-ou",
    title: "Exponential Ornstein-Uhlenbeck",
    use: "Commodity prices whose logarithm reverts to a level (Schwartz).",
    drift: "x * (kappa * (theta - log(x)) + sigma^2 / 2)",
    diffusion: "sigma * x",
    parameters: [kappa(1), theta(4.4, "Long-run level of the logarithm"), sigma(0.35)],
    domain: "positive",
    exampleStart: 80,
    transition: { law: "lognormal", step: ouStep },
  },
  {
    name: "cev",
    title: "Constant elasticity of variance",
    use: "Prices whose relative volatility rises as they fall (gamma under 1).",
    drift: "mu * x",
    diffusion: "sigma * x^gamma",
    parameters: [mu(0.05), sigma(2), gamma(0.5)],
    domain: "positive",
    exampleStart: 100,
  },
];

/** `others` are further names that the caller accepts, for the message. */
export function modelNamed(name: string, others: readonly string[] = []): Model {
  const model = catalogue.find((candidate) => candidate.name === name.toLowerCase());
  if (model) return model;
  const names = [...catalogue.map((candidate) => candidate.name), ...others];
  const message = `There is no model ${quoted(name)}.${didYouMean(name, names)} Choose ${listOf(names, "or", 40)}.`;
  throw new DriftlabError("unknown-model", message);
}
