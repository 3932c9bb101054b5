// The forecast of each held-out step from the steps before it, beside what then happened.
import { gather, type Context, type Task } from "../../base/context.ts";
import { refuse } from "../../base/errors.ts";
import { normalCdf, normalQuantile } from "../../numerics/math/normal.ts";
import { range } from "../../numerics/math/statistics.ts";
import { RandomStream } from "../../numerics/random/stream.ts";
import { partOf, type Path } from "../../datasets/path.ts";
import { coarseGridOf, spacingAt } from "../../datasets/tick.ts";
import { isDiffusion } from "../../models/diffusions/diffusion.ts";
import type { Model } from "../../models/parts/model.ts";
import { warmStartOf, type Fit, type WarmStart } from "../../engines/inference/fit/fit.ts";
import type { Method } from "../../engines/inference/fit/options.ts";
import { chosenModel, subjectOf } from "../../engines/inference/fit/problem.ts";
import { fitterOf } from "../../engines/inference/fit-model.ts";
import { bridge, isOutside } from "./bridge.ts";
import type { BacktestSpec } from "./definition.ts";
import type { Stretch } from "./refits.ts";

/** All are NaN for a step that has no forecast. */
export interface Forecast {
  /** Of the level at the step's end. It is −∞ where the model rules that level out. */
  readonly logDensity: number;
  /** The forecast's distribution function at that level. */
  readonly transform: number;
  /** The levels that leave the value at risk's probability below them, and above them. */
  readonly lower: number;
  readonly upper: number;
}

const NO_FORECAST: Forecast = { logDensity: NaN, transform: NaN, lower: NaN, upper: NaN };
/** How often in one stretch a filter that breaks down is taken round the row that broke it. */
const MOST_RESTARTS: number = 25;
/** The share of a variance that is kept where rounding would explain it all. */
const LEAST_UNROUNDED: number = 0.01;

interface Setting extends Pick<BacktestSpec, "varLevel" | "seed"> {
  readonly method: Method;
  readonly path: Path;
}

interface ForecastInput extends Setting, Pick<WarmStart, "choice" | "noise"> {
  readonly stretches: readonly Stretch[];
}

/** Hermite's expansion need not integrate to 1, and can reward a far move. Its residuals are already those of this law. */
export function forecastMethod(method: Method): Method {
  return method === "hermite" ? "shoji-ozaki" : method;
}

/** A stretch's forecasts from one pass of the filter, which goes round the rows that are `isOut`. */
function passOver(model: Model, setting: Setting, stretch: Stretch, isOut: (row: number) => boolean): Forecast[] {
  const { from, to, values } = stretch;
  const { path, places } = bridge(partOf(setting.path, 0, to), isOut);
  const first = places.subarray(from).find((place) => place >= 0);
  if (first === undefined) return range(from, to).map(() => NO_FORECAST);
  // A diffusion has no memory, so it needs none of the steps before.
  const skipped = isDiffusion(model) ? first : 0;
  const own = { ...partOf(path, skipped, path.steps.length), fitted: first - skipped };
  const { terms, residuals, quantiles } = fitterOf(model).likelihoodOf(model, setting.method, own);
  if (!quantiles) refuse("model", `${subjectOf(model)} gives no value at risk to test. Choose another model.`);
  const [densities, scores] = [terms, residuals].map((column) => column(values).subarray(own.fitted));
  const [lowers, uppers] = [1 - setting.varLevel, setting.varLevel].map((side) => quantiles(values, side, own.fitted));
  return range(from, to).map((step) => {
    const k = places[step] - first;
    if (places[step] < 0 || !(lowers[k] < uppers[k] && Number.isFinite(uppers[k] - lowers[k]))) return NO_FORECAST;
    const [lower, upper] = [lowers[k], uppers[k]];
    return isOut(step + 1) || !Number.isFinite(densities[k]) || Number.isNaN(scores[k])
      ? { logDensity: -Infinity, transform: Number(setting.path.values[step + 1] > (lower + upper) / 2), lower, upper }
      : { logDensity: densities[k], transform: normalCdf(scores[k]), lower, upper };
  });
}

/** A filter can break down inside the domain too, as where a typed formula is undefined. Forecasts up to there stand. */
function filtered(model: Model, setting: Setting, stretch: Stretch): Forecast[] {
  const broken = new Set<number>();
  const isOut = (row: number): boolean => broken.has(row) || isOutside(model.domain, setting.path.values[row]);
  let forecasts = passOver(model, setting, stretch, isOut);
  while (!isDiffusion(model) && broken.size < MOST_RESTARTS) {
    const k = forecasts.findIndex(({ lower }, j) => Number.isNaN(lower) && !isOut(stretch.from + j));
    if (k < 0) break;
    broken.add(stretch.from + k);
    forecasts = [...forecasts.slice(0, k), ...passOver(model, setting, stretch, isOut).slice(k)];
  }
  return forecasts;
}

/**
 * On a price grid, equal moves would share one transform, so it is drawn evenly from the probability of the whole tick.
 * That is taken before the end was rounded, which added tick²/12 to the variance. A volatility model does this itself.
 */
function withTiesBroken(forecasts: Forecast[], { path, varLevel, seed }: Setting, { from }: Stretch): Forecast[] {
  const grid = coarseGridOf(path.values.subarray(0, from + 1));
  if (!grid) return forecasts;
  const [random, deviations] = [new RandomStream(seed, from), 2 * normalQuantile(varLevel)];
  return forecasts.map((forecast, k) => {
    const { logDensity, transform, lower, upper } = forecast;
    const draw = random.uniform();
    if (!Number.isFinite(logDensity)) return forecast;
    const tick = (spacingAt(grid, path.values[from + k]) * deviations) / (upper - lower);
    const spread = Math.sqrt(Math.max(1 - tick ** 2 / 12, LEAST_UNROUNDED));
    const [below, above] = [-tick, tick].map((width) => normalCdf((normalQuantile(transform) + width / 2) / spread));
    return { ...forecast, transform: below + draw * (above - below) };
  });
}

export const forecastTask: Task<ForecastInput, Forecast[]> = {
  name: "backtest-forecast",
  prepare({ choice, noise, stretches, ...setting }: ForecastInput): (block: number) => Forecast[] {
    const model = chosenModel(choice, noise);
    return (block) => {
      const forecasts = filtered(model, setting, stretches[block]);
      return isDiffusion(model) ? withTiesBroken(forecasts, setting, stretches[block]) : forecasts;
    };
  },
};

export async function forecastsOf(
  fit: Fit,
  path: Path,
  stretches: readonly Stretch[],
  { varLevel, seed }: BacktestSpec,
  context: Context,
): Promise<Forecast[]> {
  const { choice, noise } = warmStartOf(fit);
  const input = { choice, noise, method: forecastMethod(fit.method), path, stretches, varLevel, seed };
  const work = { task: forecastTask, input, count: stretches.length };
  return (await gather(context, work, { message: "Forecasting the held-out steps" })).flat();
}
