// SkewMaximum likelihood for α, the volatility and the drift together, at the threshold given or found.
import { bareEstimate, type Estimate, type Findings } from "../../base/result.ts";
import { refuse } from "../../base/errors.ts";
import { normalEstimate } from "../../numerics/math/interval.ts";
import { minimise, type Bounds, type SmoothOptimum } from "../../numerics/math/minimise.ts";
import { criticalValue } from "../../numerics/math/normal.ts";
import { findRoot } from "../../numerics/math/scalar-search.ts";
import { clamp, mean, sum, variance } from "../../numerics/math/statistics.ts";
import { covarianceOf } from "../../numerics/math/linear-algebra.ts";
import { sideChance, type Sides } from "../../models/skew/process.ts";
import { densityOf, type DensityInputs } from "./density.ts";
import { gridProfile, probe, searchThreshold, type Probe, type ThresholdSearch } from "./search.ts";
import { wallPositions, type SkewSeries } from "./series.ts";
import { shapeAt, toLevel, toPosition } from "./shape.ts";
import type { SkewSpec } from "./definition.ts";

export const ALPHA_BOUNDS: Bounds = [0.001, 0.999];

/** A fitted process. The volatilities are those of the positions, and the drift is push − κ·(x − centre). */
export interface SkewModel {
  readonly alpha: number;
  readonly threshold: number;
  readonly sides: Sides;
  readonly pushes: Sides;
  readonly kappa: number;
  readonly centre: number;
}

export interface LikelihoodFit {
  readonly model: SkewModel;
  readonly alpha: Estimate;
  readonly covariance: Findings["covariance"];
  /** Of the volatility and the drift, by name. */
  readonly others: Record<string, Estimate>;
  readonly logLikelihood: () => number;
  readonly profile: readonly Probe[];
  /** Absent when the threshold is given. */
  readonly search?: ThresholdSearch;
}

interface Unknown {
  readonly name: string;
  readonly start: number;
  readonly error: number;
  /** The factor by which fat tails widen its standard error. */
  readonly widening?: number;
}

/** For each side, over the moves that start clear of the walls and the threshold, which shorten them: Σ1, Σv and Σv², with v = Δ²/dt. */
function clearSums(series: SkewSeries, threshold: number): number[][] {
  const { positions, steps } = series;
  const [{ lower, upper }, margin] = [wallPositions(series), 2 * series.stride];
  const sums = new Float64Array(6);
  for (let i = 0; i < steps.length; i++) {
    const from = positions[i];
    if (from < lower + margin || from > upper - margin || Math.abs(from - threshold) < margin) continue;
    const at = from > threshold ? 3 : 0;
    const square = (positions[i + 1] - from) ** 2 / steps[i];
    sums[at] += 1;
    sums[at + 1] += square;
    sums[at + 2] += square * square;
  }
  return [0, 3].map((at) => [...sums.subarray(at, at + 3)]);
}

function unknownsOf(series: SkewSeries, spec: SkewSpec, { bias, information, sides, position }: Probe): Unknown[] {
  const { steps, shape, values } = series;
  const clear = clearSums(series, position);
  const volatility = (name: string, ...own: number[]): Unknown => {
    const [count, squares, fourths] = [0, 1, 2].map((k) => sum(own.map((side) => clear[side][k])));
    const start = count > 1000 && squares > 0 ? Math.sqrt(squares / count) : sides[own[0]];
    const kurtosis = (count * fourths) / squares ** 2;
    return {
      name,
      start,
      error: start / Math.sqrt(own.length * steps.length),
      widening: kurtosis > 3 ? Math.sqrt((kurtosis - 1) / 2) : 1,
    };
  };
  const isKnown = shape ? shape.factor === undefined : spec.sigma !== undefined;
  const push = (name: string): Unknown => ({
    name,
    start: 0,
    error: (series.sigma * shapeAt(shape, values[0])) / Math.sqrt(sum(steps)),
  });
  const alpha = clamp(sideChance((1 + bias) / 2, [sides[1], sides[0]]), ...ALPHA_BOUNDS);
  return [
    { name: "alpha", start: alpha, error: Math.min(0.1, 0.5 / Math.sqrt(information)) },
    ...(spec.volatility === "two-sided"
      ? [volatility("sigmaBelow", 0), volatility("sigmaAbove", 1)]
      : isKnown
        ? []
        : [volatility("sigma", 0, 1)]),
    ...(spec.drift === "two-sided" ? [push("muBelow"), push("muAbove")] : []),
    ...(spec.drift === "reverting"
      ? [push("push"), { name: "kappa", start: 0, error: push("").error / Math.sqrt(variance(values)) }]
      : []),
  ];
}

