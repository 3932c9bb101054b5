// Intervals from the profile likelihood: one parameter is held, and the rest are fitted again.
import type { Context } from "../../../base/context.ts";
import type { Row } from "../../../base/result.ts";
import { criticalValue } from "../../../numerics/math/normal.ts";
import { boundsOf, maximise, type Start } from "../fit/search.ts";
import { estimated, standardErrors, type Fit, type Interval, type Intervals } from "../fit/fit.ts";

const MOST_POINTS: number = 40;
/** A profile that has not fallen far enough at this many standard errors is taken never to. */
const FURTHEST: number = 300;

export interface Profiles {
  readonly intervals: Intervals;
  readonly table: Row[];
}

interface Point {
  readonly value: number;
  /** √(2·fall) from the maximum, which is the distance in standard errors where the likelihood is quadratic. */
  readonly root: number;
}

/** Walks away from the estimate until the root passes `target`, and then closes in on it. */
function walk(fit: Fit, index: number, stride: number, target: number): { end: number; points: Point[] } {
  const free = fit.coordinates.free.filter((i) => i !== index);
  const edge = boundsOf(fit, index)[stride < 0 ? 0 : 1];
  const origin = fit.values[index];
  const points: Point[] = [];
  let from: Start = { values: fit.values };
  let inside: Point = { value: origin, root: 0 };
  let outside: Point | undefined;
  for (let length = 0.4; points.length < MOST_POINTS && length < FURTHEST;) {
    const share =
      outside && Number.isFinite(outside.root) ? (target - inside.root) / (outside.root - inside.root) : 0.5;
    const onward = origin + length * stride;
    const value = outside
      ? inside.value + share * (outside.value - inside.value)
      : (onward - edge) * stride > 0
        ? edge
        : onward;
    const maximum = maximise(fit, fit.likelihood.total, { ...from, values: from.values.with(index, value) }, free);
    const fall = fit.logLikelihood - maximum.logLikelihood;
    const point = { value, root: Number.isFinite(fall) ? Math.sqrt(2 * Math.max(fall, 0)) : Infinity };
    points.push(point);
    if (Math.abs(point.root - target) < 1e-3 || (value === edge && point.root < target)) return { end: value, points };
    if (point.root > target) outside = point;
    else [inside, from] = [point, maximum.converged ? maximum : { values: maximum.values }];
    if (!outside) length = length < 2 ? length + 0.4 : length * 1.4;
  }
  return { end: outside ? outside.value : stride * Infinity, points };
}

/** `errors` are the standard errors to honour. Where they are not the Hessian's, the cut-off is scaled by the ratio. */
export function profileIntervals(
  fit: Fit,
  errors: readonly number[],
  level: number,
  context: Context,
  indices: readonly number[] = estimated(fit),
): Profiles {
  const own = standardErrors(fit);
  const intervals = new Map<number, Interval>();
  const table = indices.flatMap((i, done, all) => {
    const parameter = fit.model.parameters[i].name;
    context.progress({ fraction: 0.1 + (0.4 * done) / all.length, message: `Profiling ${parameter}` });
    const target = (criticalValue(level) * errors[i]) / own[i];
    const [below, above] = [-1, 1].map((side) => walk(fit, i, side * errors[i], target));
    intervals.set(i, [below.end, above.end]);
    return [...below.points, { value: fit.values[i], root: 0 }, ...above.points]
      .filter(({ root }) => Number.isFinite(root))
      .sort((a, b) => a.value - b.value)
      .map(({ value, root }) => ({ parameter, value, fall: root ** 2 / 2, cutOff: target ** 2 / 2 }));
  });
  return { intervals, table };
}
