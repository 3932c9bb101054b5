// The fitted model's law ahead of the last observation, and a check of it on an end that the fit has not seen.
import { countOf, formatPercent } from "../../../base/text.ts";
import { BLOCK } from "../../../numerics/kernel/kernel.ts";
import { combination, moved } from "../../../numerics/math/minimise.ts";
import { criticalValue, normalCdf } from "../../../numerics/math/normal.ts";
import { clamp, linspace } from "../../../numerics/math/statistics.ts";
import { RandomStream } from "../../../numerics/random/stream.ts";
import { partOf } from "../../../datasets/path.ts";
import type { Diffusion } from "../../../models/parts/model.ts";
import { bandsOf } from "../../simulation/run/fan.ts";
import { refit, type Fit } from "../fit/fit.ts";
import type { EstimateSpec } from "../fit/options.ts";
import type { Values } from "../fit/search.ts";
import { fitCheck, type FitCheck } from "../checks/findings.ts";
import { pathRunner } from "./paths.ts";

const BLOCKS: number = 16;
export const FORECAST_PATHS: number = BLOCKS * BLOCK;
const MOST_DATES: number = 48;
const FEWEST_HELD_OUT: number = 10;
/** The bootstrap's streams count from 0. */
const FIRST_STREAM: number = 2 ** 30;

interface SimulatedBands {
  /** Quantiles of the level at each time, the start included. */
  readonly bands: Record<string, number>[];
  /** Paths that exploded, and are not in the last quantiles. */
  readonly lost: number;
}

/** From the fit's last observation. Parameters are drawn from their normal law, in the coordinates of the fit. */
function fanOf(fit: Fit<Diffusion>, times: readonly number[], { forecast, seed }: EstimateSpec): SimulatedBands {
  const { coordinates, point, axes, path } = fit;
  const start = path.values[path.values.length - 1];
  const random = new RandomStream(seed, FIRST_STREAM - 1);
  const drawValues = (): Values => {
    const normals = axes.map(() => random.normal());
    const shift = combination(axes, normals, point.length);
    return coordinates.toValues(moved(point, shift, 1).map((value, k) => clamp(value, ...coordinates.bounds[k])));
  };
  const run = pathRunner(fit, fit.values, forecast.parameterUncertainty);
  const samples = times.map(() => new Float64Array(FORECAST_PATHS).fill(start));
  for (let block = 0; block < BLOCKS; block++)
    run({ seed, stream: FIRST_STREAM + block, start, times, drawValues }, (levels, index) =>
      samples[index].set(levels, block * BLOCK),
    );
  const lost = samples[samples.length - 1].filter((level) => !Number.isFinite(level)).length;
  return { bands: samples.map(bandsOf), lost };
}

export interface Forecast extends SimulatedBands {
  /** Years after the last observation. */
  readonly ahead: number[];
}

export function forecastOf(fit: Fit<Diffusion>, spec: EstimateSpec): Forecast {
  const { years } = fit.scales;
  const { horizon = Math.min(1, years / 5) } = spec.forecast;
  const ahead = linspace(0, horizon, 1 + clamp(Math.floor((horizon / years) * fit.path.steps.length), 1, MOST_DATES));
  const times = ahead.map((time) => years + time);
  return { ahead, ...fanOf(fit, times, spec) };
}

export interface Holdout extends SimulatedBands {
  /** The observations at which the fan is given. The first is the last that the fit saw. */
  readonly indices: number[];
  readonly steps: number;
  /** The share of held-out steps that fell inside their own one-step 90% interval, and the test that it is 90%. */
  readonly coverage: number;
  readonly pValue: number;
}

/** Undefined where too little would be held out, or the rest cannot be fitted. */
export function holdoutOf(fit: Fit<Diffusion>, spec: EstimateSpec): Holdout | undefined {
  const { path } = fit;
  const last = path.steps.length;
  const steps = Math.round(spec.forecast.holdout * last);
  const earlier = steps >= FEWEST_HELD_OUT ? refit(fit, partOf(path, 0, last - steps)) : undefined;
  if (!earlier) return undefined;
  const residuals = fit.fitter
    .likelihoodOf(fit.model, fit.method, partOf(path, last - steps, last))
    .residuals(earlier.values);
  const bound = criticalValue(0.9);
  const coverage = residuals.filter((residual) => Math.abs(residual) < bound).length / steps;
  // The second term is the error in the fitted volatility, as it moves the coverage.
  const error = Math.sqrt((0.9 * 0.1) / steps + 0.0576 / (last - steps));
  const pValue = Math.min(1, 2 * normalCdf(-(Math.abs(coverage - 0.9) - 0.5 / steps) / error));
  const indices = linspace(last - steps, last, 1 + Math.min(steps, MOST_DATES)).map(Math.round);
  const times = indices.map((i) => path.times[i]);
  return { indices, steps, coverage, pValue, ...fanOf({ ...earlier, model: fit.model }, times, spec) };
}

export function holdoutCheck({ steps, coverage, pValue }: Holdout): FitCheck {
  const found = `Of the last ${countOf(steps, "step")}, unseen by a second fit, ${formatPercent(coverage)} fell inside their 90% intervals`;
  return fitCheck(
    "holdout",
    pValue,
    `${found}, so the fan's width can be used.`,
    `${found}, so the fan is too ${coverage < 0.9 ? "narrow" : "wide"} for recent data. Fit a recent date range before using it.`,
  );
}
