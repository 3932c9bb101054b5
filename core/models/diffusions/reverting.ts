// Models whose drift is κ(level − x).
import type { Diffusion } from "../parts/model.ts";
import { gamma, kappa, positive, real, sigma, theta } from "../parts/parameters.ts";
import { diffusion } from "./diffusion.ts";
import { cirBond, vasicekBond } from "./prices.ts";
import { cirStep, ouStep, seasonalStep, trendStep } from "./transitions.ts";

const linear: Pick<Diffusion, "drift" | "speed"> = { drift: "kappa * (theta - x)", speed: "kappa" };

export const ou: Diffusion = diffusion({
  ...linear,
  name: "ou",
  title: "Ornstein-Uhlenbeck",
  use: "Spreads and rates that revert to a level and may be negative.",
  diffusion: "sigma",
  parameters: [kappa(1), theta(0.04), sigma(0.01)],
  domain: "real",
  exampleStart: 0.03,
  transition: { law: "normal", step: ouStep },
  bond: vasicekBond,
  nests: [{ order: 1, boundary: "unit-root", restrictions: { bm: "no mean reversion" } }],
});

export const cir: Diffusion = diffusion({
  ...linear,
  name: "cir",
  title: "Cox-Ingersoll-Ross",
  use: "Rates and variances that revert to a level, stay positive and move more when high.",
  diffusion: "sigma * sqrt(x)",
  parameters: [kappa(0.5), { ...theta(0.04), range: "inward" }, sigma(0.1)],
  domain: "positive",
  exampleStart: 0.03,
  transition: { law: "chi-squared", step: cirStep },
  bond: cirBond,
});

export const revertingModels: readonly Diffusion[] = [
  ou,
  cir,
  diffusion({
    ...linear,
    name: "ckls",
    title: "Chan-Karolyi-Longstaff-Sanders",
    use: "Mean reversion when the data should say how volatility grows with the level.",
    diffusion: "sigma * x^gamma",
    parameters: [kappa(0.5), theta(0.04), sigma(0.2), gamma(0.75)],
    domain: "positive",
    exampleStart: 0.03,
    nests: [{ order: 4, restrictions: { ou: "γ = 0", cir: "γ = ½", igbm: "γ = 1" } }],
  }),
  diffusion({
    ...linear,
    name: "igbm",
    title: "Inhomogeneous GBM",
    use: "Volatility indices and prices that revert to a level, with moves in proportion to it.",
    diffusion: "sigma * x",
    parameters: [kappa(2), theta(20), sigma(0.6)],
    domain: "positive",
    exampleStart: 18,
  }),
  diffusion({
    ...linear,
    name: "jacobi",
    title: "Jacobi",
    use: "Shares, probabilities and anything else that stays between 0 and 1.",
    diffusion: "sigma * sqrt(x * (1 - x))",
    parameters: [kappa(2), theta(0.4), sigma(0.4)],
    domain: "unit",
    exampleStart: 0.5,
  }),
  diffusion({
    ...linear,
    name: "pearson",
    title: "Pearson",
    use: "Mean reversion with any quadratic variance. It holds OU, CIR, Jacobi and inhomogeneous GBM.",
    diffusion: "sqrt(a * x^2 + b * x + c)",
    parameters: [
      kappa(2),
      theta(1),
      real("a", "Variance in x², per year", 0.3, "0"),
      real("b", "Variance in x, per year", 0.2, "0"),
      real("c", "Variance at zero, per year", 0.5, "volatility^2"),
    ],
    domain: "real",
    exampleStart: 1,
    nests: [
      { order: 5, restrictions: { ou: "a = b = 0", cir: "a = c = 0", igbm: "b = c = 0", jacobi: "a = −b, c = 0" } },
    ],
  }),
  diffusion({
    ...linear,
    name: "student",
    title: "Student",
    use: "Spreads that move more when far from their level, on either side, and so have fat tails.",
    diffusion: "sqrt(sigma^2 + lambda * (x - theta)^2)",
    parameters: [
      kappa(2),
      theta(0),
      { ...sigma(1), meaning: "Volatility at the level, per √year" },
      positive("lambda", "Growth of the variance away from the level", 0.8, "0.1 * (volatility / spread)^2"),
    ],
    domain: "real",
    exampleStart: 0,
    nests: [{ order: 6, boundary: "bound", restrictions: { ou: "λ = 0" } }],
  }),
  diffusion({
    ...linear,
    name: "kinked",
    title: "Kinked volatility",
    use: "Oil and other prices that are calm below a level and rougher above it (Bardou).",
    diffusion: "alpha * max(x - K, 0) + beta",
    parameters: [
      kappa(2),
      theta(20),
      real("alpha", "Rise in volatility for each unit above K", 0.6, "0.2 * volatility / spread"),
      { ...real("K", "Level of the kink", 19, "level", "level - spread / 2", "level + spread"), range: "level" },
      positive("beta", "Volatility below K, per √year", 4, "volatility"),
    ],
    domain: "real",
    exampleStart: 20,
  }),
  diffusion({
    name: "seasonal-ou",
    title: "Seasonal Ornstein-Uhlenbeck",
    use: "Gas, power and temperatures, which revert to a level that has a yearly cycle.",
    drift: "kappa * (theta + a * sin(2 * pi * t) + b * cos(2 * pi * t) - x)",
    speed: "kappa",
    diffusion: "sigma",
    parameters: [
      kappa(8),
      theta(3, "Level, averaged over the year"),
      real("a", "The cycle a quarter of a year after the start", 0.3, "0"),
      real("b", "The cycle at the start", 0.6, "0"),
      sigma(1),
    ],
    domain: "real",
    exampleStart: 3.5,
    transition: { law: "normal", step: seasonalStep },
    nests: [{ order: 9, restrictions: { ou: "a = b = 0" } }],
  }),
  diffusion({
    name: "trend-ou",
    title: "Trending Ornstein-Uhlenbeck",
    use: "Log prices that revert to a straight line in time.",
    drift: "kappa * (theta + a * t - x)",
    speed: "kappa",
    diffusion: "sigma",
    parameters: [
      kappa(2),
      theta(4, "Level at the start"),
      real("a", "Trend of the level, per year", 0.03, "0"),
      sigma(0.3),
    ],
    domain: "real",
    exampleStart: 4,
    transition: { law: "normal", step: trendStep },
    nests: [{ order: 10, restrictions: { ou: "a = 0" } }],
  }),
];
