// The fitted model's law ahead of the last observation.
import { refuse } from "../../../base/errors.ts";
import { formatNumber } from "../../../base/text.ts";
import { BLOCK } from "../../../numerics/kernel/kernel.ts";
import { clamp, linspace, spreadIndices } from "../../../numerics/math/statistics.ts";
import { typical } from "../../../datasets/clock.ts";
import { MOST_STEPS } from "../../simulation/options/spec.ts";
import { bandsOf } from "../../simulation/run/fan.ts";
import type { Fit } from "../fit/fit.ts";
import type { EstimateSpec } from "../fit/options.ts";
import { isVolatilityFit } from "../volatility/fitter.ts";
import { pathSource, type Stops } from "./source.ts";

const [FEWEST_BLOCKS, MOST_BLOCKS]: readonly number[] = [4, 16];
/** A model that takes every step has fewer paths once they would take more than this many in all. */
const FAN_WORK: number = 3e7;
export const MOST_DATES: number = 48;
/** The bootstrap's streams count from 0. */
const FIRST_STREAM: number = 2 ** 30;

export interface SimulatedBands {
  /** Quantiles of the level at each time, the start included. */
  readonly bands: Record<string, number>[];
  readonly paths: number;
  /** Paths that exploded, and are not in the last quantiles. */
  readonly lost: number;
}

/** From the fit's last observation. */
export function fanOf(fit: Fit, stops: Stops, spec: EstimateSpec): SimulatedBands {
  const steps = isVolatilityFit(fit) ? stops.counts[stops.counts.length - 1] : 1;
  const blocks = clamp(Math.floor(FAN_WORK / (BLOCK * steps)), FEWEST_BLOCKS, MOST_BLOCKS);
  const [run, paths, { values }] = [pathSource(fit, spec, FIRST_STREAM), blocks * BLOCK, fit.path];
  const samples = stops.times.map(() => new Float64Array(paths).fill(values[values.length - 1]));
  for (let block = 0; block < blocks; block++)
    run(block, stops, (levels, index) => samples[index].set(levels, block * BLOCK));
  const lost = samples[samples.length - 1].filter((level) => !Number.isFinite(level)).length;
  return { bands: samples.map(bandsOf), paths, lost };
}

export interface Horizon {
  readonly years: number;
  /** The series' usual step, in years, and the nearest whole number of them. */
  readonly period: number;
  readonly steps: number;
}

export function horizonOf({ scales, path }: Fit, { forecast }: EstimateSpec): Horizon {
  const [{ horizon: years = Math.min(1, scales.years / 5) }, period] = [forecast, typical(path.steps)];
  return { years, period, steps: Math.max(1, Math.round(years / period)) };
}

/** Years ahead. A volatility model moves only in whole steps. */
function datesOf(fit: Fit, { years, period, steps }: Horizon): number[] {
  if (!isVolatilityFit(fit))
    return linspace(0, years, 1 + clamp(Math.floor((years / fit.scales.years) * fit.path.steps.length), 1, MOST_DATES));
  if (steps > MOST_STEPS) {
    const message = `The horizon is ${formatNumber(steps)} of the series' steps, and this model must take each. The limit is ${formatNumber(MOST_STEPS)}: shorten it.`;
    refuse("forecast.horizon", message);
  }
  return spreadIndices(0, steps, 1 + Math.min(steps, MOST_DATES)).map((count) => count * period);
}

export interface Forecast extends SimulatedBands {
  /** Years after the last observation. */
  readonly ahead: number[];
}

export function forecastOf(fit: Fit, spec: EstimateSpec): Forecast {
  const horizon = horizonOf(fit, spec);
  const ahead = datesOf(fit, horizon);
  const times = ahead.map((time) => fit.scales.years + time);
  return { ahead, ...fanOf(fit, { times, counts: ahead.map((time) => Math.round(time / horizon.period)) }, spec) };
}
