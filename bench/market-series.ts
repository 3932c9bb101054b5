// Series whose shocks behave as a market's do. Each shock has mean 0 given the past and variance 1, so the true
// parameters are known, with σ the root of the mean variance.
import { pathOf } from "../core/datasets/path.ts";
import { automaticIntervals } from "../core/engines/inference/estimates.ts";
import { fitModel } from "../core/engines/inference/fit-model.ts";
import { standardErrors } from "../core/engines/inference/fit/fit.ts";
import { reportedFits } from "../core/engines/inference/reported.ts";
import { diffusions, modelNamed } from "../core/models/catalogue.ts";
import { criticalValue } from "../core/numerics/math/normal.ts";
import { range } from "../core/numerics/math/statistics.ts";
import { RandomStream } from "../core/numerics/random/stream.ts";

/** Starts a sequence of shocks. */
export type Shocks = (random: RandomStream) => () => number;

export const normalShocks: Shocks = (random) => () => random.normal();

/** GARCH(1,1), with Student innovations of 6 degrees. */
export function garchShocks(alpha: number, beta: number): Shocks {
  return (random) => {
    let variance = 1;
    return () => {
      const chiSquared = -2 * Math.log(random.uniform() * random.uniform() * random.uniform());
      const shock = Math.sqrt((4 * variance) / chiSquared) * random.normal();
      variance = 1 - alpha - beta + alpha * shock ** 2 + beta * variance;
      return shock;
    };
  };
}

/** A log variance that is autoregressive, and has a correlation of −0.5 with the last shock. */
export function svShocks(persistence: number, spread: number): Shocks {
  const centre = -(spread ** 2) / (1 - persistence ** 2) / 2;
  return (random) => {
    let excess = 0;
    return () => {
      const normal = random.normal();
      const shock = Math.exp((centre + excess) / 2) * normal;
      excess = persistence * excess + spread * (Math.sqrt(0.75) * random.normal() - 0.5 * normal);
      return shock;
    };
  };
}

/** Normal jumps, `rate` to a step, that make `share` of the variance. */
export function jumpShocks(rate: number, share: number): Shocks {
  return (random) => () => {
    let jumps = 0;
    for (let product = random.uniform(); product > Math.exp(-rate); product *= random.uniform()) jumps++;
    return Math.sqrt(1 - share + (jumps * share) / rate) * random.normal();
  };
}

export const truths = {
  ou: { kappa: 2, theta: 5, sigma: 1.5 },
  cir: { kappa: 2, theta: 5, sigma: 0.6 },
  gbm: { mu: 0.08, sigma: 0.25 },
} as const;

export interface Setting {
  readonly model: keyof typeof truths;
  readonly shocks?: Shocks;
  readonly rows?: number;
  readonly dt?: number;
  readonly tick?: number;
}

/** The model's exact mean and variance over one step, with the given shock. */
function nextValue(model: Setting["model"], x: number, dt: number, shock: number): number {
  if (model === "gbm") {
    const { mu, sigma } = truths.gbm;
    return x * Math.exp((mu - sigma ** 2 / 2) * dt + sigma * Math.sqrt(dt) * shock);
  }
  const { kappa, theta, sigma } = truths[model];
  const decay = Math.exp(-kappa * dt);
  const weight = model === "ou" ? (1 + decay) / 2 : x * decay + (theta * (1 - decay)) / 2;
  const next = theta + decay * (x - theta) + sigma * Math.sqrt((weight * (1 - decay)) / kappa) * shock;
  return model === "ou" ? next : Math.abs(next);
}

/** The shocks and a reverting level have settled before the first row. A price starts at 50, and keeps a tick. */
export function marketValues(setting: Setting, seed: number): Float64Array {
  const { model, shocks = normalShocks, rows = 2500, dt = 1 / 252, tick } = setting;
  const shock = shocks(new RandomStream(seed, 2 ** 21));
  let x = 5;
  for (let i = 0; i < 1000; i++) x = nextValue(model, x, dt, shock());
  if (model === "gbm") x = 50;
  const values = new Float64Array(rows).map(() => (x = nextValue(model, x, dt, shock())));
  const fewestTicks = model === "ou" ? -Infinity : 1;
  return tick ? values.map((value) => tick * Math.max(fewestTicks, Math.round(value / tick))) : values;
}

export interface Trial {
  /** Each parameter's default interval. */
  readonly intervals: Readonly<Record<string, { low: number; high: number }>>;
  /** The width of σ's over that of Wald's from the Hessian. */
  readonly widening: number;
}

/** The fit to each of `repeats` series, by the setting's own model unless another is named. */
export function marketTrials(
  setting: Setting,
  repeats: number,
  level: number = 0.95,
  name: string = setting.model,
): Trial[] {
  const model = modelNamed(name, diffusions);
  const names = model.parameters.map((parameter) => parameter.name);
  return range(0, repeats).map((seed) => {
    const values = marketValues(setting, seed);
    const plain = fitModel(model, pathOf(values, new Float64Array(values.length - 1).fill(setting.dt ?? 1 / 252)));
    const found = [...automaticIntervals(reportedFits(plain, { interval: "auto" }).fits, level)];
    const intervals = Object.fromEntries(found.map(([i, [low, high]]) => [names[i], { low, high }]));
    const wald = 2 * criticalValue(level) * standardErrors(plain)[names.indexOf("sigma")];
    return { intervals, widening: (intervals.sigma.high - intervals.sigma.low) / wald };
  });
}
