// Minimises a negative log-likelihood by Newton's method, along axes that are one standard error long. The path taken
// therefore depends neither on units nor on how strongly the coordinates are correlated.
import { dot, spectrum, type MatrixRows } from "./linear-algebra.ts";
import { clamp } from "./statistics.ts";

export type Objective = (point: readonly number[]) => number;
export type Bounds = readonly [lower: number, upper: number];

/** What every optimiser returns. */
export interface Optimum {
  readonly point: number[];
  readonly value: number;
  readonly converged: boolean;
  readonly iterations: number;
}

export interface SmoothOptimum extends Optimum {
  /** Independent directions of one standard error each, so that the inverse Hessian is Σ axis·axisᵀ. */
  readonly axes: MatrixRows;
  /** The coordinates that ended on a bound, which no axis moves. */
  readonly held: readonly number[];
}

export interface Search {
  readonly bounds?: readonly Bounds[];
  /** A guess at the axes, such as those of a like problem. */
  readonly axes?: MatrixRows;
  /** The objective has small kinks, so it is probed at a distance that steps over them. */
  readonly rough?: boolean;
}

interface Precision {
  /** Differences are taken over this many standard errors. */
  readonly probe: number;
  /** A step expected to gain less than `done` is the last. One that fails is forgiven if it promised under `enough`. */
  readonly done: number;
  readonly enough: number;
}

const SMOOTH: Precision = { probe: 0.01, done: 1e-4, enough: 1e-3 };
const ROUGH: Precision = { probe: 0.5, done: 1e-3, enough: 0.2 };
const MOST_ITERATIONS: number = 60;

export type Place = Pick<Optimum, "point" | "value">;

export function moved(point: readonly number[], direction: readonly number[], length: number): number[] {
  return point.map((x, i) => x + length * direction[i]);
}

/** Σ weight·axis. */
export function combination(axes: MatrixRows, weights: readonly number[], size: number = axes[0].length): number[] {
  return axes.reduce<number[]>((total, axis, k) => moved(total, axis, weights[k]), new Array<number>(size).fill(0));
}

/** The objective may be NaN outside its domain. It may be probed just outside the bounds, but never ends there. */
export function minimise(objective: Objective, start: readonly number[], search: Search = {}): SmoothOptimum {
  const bounds = search.bounds ?? start.map((): Bounds => [-Infinity, Infinity]);
  const precision = search.rough ? ROUGH : SMOOTH;
  const point = start.map((x, i) => clamp(x, ...bounds[i]));
  let place: Place = { point, value: objective(point) };
  let held: number[] = [];
  let iterations = 0;
  for (let round = 0; ; round++) {
    const free = [...point.keys()].filter((i) => !held.includes(i));
    const guess = round === 0 && search.axes?.length === free.length ? search.axes : undefined;
    const axes = guess ?? free.map((i) => point.map((_, j) => (i === j ? 0.01 * (Math.abs(place.point[i]) || 1) : 0)));
    if (guess && precision === SMOOTH) place = glide(objective, place, guess, bounds);
    const end = descend(objective, place, axes, bounds, precision);
    iterations += end.iterations;
    place = end;
    const isLast = round > 3 * point.length;
    if (end.hit !== undefined && !isLast) {
      held = [...held, end.hit];
      continue;
    }
    const escape = held.map((i) => ({ i, to: leaveBound(objective, place, i, bounds[i]) })).find(({ to }) => to);
    const converged = end.converged && !escape;
    if (!escape?.to || isLast)
      return { point: end.point, value: end.value, converged, iterations, axes: end.axes, held };
    [place, held] = [escape.to, held.filter((i) => i !== escape.i)];
  }
}

/** A better place inside the bounds, where moving one held coordinate finds it. */
function leaveBound(objective: Objective, from: Place, i: number, [lower, upper]: Bounds): Place | undefined {
  const inward = from.point[i] === lower ? 1 : -1;
  const unit = from.point.map((_, j) => (i === j ? inward * 0.01 * (Math.abs(from.point[i]) || 1) : 0));
  let { axis } = probeAlong(objective, from, unit, SMOOTH.probe);
  for (let attempt = 0; attempt < 3; attempt++) ({ axis } = probeAlong(objective, from, axis, SMOOTH.probe));
  const point = from.point.with(i, clamp(from.point[i] + SMOOTH.probe * axis[i], lower, upper));
  const value = objective(point);
  return value < from.value - 1e-7 ? { point, value } : undefined;
}

/** Cheap steps that take the axes for right, and so need only one value along each. */
function glide(f: Objective, start: Place, axes: MatrixRows, bounds: readonly Bounds[]): Place {
  const step = SMOOTH.probe / 100;
  let place = start;
  for (let count = 0, gain = Infinity; count < 3 && gain > 0.1 && axes.length > 0; count++) {
    const slopes = axes.map((axis) => (place.value - f(moved(place.point, axis, step))) / step + step / 2);
    const next = searchLine(f, place, combination(axes, slopes), bounds, 1);
    if (!next || next.hit !== undefined) break;
    [place, gain] = [next, place.value - next.value];
  }
  return place;
}

interface Descent extends Optimum {
  readonly axes: MatrixRows;
  /** The coordinate whose bound stopped it. */
  readonly hit?: number;
}

