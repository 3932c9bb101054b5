// Skew processes, on levels and on logarithms. A spec's parameters decide the drift and the diffusion.
import type { Process, Setting, Threshold } from "../parts/dynamics.ts";
import { equationToLatex } from "../parts/equation.ts";
import { refuseModel, type Model } from "../parts/model.ts";
import { positive, real, sigma, type Parameter, type Parameters } from "../parts/parameters.ts";
import { sideChance } from "./process.ts";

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

function check(onLogs: boolean, { x0, parameters, diffusion: typed, field }: Setting): void {
  const fault = (name: string, message: string): never => refuseModel(`${field}.parameters.${name}`, message);
  const has = (name: string): boolean => name in parameters;
  const { alpha, threshold, lower = onLogs ? 0 : -Infinity, upper = Infinity } = parameters;
  if (!(alpha >= 0 && alpha <= 1)) fault("alpha", `alpha is ${alpha}, but it is a chance, from 0 to 1.`);
  if (!(lower < threshold && threshold < upper))
    fault("threshold", `The threshold is ${threshold}, but it must lie between ${lower} and ${upper}.`);
  if (x0 < lower || x0 > upper) refuseModel(`${field}.x0`, `The start is ${x0}, but it must lie between the walls.`);
  const volatilities = [has("sigma"), has("sigmaBelow"), typed !== undefined].filter(Boolean).length;
  if (volatilities !== 1 || has("sigmaBelow") !== has("sigmaAbove"))
    fault("sigma", "Give one volatility: sigma, or both sigmaBelow and sigmaAbove, or a typed diffusion.");
  const still = ["sigma", "sigmaBelow", "sigmaAbove"].find((name) => parameters[name] === 0);
  if (still !== undefined) fault(still, `${still} is 0, but a skew process needs noise. Give a positive value.`);
  if (has("kappa") !== has("theta"))
    fault(has("kappa") ? "theta" : "kappa", "Mean reversion needs both kappa and theta.");
}

function thresholdOf(parameters: Parameters): Threshold {
  const { alpha, threshold, lower = NaN, upper = NaN } = parameters;
  const { sigma, sigmaBelow = sigma, sigmaAbove = sigma } = parameters as Partial<Parameters>;
  const sides = sigmaBelow && sigmaAbove ? ([sigmaBelow, sigmaAbove] as const) : undefined;
  const isDriftless = !["muBelow", "muAbove", "kappa"].some((name) => parameters[name]);
  const chance = sideChance(alpha, sides ?? [1, 1]);
  return { level: threshold, chance, walls: [lower, upper], sides, sigma, isDriftless };
}

/** The drift and the diffusion are the level's, away from the threshold. */
function processOn(onLogs: boolean): Process {
  const level: Process["level"] = (setting) => {
    check(onLogs, setting);
    const { parameters, diffusion: typed } = setting;
    const has = (name: string): boolean => name in parameters;
    const sigma =
      typed !== undefined ? `(${typed})` : has("sigma") ? "sigma" : "if(x > threshold, sigmaAbove, sigmaBelow)";
    const [above, below] = ["muAbove", "muBelow"].map((name) => (has(name) ? name : "0"));
    const terms = [
      ...(has("muAbove") || has("muBelow") ? [`if(x > threshold, ${above}, ${below})`] : []),
      ...(has("kappa") ? [`kappa * (theta - ${onLogs ? "log(x)" : "x"})`] : []),
    ];
    const drift = terms.join(" + ") || "0";
    const walls = `${has("lower") ? " + dL^{a}" : ""}${has("upper") ? " - dL^{b}" : ""}`;
    return {
      drift: onLogs ? `x * (${drift} + ${sigma}^2 / 2)` : drift,
      diffusion: onLogs ? `${sigma} * x` : sigma,
      threshold: thresholdOf(parameters),
      latex: (parts) => `${equationToLatex(parts, skewSymbols)} + (2\\alpha - 1)\\,dL^{\\gamma}${walls}`,
    };
  };
  const message =
    "No change of drift removes a skew, so a skew process has no risk-neutral form. Turn that off: the result is then a discounted expectation.";
  return { kind: "process", level, takesDiffusion: true, riskNeutral: () => refuseModel("riskNeutral", message) };
}

export const skew: Model = {
  name: "skew",
  title: "Skew Brownian motion",
  use: "A series with a partial barrier, and perhaps reflecting walls.",
  equation: () => String.raw`dX_t = \sigma\,dW_t + (2\alpha - 1)\,dL^{\gamma}_t`,
  parameters: skewParameters,
  domain: "real",
  example: { x0: 100, parameters: { sigma: 10 } },
  dynamics: processOn(false),
};

export const expSkew: Model = {
  name: "exp-skew",
  title: "Exponential skew motion",
  use: "A price whose logarithm is skew. The threshold and the walls are prices; the drift and volatility are the logarithm's.",
  equation: () => String.raw`d\log X_t = \sigma\,dW_t + (2\alpha - 1)\,dL^{\gamma}_t`,
  parameters: skewParameters.map((each) => (each.name === "sigma" ? { ...each, example: 0.1 } : each)),
  domain: "positive",
  example: { x0: 100, parameters: { sigma: 0.1 } },
  dynamics: processOn(true),
};
