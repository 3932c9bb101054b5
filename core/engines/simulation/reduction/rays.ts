// Directions in the space of the normals along which a rare payoff may lie.
import { dot } from "../../../numerics/math/linear-algebra.ts";
import { clamp, sum } from "../../../numerics/math/statistics.ts";
import { pathCallsIn } from "../contracts/contract.ts";
import type { Plan, Variant } from "../run/plan.ts";
import { dimensionsOf } from "./estimator.ts";

/** A unit vector that moves the Brownian motions by `loading` at each step from `from` up to `to`. */
export interface Ray {
  readonly loading: readonly number[];
  readonly from: number;
  readonly to: number;
}

/** Between dates, time is cut into this many parts at least. */
const FEWEST_PARTS: number = 8;

function unit(vector: readonly number[]): number[] {
  const length = Math.hypot(...vector);
  return vector.map((x) => x / length);
}

function distinct(vectors: readonly (readonly number[])[]): number[][] {
  const units = vectors.filter((vector) => Math.hypot(...vector) > 1e-6).map(unit);
  return units.filter((vector, i) => units.slice(0, i).every((other) => Math.abs(dot(vector, other)) < 0.999));
}

/** The dates that the payoff names, as shares of the horizon, ascending and with both ends. */
function fixingsOf({ contract, spec }: Variant): number[] {
  const times = pathCallsIn(contract.payoff)
    .filter(({ name }) => name === "at" || name === "windowAverage")
    .flatMap(({ args }) => args.filter((arg) => arg.kind === "number"))
    .map(({ value }) => clamp(value / spec.horizon, 0, 1));
  return [...new Set([0, ...times, 1])].sort((a, b) => a - b);
}

/** Each date's period, their pairs, fours and so on, the times up to each eighth, and those between and up to fixings. */
function windowsOf(variant: Variant, steps: number): number[][] {
  const [dates, fixings] = [variant.spec.steps, fixingsOf(variant)];
  const parts = Math.min(steps, dates * Math.ceil(FEWEST_PARTS / dates));
  const spans = fixings.slice(1).flatMap((to, i) => [
    [fixings[i], to],
    [0, to],
  ]);
  for (let width = 1; width < parts; width *= 2)
    for (let from = 0; from < parts; from += width) spans.push([from / parts, Math.min(1, (from + width) / parts)]);
  for (let eighth = 1; eighth < 8; eighth++) spans.push([0, eighth / 8]);
  const windows = spans.map((span) => span.map((share) => Math.round(share * steps)));
  return [...new Map(windows.map((window) => [window.join(), window])).values()].filter(
    ([from, to]) => from < to && to - from < steps,
  );
}

export interface Rays {
  /** Over the whole horizon: each variable's own direction, all of them together, and each Brownian motion. */
  readonly whole: readonly Ray[];
  /** Each variable's own direction and all together, over part of the horizon. */
  readonly local: readonly Ray[];
  /** Each variable's own direction between one fixing and the next, where the payoff names any. */
  readonly periods: readonly Ray[];
}

export function raysOf(plan: Plan): Rays {
  const [{ steps }, { loadings }] = [dimensionsOf(plan), plan.main.system];
  const together = loadings[0].map((_, k) => sum(loadings.map((row) => row[k])));
  const factors = loadings[0].map((_, k) => loadings[0].map((__, j) => Number(j === k)));
  const windows = windowsOf(plan.main, steps);
  const ends = [...new Set(fixingsOf(plan.main).map((share) => Math.round(share * steps)))];
  const between = ends.length > 2 ? ends.slice(1).map((to, i) => ({ from: ends[i], to })) : [];
  return {
    periods: distinct(loadings).flatMap((loading) => between.map((window) => ({ loading, ...window }))),
    whole: distinct([...loadings, together, ...factors]).map((loading) => ({ loading, from: 0, to: steps })),
    local: distinct([...loadings, together]).flatMap((loading) => windows.map(([from, to]) => ({ loading, from, to }))),
  };
}

export function addRay(point: Float64Array, { loading, from, to }: Ray, length: number): void {
  const [factors, height] = [loading.length, length / Math.sqrt(to - from)];
  for (let step = from; step < to; step++)
    for (let k = 0; k < factors; k++) point[step * factors + k] += height * loading[k];
}

export function alongRay(point: Float64Array, { loading, from, to }: Ray): number {
  const factors = loading.length;
  let total = 0;
  for (let step = from; step < to; step++)
    for (let k = 0; k < factors; k++) total += point[step * factors + k] * loading[k];
  return total / Math.sqrt(to - from);
}

export function inner(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let d = 0; d < a.length; d++) total += a[d] * b[d];
  return total;
}
