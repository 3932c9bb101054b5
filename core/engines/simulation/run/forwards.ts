// Each asset's simulated mean beside its forward, at several times along the path.
import type { Check } from "../../../base/result.ts";
import { evaluator } from "../../../numerics/formula/evaluate.ts";
import { named, namesIn, type Expression } from "../../../numerics/formula/expression.ts";
import { affineIn } from "../../../numerics/formula/shape.ts";
import { finiteMomentsOf, mergeMoments, standardError, type Moments } from "../../../numerics/math/moments.ts";
import { normalCdf } from "../../../numerics/math/normal.ts";
import { linspace } from "../../../numerics/math/statistics.ts";
import { countOf, formatMeasured, formatNumber, formatYears } from "../../../base/text.ts";
import type { Variant } from "./plan.ts";
import type { Variable } from "../system/system.ts";

export interface Asset {
  readonly name: string;
  readonly level: Expression;
  readonly forward: (years: number) => number;
}

/** One asset at one time. */
export interface Sighting {
  readonly years: number;
  readonly moments: Moments;
  /** The squared distance from the mean of the furthest path. */
  readonly furthest: number;
}

const CELLS: number = 512;
/** The chance of an alarm on sound paths, over all assets and times, if their means were normal. */
const FALSE_ALARMS: number = 1e-5;
/** Where one path makes more of the variance than this, the mean is too skewed to judge. */
const HEAVY_TAIL: number = 0.05;
/** Tables and quadrature are good to this share of the forward. */
const ROUNDING: number = 2e-5;

/** A drift a(t) + b(t)·x gives a mean that solves m′ = a + b·m, whatever the diffusion. */
function meanOf({ name, x0, drift, model }: Variable, namedTimes: readonly number[]): Asset["forward"] | undefined {
  const line = affineIn(drift, name);
  if (
    !line ||
    (model?.threshold ?? model?.step?.period) ||
    [...namesIn(line.intercept, line.slope)].some((used) => used !== "t")
  )
    return undefined;
  const [push, growth] = [line.intercept, line.slope].map((part) => evaluator(part, ["t"]));
  if (model?.domain === "positive" && push([0]) < 0) return undefined;
  return (years) => {
    const cells = namesIn(line.intercept, line.slope).size > 0 ? CELLS * Math.ceil(years) : 1;
    const inner = namedTimes.filter((time) => time < years);
    const times = [...linspace(0, years, cells + 1), ...inner].sort((a, b) => a - b);
    return times.slice(1).reduce((mean, end, i) => {
      const [middle, dt] = [[(times[i] + end) / 2], end - times[i]];
      const rate = growth(middle);
      return mean + (push(middle) + rate * mean) * (rate === 0 ? dt : Math.expm1(rate * dt) / rate);
    }, x0);
  };
}

/** The assets whose mean is known at every time. */
export function assetsOf({ system: { variables, derived, calibration }, namedTimes }: Variant): Asset[] {
  if (calibration) return [...derived].map(([name, level]) => ({ name, level, forward: calibration.surface.forward }));
  return variables.flatMap((variable) => {
    const forward = variable.asset ? meanOf(variable, namedTimes) : undefined;
    return forward ? [{ name: variable.name, level: named(variable.name), forward }] : [];
  });
}

export function sightingOf(years: number, levels: Float64Array): Sighting {
  const moments = finiteMomentsOf(levels);
  let furthest = 0;
  for (let path = 0; path < levels.length; path++) {
    const distance = (levels[path] - moments.mean) ** 2;
    if (distance > furthest) furthest = distance;
  }
  return { years, moments, furthest };
}

export function mergeSightings(a: Sighting | undefined, b: Sighting): Sighting {
  return a ? { ...a, moments: mergeMoments(a.moments, b.moments), furthest: Math.max(a.furthest, b.furthest) } : b;
}

/** `sightings` are by time, and within a time by asset. */
export function forwardChecks(variant: Variant, sightings: readonly Sighting[]): Check[] {
  const assets = assetsOf(variant);
  const gaps = sightings.flatMap(({ years, moments, furthest }, i) => {
    const { name, forward: forwardAt } = assets[i % assets.length];
    const isWipedOut = moments.squares === 0 && moments.mean === 0;
    if (!(furthest <= HEAVY_TAIL * moments.squares) || isWipedOut) return [];
    const [forward, error] = [forwardAt(years), standardError(moments)];
    const errors = Math.abs(moments.mean - forward) / Math.hypot(error, ROUNDING * forward);
    return Number.isFinite(errors) ? [{ name, years, forward, mean: moments.mean, error, errors }] : [];
  });
  if (gaps.length === 0) return [];
  const { name, years, forward, mean, error, errors } = gaps.reduce((most, gap) =>
    gap.errors > most.errors ? gap : most,
  );
  const pValue = Math.min(1, 2 * gaps.length * normalCdf(-errors));
  const passed = pValue > FALSE_ALARMS;
  const worst = `the mean of ${name} after ${formatYears(years)} is ${formatMeasured(mean, error)} against a forward of ${formatMeasured(forward, error)}, ${formatNumber(errors, 2)} standard errors away`;
  const remedy = variant.system.calibration
    ? "Use Dupire's dynamics on a spline map, or calibrate with more smoothing."
    : 'Use more substeps or the scheme "auto". If the gap stays, the model itself loses mean, as a strict local martingale does, and put-call parity fails.';
  const times = countOf(new Set(gaps.map((gap) => gap.years)).size, "time");
  const message = passed
    ? `Compared at ${times} along the path. At worst, ${worst}.`
    : `The paths miss their forward: ${worst}. ${remedy}`;
  return [{ name: "forward", title: "Means are the forwards", passed, pValue, message }];
}
