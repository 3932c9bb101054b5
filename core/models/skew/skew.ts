// Skew processes have a local time in their equation, so they stand outside the catalogue.
import type { Diffusion, Parameter } from "../parts/model.ts";
import { positive, real, sigma } from "../parts/parameters.ts";

const optional = (parameter: Parameter): Parameter => ({ ...parameter, optional: true });

/** The volatility is `sigma`, or `sigmaBelow` and `sigmaAbove`, or a typed diffusion. */
export const skewParameters: readonly Parameter[] = [
  real("alpha", "Chance of leaving the threshold upwards", 0.7),
  real("threshold", "Threshold", 100),
  optional(sigma(10)),
  optional(positive("sigmaBelow", "Volatility below the threshold, per √year", 10)),
  optional(positive("sigmaAbove", "Volatility above it, per √year", 10)),
  optional(real("lower", "Lower wall", 80)),
  optional(real("upper", "Upper wall", 120)),
  optional(real("muBelow", "Drift below the threshold, per year", 0)),
  optional(real("muAbove", "Drift above it, per year", 0)),
  optional(real("kappa", "Speed of mean reversion, per year", 0)),
  optional(real("theta", "Level of mean reversion", 0)),
];

export const skewSymbols: ReadonlyMap<string, string> = new Map(
  Object.entries({
    alpha: "\\alpha",
    threshold: "\\gamma",
    sigmaBelow: "\\sigma_-",
    sigmaAbove: "\\sigma_+",
    muBelow: "\\mu_-",
    muAbove: "\\mu_+",
  }),
);

const common = { drift: "0", diffusion: "sigma", parameters: skewParameters, exampleStart: 100 };

/** On levels, and on logarithms. A spec's parameters decide the drift and the diffusion. */
export const skewModels: readonly Diffusion[] = [
  {
    ...common,
    name: "skew",
    title: "Skew Brownian motion",
    domain: "real",
    use: "A series with a partial barrier, and perhaps reflecting walls.",
  },
  {
    ...common,
    name: "exp-skew",
    title: "Exponential skew motion",
    domain: "positive",
    parameters: skewParameters.map((parameter) =>
      parameter.name === "sigma" ? { ...parameter, example: 0.1 } : parameter,
    ),
    use: "A price whose logarithm is skew. The threshold and the walls are prices; the drift and volatility are the logarithm's.",
  },
];

export function isSkew(model: Diffusion | undefined): boolean {
  return skewModels.some((each) => each === model);
}
