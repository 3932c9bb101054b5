// What follows from the parameters of the volatility and of the shocks, with intervals that follow from theirs.
import { bareEstimate, type Estimate } from "../../../base/result.ts";
import { dot } from "../../../numerics/math/linear-algebra.ts";
import { criticalValue } from "../../../numerics/math/normal.ts";
import { mean } from "../../../numerics/math/statistics.ts";
import { typical } from "../../../datasets/clock.ts";
import { links, type Link } from "../../../models/volatility/component.ts";
import { isLogged } from "../../../models/volatility/frame.ts";
import { nameBeside, splitValues, type VolatilityModel } from "../../../models/volatility/model.ts";
import { jumpVariance } from "../../../models/volatility/shocks/jumps.ts";
import { sensitivities, type Interval } from "../fit/fit.ts";
import type { Values } from "../fit/search.ts";
import type { VolatilityFit } from "./fitter.ts";
import { moveReader } from "./moves.ts";

const SAME: Link = { to: (value) => value, from: (linked) => linked };

/** The scale on which a parameter's interval is built. A variance's constant is positive, and its errors skew up. */
export function linkOf({ parameters, added, process }: VolatilityModel, index: number): Link | undefined {
  const place = index - (parameters.length - added.length);
  const isConstant = place === 0 && process.parameters.length > 0 && !process.isLogarithmic;
  return isConstant ? links.log : added[place]?.link;
}

/** Wald's interval on the link's scale, from the error of the value itself. */
export function linkedInterval(value: number, error: number, critical: number, { to, from }: Link): Interval {
  const step = 1e-6 * (Math.abs(value) || 1);
  const half = (critical * error * (to(value + step) - to(value - step))) / (2 * step);
  const [low, high] = [from(to(value) - half), from(to(value) + half)];
  // A reciprocal that passes through zero has no upper end.
  return [low, high < value ? Infinity : high];
}

function byDeltaMethod(
  fit: VolatilityFit,
  level: number,
  meaning: string,
  at: (values: Values) => number,
  link: Link = SAME,
): Estimate {
  const value = at(fit.values);
  const stdError = Math.hypot(...sensitivities(fit, (values) => [at(values)]).flat());
  if (!(stdError > 1e-9 * Math.abs(value))) return { ...bareEstimate(value, "none"), meaning };
  const [low, high] = linkedInterval(value, stdError, criticalValue(level), link);
  return { value, stdError, low, high, method: "derived", meaning };
}

export function persistenceOf({ model }: VolatilityFit, values: Values): number {
  const { volatility, shocks } = splitValues(model, values);
  return model.process.persistence(volatility, model.shockKind.law(shocks));
}

/** Fieller's set for a ratio whose denominator is 1 less the persistence. It is open while that may be 0. */
function longRunEnds(fit: VolatilityFit, level: number, ratio: (values: Values) => number): Interval {
  const parts = (values: Values): number[] => [ratio(values), 1].map((top) => top * (1 - persistenceOf(fit, values)));
  const [[top, bottom], slopes] = [parts(fit.values), sensitivities(fit, parts)];
  const [ofTop, ofBottom] = [0, 1].map((k) => slopes.map((row) => criticalValue(level) * row[k]));
  const [a, b, c] = [
    bottom ** 2 - dot(ofBottom, ofBottom),
    top * bottom - dot(ofTop, ofBottom),
    top ** 2 - dot(ofTop, ofTop),
  ];
  const [first, second] = [-1, 1].map((side) => (b + side * Math.sqrt(b * b - a * c)) / a);
  if (a > 0) return [first, second];
  return fit.model.process.isLogarithmic || !(first > 0) ? [-Infinity, Infinity] : [first, Infinity];
}

/** Those that exist only while a shock to the variance fades. */
function longRunEstimates(
  fit: VolatilityFit,
  level: number,
  persistence: Estimate,
  period: number,
): Record<string, Estimate> {
  const { process, shockKind } = fit.model;
  const scale = process.isLogarithmic ? links.log : SAME;
  const variance = (values: Values): number => {
    const { volatility, shocks } = splitValues(fit.model, values);
    return process.longRun(volatility, shockKind.law(shocks));
  };
  const meaning = `Long-run volatility, as a ${process.isLogarithmic ? "geometric mean" : "root mean square"}`;
  const longRun = byDeltaMethod(fit, level, `${meaning}, ${unitOf(fit.model)}`, (values) =>
    Math.sqrt(variance(values)),
  );
  const ends = longRunEnds(fit, level, (values) => scale.to(variance(values))).map((end) =>
    Math.sqrt(Math.max(0, scale.from(end))),
  );
  // Where the constant may be 0 too, Fieller's set reaches 0, which no series allows. Wald's on 1/σ² gives the lower end.
  if (ends[0] === 0 && !process.isLogarithmic)
    ends[0] = longRun.value / Math.sqrt(1 + (2 * criticalValue(level) * (longRun.stdError ?? 0)) / longRun.value);
  const halfLifeAt = (share: number): number =>
    share >= 1 ? Infinity : (-period * Math.LN2) / Math.log(Math.max(share, 0));
  const halfLife = byDeltaMethod(fit, level, "Half-life of a shock to the volatility, in years", (values) =>
    halfLifeAt(persistenceOf(fit, values)),
  );
  const within = (estimate: Estimate, [low, high]: readonly number[]): Estimate =>
    estimate.stdError === null ? estimate : { ...estimate, low, high };
  return {
    ...(persistence.value > 0 && {
      volatilityHalfLife: within(halfLife, [persistence.low ?? 0, persistence.high ?? 1].map(halfLifeAt)),
    }),
    ...(longRun.value > 0 && { longRunVolatility: within(longRun, ends) }),
  };
}

