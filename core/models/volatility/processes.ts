// The ways in which the variance h = σ² may move from one step to the next. It is per year, as a diffusion's σ² is.
import { bounded, links, type BoundedParameter, type Component } from "./component.ts";
import type { VarianceFilter } from "./filters/filter.ts";
import { GridFilter } from "./filters/grid-filter.ts";
import { logRecursion, NORMAL_MEAN_SIZE, squareRecursion, unitVariance } from "./filters/recursions.ts";
import { RecursiveFilter } from "./filters/recursive-filter.ts";
import { shockMean, type ShockLaw } from "./shocks/law.ts";

type Values = readonly number[];

export interface VolatilityProcess extends Component {
  readonly filter: (steps: number) => VarianceFilter;
  /** For a variance of about 1. The first is the likeliest. */
  readonly starts: readonly Values[];
  /** The first parameter, once every variance is multiplied by `factor`. No other changes. */
  readonly rescaled: (values: Values, factor: number) => number;
  /** The share of a shock to the variance, or to its logarithm, that is left after a step. */
  readonly persistence: (values: Values, law: ShockLaw) => number;
  /** Where the variance settles, if its persistence is under 1: its mean, or else its geometric mean. */
  readonly longRun: (values: Values, law: ShockLaw) => number;
  readonly isLogarithmic?: boolean;
  /** Its likelihood has a small kink at every observation. */
  readonly isRough?: boolean;
  /** Its filter's work and memory are some fifty times a recursion's. */
  readonly isHidden?: boolean;
}

const ANY: BoundedParameter["bounds"] = [-Infinity, Infinity];
const beta: BoundedParameter = bounded("beta", "Weight of the last variance", 0.9, [0, 1]);

/** α + β + γ·E[z²; z < 0], which is α + β + γ/2 under symmetric shocks. */
function squarePersistence([, alpha, weight, gamma = 0]: Values, law: ShockLaw): number {
  const downside = gamma === 0 ? 0 : shockMean(law, (z) => (z < 0 ? z * z : 0)) / shockMean(law, (z) => z * z);
  return alpha + weight + gamma * downside;
}

const garch: VolatilityProcess = {
  title: "GARCH",
  parameters: [
    bounded("omega", "Constant in the variance, which is per year", 0.0008, [0, Infinity]),
    bounded("alpha", "Weight of the last squared shock", 0.08, [0, Infinity]),
    beta,
  ],
  equation: ([o, a, b]) => String.raw`\sigma_{t+1}^2 = ${o} + (${a}\,z_t^2 + ${b})\,\sigma_t^2`,
  filter: (steps) => new RecursiveFilter(squareRecursion, steps),
  starts: [
    [0.015, 0.08, 0.905],
    [0.002, 0.04, 0.958],
    [0.1, 0.15, 0.75],
    [0.6, 0.2, 0.2],
    [0.14, 0.005, 0.85],
  ],
  rescaled: ([omega], factor) => omega * factor,
  persistence: squarePersistence,
  longRun: (values, law) => values[0] / (1 - squarePersistence(values, law)),
};

export const volatilityProcesses = {
  constant: {
    title: "Constant",
    parameters: [],
    equation: () => "",
    filter: (steps) => new RecursiveFilter(unitVariance, steps),
    starts: [[]],
    rescaled: () => NaN,
    persistence: () => 0,
    longRun: () => 1,
  },
  garch,
  gjr: {
    ...garch,
    title: "GJR-GARCH",
    parameters: [...garch.parameters, bounded("gamma", "Further weight of a fall", 0.02, ANY)],
    equation: ([o, a, b, g]) =>
      String.raw`\sigma_{t+1}^2 = ${o} + \left((${a} + ${g}\,\mathbf{1}_{z_t < 0})\,z_t^2 + ${b}\right)\sigma_t^2`,
    // One huge move can put the peak where only rises, or only falls, move the variance.
    starts: [...garch.starts.map((start) => [...start, 0]), [0.02, 0.1, 0.93, -0.0999], [0.02, 0.0001, 0.93, 0.1]],
  },
  egarch: {
    title: "EGARCH",
    parameters: [
      bounded("omega", "Constant in the log variance", -0.06, ANY),
      bounded("alpha", "Weight of the last shock's size", 0.15, [0, Infinity]),
      bounded("beta", "Weight of the last log variance", 0.98, [-0.99, 1]),
      bounded("gamma", "Weight of its sign: below 0, falls raise the volatility", -0.05, ANY),
    ],
    equation: ([o, a, b, g]) =>
      String.raw`\log \sigma_{t+1}^2 = ${o} + ${a}\left(|z_t| - \sqrt{2/\pi}\right) + ${g}\,z_t + ${b}\log \sigma_t^2`,
    filter: (steps) => new RecursiveFilter(logRecursion, steps),
    starts: [
      [0.002, 0.15, 0.985, 0],
      [0.002, 0.08, 0.997, 0],
      [0, 0.25, 0.9, 0],
      [0, 0.02, 0.5, 0],
    ],
    rescaled: ([omega, , weight], factor) => omega + (1 - weight) * Math.log(factor),
    persistence: (values) => values[2],
    longRun: ([omega, alpha, weight], law) =>
      Math.exp((omega + alpha * (shockMean(law, Math.abs) - NORMAL_MEAN_SIZE)) / (1 - weight)),
    isLogarithmic: true,
    isRough: true,
  },
  sv: {
    title: "Stochastic volatility",
    parameters: [
      bounded("m", "Mean of the log variance", -3.2, ANY),
      bounded("phi", "Weight of the last log variance", 0.98, [-0.9, 0.9995], links.correlation),
      bounded("s", "Deviation of a step in the log variance", 0.15, [0.005, 1.5], links.log),
      bounded("rho", "Leverage: its correlation with the last shock", -0.4, [-0.95, 0.95], links.correlation),
    ],
    equation: ([m, phi, s, rho]) =>
      String.raw`\log \sigma_{t+1}^2 = ${m} + ${phi}\,(\log \sigma_t^2 - ${m}) + ${s}\left(${rho}\,z_t + \sqrt{1 - {${rho}}^2}\,w_t\right)`,
    filter: (steps) => new GridFilter(steps),
    starts: [
      [0, 0.98, 0.16, 0],
      [0, 0.995, 0.14, 0],
      [0, 0.85, 0.45, 0],
    ],
    rescaled: ([m], factor) => m + Math.log(factor),
    persistence: (values) => values[1],
    longRun: ([m]) => Math.exp(m),
    isLogarithmic: true,
    isHidden: true,
  },
} as const satisfies Record<string, VolatilityProcess>;

export type Volatility = keyof typeof volatilityProcesses;