interface SkewMaximum {
  readonly optimum: SmoothOptimum;
  readonly unknowns: readonly Unknown[];
  readonly objective: (point: readonly number[]) => number;
  readonly logLikelihood: () => number;
  readonly model: SkewModel;
}

function maximiseAt(series: SkewSeries, spec: SkewSpec, start: Probe): SkewMaximum {
  const unknowns = unknownsOf(series, spec, start);
  const names = unknowns.map(({ name }) => name);
  const drifts = spec.drift !== "none" || series.shape !== undefined;
  const centre = spec.drift === "reverting" ? mean(series.values) : 0;
  const density = densityOf(series, start.position, centre, { twoSided: spec.volatility === "two-sided", drifts });
  const threshold = spec.threshold ?? toLevel(series.shape, start.position);
  const modelAt = (point: readonly number[]): SkewModel => {
    const first = (fallback: number, ...wanted: string[]): number =>
      point[names.findIndex((name) => wanted.includes(name))] ?? fallback;
    const sides: Sides = [first(series.sigma, "sigma", "sigmaBelow"), first(series.sigma, "sigma", "sigmaAbove")];
    const pushes: Sides = [first(0, "push", "muBelow"), first(0, "push", "muAbove")];
    return { alpha: point[0], threshold, sides, pushes, kappa: first(0, "kappa"), centre };
  };
  const inputsAt = (point: readonly number[]): DensityInputs => {
    const { alpha, sides, pushes, kappa } = modelAt(point);
    const [[below, above], [pushBelow, pushAbove]] = [sides, pushes];
    return { bias: 2 * sideChance(alpha, sides) - 1, below, above, pushBelow, pushAbove, kappa };
  };
  const objective = (point: readonly number[]): number => -density.total(inputsAt(point));
  const bounds = names.map((name): Bounds => (name === "alpha" ? ALPHA_BOUNDS : [-Infinity, Infinity]));
  const axes = unknowns.map(({ error }, i) => unknowns.map((_, j) => (i === j ? error : 0)));
  const optimum = minimise(
    objective,
    unknowns.map((unknown) => unknown.start),
    { bounds, axes },
  );
  if (!optimum.converged) {
    const message =
      "The skew likelihood has no proper maximum: one side of the threshold has too few moves, or they are nearly all zero. Use one volatility and no drift, another threshold, or a longer series.";
    refuse(spec.threshold === undefined ? "data.column" : "threshold", message, "not-converged");
  }
  const logLikelihood = (): number => density.constant() - optimum.value;
  return { optimum, unknowns, objective, logLikelihood, model: modelAt(optimum.point) };
}

/** An interval built on the logit, which keeps it inside (0, 1). */
export function logitEstimate(alpha: number, stdError: number, level: number): Estimate {
  const factor = Math.exp((criticalValue(level) * stdError) / (alpha * (1 - alpha)));
  const [low, high] = [factor, 1 / factor].map((odds) => clamp(alpha / (alpha + (1 - alpha) * odds), ...ALPHA_BOUNDS));
  return { value: alpha, stdError, low, high, method: "logit" };
}

/** By the profile likelihood, unless it is so narrow that the logit's interval is the same. */
function alphaEstimate({ optimum, objective }: SkewMaximum, level: number): Estimate {
  const [alpha, ...rest] = optimum.point;
  const stdError = Math.hypot(...optimum.axes.map(([move]) => move));
  if (stdError > 0 && stdError < 0.05 * alpha * (1 - alpha)) return logitEstimate(alpha, stdError, level);
  const excess = (held: number): number => {
    const fall = minimise((point) => objective([held, ...point]), rest).value - optimum.value;
    return Math.sqrt(2 * Math.max(fall, 0)) - criticalValue(level);
  };
  const [low, high] = ALPHA_BOUNDS.map((edge, side) => {
    const near = clamp(alpha + (2 * side - 1) * 2 * criticalValue(level) * stdError, ...ALPHA_BOUNDS);
    const outside = [near, edge].find((end) => excess(end) > 0);
    return outside === undefined ? edge : findRoot(excess, alpha, outside, 1e-3);
  });
  return { value: alpha, stdError: stdError || null, low, high, method: "profile" };
}