function descend(
  f: Objective,
  start: Place,
  guess: MatrixRows,
  bounds: readonly Bounds[],
  precision: Precision,
): Descent {
  let [place, axes] = [start, guess];
  let stalls = 0;
  let iterations = 0;
  const end = (converged: boolean, hit?: number): Descent => ({ ...place, axes, iterations, converged, hit });
  if (axes.length === 0) return end(Number.isFinite(place.value));
  while (Number.isFinite(place.value) && stalls < 4 && iterations++ < MOST_ITERATIONS) {
    const local = newtonAxes(f, place, axes, precision.probe);
    if (local === undefined) break;
    axes = local.axes;
    const gain = dot(local.slopes, local.slopes) / 2;
    const next = searchLine(f, place, combination(axes, local.slopes), bounds, gain < precision.done ? 1 : 20);
    if (next?.hit !== undefined) {
      place = { point: next.point, value: next.value };
      return end(false, next.hit);
    }
    place = next ?? place;
    if (next && gain >= precision.done) continue;
    if (local.isRound && gain < precision.enough) return end(precision === ROUGH || isQuadratic(f, place, axes));
    stalls++;
  }
  return end(false);
}

/** A curved valley with a level floor rises as the fourth power along its tangent, and is no proper minimum. */
export function isQuadratic(f: Objective, { point, value }: Place, axes: MatrixRows): boolean {
  const step = SMOOTH.probe / 4;
  const diagonal = combination(axes, new Array<number>(axes.length).fill(step));
  const rise = (f(moved(point, diagonal, 1)) + f(moved(point, diagonal, -1)) - 2 * value) / step ** 2;
  return Math.abs(rise - axes.length) < 0.2;
}

/** Backtracks from the full step, or from where it meets a bound. */
export function searchLine(
  f: Objective,
  from: Place,
  direction: readonly number[],
  bounds: readonly Bounds[],
  tries: number,
): (Place & { hit?: number }) | undefined {
  const edges = direction.map((d, i) => bounds[i][d < 0 ? 0 : 1]);
  const reaches = direction.map((d, i) => (d === 0 ? Infinity : (edges[i] - from.point[i]) / d));
  const reach = Math.min(1, ...reaches);
  for (let attempt = 0; attempt < tries; attempt++) {
    const hit = attempt === 0 && reach < 1 ? reaches.indexOf(reach) : undefined;
    const point = moved(from.point, direction, reach / 3 ** attempt);
    if (hit !== undefined) point[hit] = edges[hit];
    const value = f(point);
    if (Number.isFinite(value) && (value < from.value || reach === 0)) return { point, value, hit };
  }
  return undefined;
}

interface LocalModel {
  readonly axes: MatrixRows;
  /** How far to go along each axis. */
  readonly slopes: number[];
  /** Whether the objective curves up in every direction, about as the old axes foretold. */
  readonly isRound: boolean;
}

function newtonAxes(f: Objective, place: Place, guesses: MatrixRows, probe: number): LocalModel | undefined {
  const { point, value } = place;
  const probes = guesses.map((guess) => probeAlong(f, place, guess, probe));
  const axes = probes.map(({ axis }) => axis);
  const rises = probes.map(({ up, down }) => up + down - 2 * value);
  const hessian = rises.map((rise, i) => rises.map((_, j) => (i === j ? rise / probe ** 2 : 0)));
  for (let i = 0; i < axes.length; i++) {
    for (let j = 0; j < i; j++) {
      const along = (sign: number): number => f(moved(point, moved(axes[i], axes[j], 1), sign * probe)) + value;
      const forward = (along(1) - probes[i].up - probes[j].up) / probe ** 2;
      // A term this small can bear the error of a one-sided difference.
      const backward = Math.abs(forward) < 0.05 ? forward : (along(-1) - probes[i].down - probes[j].down) / probe ** 2;
      hessian[i][j] = hessian[j][i] = (forward + backward) / 2;
    }
  }
  // The eigenvalue routine squares the entries.
  if (!hessian.flat().every((entry) => Math.abs(entry) < 1e150)) return undefined;
  const downhill = probes.map(({ up, down }) => (down - up) / (2 * probe));
  const { values, vectors } = spectrum(hessian);
  const weights = values.map((curvature, k) =>
    vectors.map((row) => row[k] / Math.sqrt(Math.max(Math.abs(curvature), 1e-6))),
  );
  return {
    axes: weights.map((row) => combination(axes, row)),
    slopes: weights.map((row) => dot(row, downhill)),
    isRound: values[0] > 0.02,
  };
}

interface Probe {
  readonly axis: readonly number[];
  readonly up: number;
  readonly down: number;
}

/** Rescales an axis until it is about one standard error long. */
function probeAlong(f: Objective, { point, value }: Place, guess: readonly number[], probe: number): Probe {
  let found: Probe = { axis: guess, up: NaN, down: NaN };
  for (let attempt = 0, length = 1; attempt < 14 && length < 1e9; attempt++) {
    const [up, down] = [f(moved(point, guess, probe * length)), f(moved(point, guess, -probe * length))];
    const excess = Math.sqrt(Math.abs(up + down - 2 * value)) / probe;
    if (!Number.isFinite(excess)) {
      if (Number.isFinite(found.up)) break;
      length /= 30;
      continue;
    }
    found = { axis: guess.map((x) => x * length), up, down };
    if (excess > 0.4 && excess < 2.5) break;
    length /= clamp(excess, 0.01, 100);
  }
  return found;
}