/** The Ornstein-Uhlenbeck process d log σ² = κ(m − log σ²)dt + ξ dB that has the fit's law at its step. */
function continuousTime(fit: VolatilityFit, level: number, period: number): Record<string, Estimate> {
  const own = (values: Values): number[] => splitValues(fit.model, values).volatility;
  const speed = (values: Values): number => -Math.log(own(values)[1]) / period;
  const noise = (values: Values): number => own(values)[2] * Math.sqrt((2 * speed(values)) / (1 - own(values)[1] ** 2));
  if (!(speed(fit.values) < Infinity)) return {};
  return {
    logVarianceSpeed: byDeltaMethod(fit, level, "κ in d log σ² = κ(m − log σ²)dt + ξ dB, per year", speed, links.log),
    logVarianceVolatility: byDeltaMethod(
      fit,
      level,
      "ξ in that equation, per √year; dB has the correlation rho",
      noise,
      links.log,
    ),
  };
}

/** With no factor in front of the diffusion to replace, σ multiplies the whole term. */
function unitOf({ replaced }: VolatilityModel): string {
  return replaced < 0 ? "as a multiple of the diffusion term" : "per √year";
}

function processEstimates(fit: VolatilityFit, level: number, period: number): Record<string, Estimate> {
  const { base, process } = fit.model;
  const meaning = `Persistence: what a step leaves of a shock to the ${process.isLogarithmic ? "log " : ""}variance`;
  const link = process.isHidden ? links.correlation : SAME;
  const persistence = byDeltaMethod(fit, level, meaning, (values) => persistenceOf(fit, values), link);
  const state = fit.likelihood.state?.(fit.values) ?? {};
  const [now, spread] = [Math.sqrt(state[nameBeside(base, "v0")]), state[nameBeside(base, "v0Spread")] / 2];
  const [low, high] = linkedInterval(now, now * spread, criticalValue(level), links.log);
  return {
    persistence: process.isLogarithmic || !(Number(persistence.low) < 0) ? persistence : { ...persistence, low: 0 },
    ...(persistence.value < 1 - 1e-9 && longRunEstimates(fit, level, persistence, period)),
    currentVolatility: {
      ...bareEstimate(now, "filtered"),
      ...(process.isHidden && { stdError: now * spread, low, high }),
      meaning: `Volatility of the next step, ${unitOf(fit.model)}`,
    },
    ...(process.isHidden && continuousTime(fit, level, period)),
  };
}

/** Under a constant volatility the jumps also have a size in the series' terms: that at its typical level. */
function jumpEstimates(fit: VolatilityFit, level: number, period: number): Record<string, Estimate> {
  const { model, path } = fit;
  const own = (values: Values): number[] => splitValues(model, values).shocks;
  const total = (values: Values): number => jumpVariance(own(values)[0], own(values)[1], own(values)[2]);
  const common = {
    jumpsPerYear: byDeltaMethod(
      fit,
      level,
      "Mean number of jumps in a year",
      (values) => own(values)[0] / period,
      links.log,
    ),
    jumpShare: byDeltaMethod(fit, level, "Their share of the variance", (values) => 1 - 1 / total(values), links.share),
  };
  if (model.noise.volatility !== "constant") return common;
  const reader = moveReader(model.base, { ...path, step: period, steps: path.steps.map(() => period) });
  const calm = (values: Values): number =>
    Math.exp(mean(reader.at(splitValues(model, values).base).logScales)) / Math.sqrt(total(values));
  const unit = isLogged(model.base) ? "in the logarithm" : "at a typical level";
  return {
    ...common,
    meanJump: byDeltaMethod(fit, level, `Mean jump, ${unit}`, (values) => own(values)[1] * calm(values)),
    jumpDeviation: byDeltaMethod(
      fit,
      level,
      `Standard deviation of a jump, ${unit}`,
      (values) => own(values)[2] * calm(values),
      links.log,
    ),
    diffusiveVolatility: byDeltaMethod(
      fit,
      level,
      `Volatility without the jumps, per √year, ${unit}`,
      (values) => calm(values) / Math.sqrt(period),
      links.log,
    ),
  };
}

/** Each of these is a multiple of one parameter, by a factor that is known far better than that parameter is. */
const MULTIPLES: Readonly<Record<string, string>> = {
  jumpsPerYear: "jumpRate",
  meanJump: "jumpMean",
  jumpDeviation: "jumpSpread",
};

function withProfiles(
  derived: Record<string, Estimate>,
  { model }: VolatilityFit,
  named: Record<string, Estimate>,
): Record<string, Estimate> {
  const entries = Object.entries(derived).map(([name, estimate]): [string, Estimate] => {
    const source = name in MULTIPLES ? named[nameBeside(model.base, MULTIPLES[name], "_z")] : undefined;
    if (source?.method !== "profile") return [name, estimate];
    const [low, high] = [source.low, source.high].map((end) => ((end ?? NaN) * estimate.value) / source.value);
    return [name, { ...estimate, low, high }];
  });
  return Object.fromEntries(entries);
}

/** A typed parameter keeps its name, and the quantity of that name is left out. */
export function volatilityEstimates(
  fit: VolatilityFit,
  named: Record<string, Estimate>,
  level: number,
): Record<string, Estimate> {
  const [{ noise, parameters }, period] = [fit.model, typical(fit.path.steps)];
  const all = {
    ...(noise.volatility !== "constant" && processEstimates(fit, level, period)),
    ...(noise.shocks === "jumps" && withProfiles(jumpEstimates(fit, level, period), fit, named)),
  };
  return Object.fromEntries(Object.entries(all).filter(([name]) => !parameters.some((own) => own.name === name)));
}