interface Reported {
  readonly names: string[];
  readonly values: number[];
  /** Independent directions of one standard error. */
  readonly axes: number[][];
}

/** The level θ = centre + push/κ replaces the push. */
function reported({ optimum: { point, axes }, unknowns, model }: SkewMaximum): Reported {
  const [p, k] = ["push", "kappa"].map((name) => unknowns.findIndex((unknown) => unknown.name === name));
  const offset = model.pushes[0] / model.kappa;
  const withLevel = <T>(own: readonly T[], level: T): T[] => (k < 0 ? [...own] : [...own.toSpliced(p, 1), level]);
  const widened = (axis: readonly number[]): number[] => unknowns.map(({ widening = 1 }, i) => widening * axis[i]);
  const names = unknowns.map(({ name }) => name);
  return {
    names: withLevel(names, "theta"),
    values: withLevel(point, model.centre + offset),
    axes: axes.map((axis) => withLevel(widened(axis), (axis[p] - offset * axis[k]) / model.kappa)),
  };
}

/** At the fitted threshold. A typed volatility's own parameters were fitted apart, and are not in it. */
function skewCovariance({ names, axes }: Reported, { shape }: SkewSeries): Findings["covariance"] {
  const kept = <T>(own: readonly T[]): T[] => own.filter((_, i) => !(shape && names[i] === "sigma"));
  return { names: kept(names), matrix: covarianceOf(axes.map(kept), kept(names).length) };
}

function otherEstimates(
  { names, values, axes }: Reported,
  series: SkewSeries,
  level: number,
): Record<string, Estimate> {
  const { shape, sigma } = series;
  const errorOf = (i: number): number => Math.hypot(...axes.map((axis) => axis[i]));
  const estimates = new Map(names.map((name, i) => [name, normalEstimate(values[i], errorOf(i), level, "wald")]));
  // A typed volatility keeps its own estimates, and the one that scales it takes the correction found here.
  const factor = estimates.get("sigma")?.value ?? 1;
  const scaled = ({ value, stdError, method }: Estimate): Estimate =>
    normalEstimate(value * factor, stdError && stdError * factor, level, method);
  const typed = Object.entries(shape?.estimates ?? {}).map(([name, own]): [string, Estimate] =>
    name === shape?.factor ? [name, { ...own, ...scaled(own) }] : [name, own],
  );
  const given: [string, Estimate][] =
    shape || estimates.has("sigma") || estimates.has("sigmaBelow") ? [] : [["sigma", bareEstimate(sigma, "given")]];
  const hidden = ["alpha", ...(shape ? ["sigma"] : [])];
  return Object.fromEntries([...typed, ...given, ...[...estimates].filter(([name]) => !hidden.includes(name))]);
}

export function fitLikelihood(series: SkewSeries, spec: SkewSpec): LikelihoodFit {
  const twoSided = spec.volatility === "two-sided";
  const volatilities = twoSided ? "split" : ([series.sigma, series.sigma] as const);
  const grid = gridProfile(series, volatilities);
  if (grid.length === 0 && spec.threshold === undefined)
    refuse(
      "data.column",
      "The series never leaves the walls far enough to hold a threshold. Use a longer series.",
      "steps-too-coarse",
    );
  let search = spec.threshold === undefined ? searchThreshold(series, grid) : undefined;
  let maximum = maximiseAt(
    series,
    spec,
    search?.best ?? probe(series, Float64Array.of(toPosition(series.shape, spec.threshold ?? NaN)), volatilities)[0],
  );
  if (search && twoSided) {
    // Moves that cross blur the two volatilities, so the search is repeated with the fitted ones.
    search = searchThreshold(series, grid, maximum.model.sides);
    maximum = maximiseAt(series, spec, search.best);
  }
  return {
    model: maximum.model,
    alpha: alphaEstimate(maximum, spec.level),
    others: otherEstimates(reported(maximum), series, spec.level),
    covariance: skewCovariance(reported(maximum), series),
    logLikelihood: maximum.logLikelihood,
    profile: search?.profile ?? grid,
    search,
  };
}
