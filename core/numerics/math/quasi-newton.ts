// Minimises a negative log-likelihood that has a gradient, by BFGS from the outer product of its scores. The end is
// confirmed by the Hessian, from differences of the gradient. Like `minimise`, it depends on no units.
import { columnDot, covarianceOf, dot, mapSpectrum, spectrum, type MatrixRows } from "./linear-algebra.ts";
import {
  combination,
  isQuadratic,
  moved,
  searchLine,
  type Bounds,
  type Objective,
  type Place,
  type Search,
  type SmoothOptimum,
} from "./minimise.ts";
import { clamp } from "./statistics.ts";

type Vector = readonly number[];

export interface Derivatives {
  readonly gradient: (point: Vector) => number[];
  /** The objective's terms, one for each observation, in a new array. */
  readonly terms: (point: Vector) => Float64Array;
}

interface Problem extends Derivatives {
  readonly f: Objective;
  readonly bounds: readonly Bounds[];
  readonly rough: boolean;
}

interface State extends Place {
  readonly slopes: Vector;
  /** The working guess at the Hessian. */
  readonly curvature: MatrixRows;
}

const [MOST_STEPS, MOST_ROUNDS]: readonly number[] = [80, 4];
/** Gains in log-likelihood: one too small for another step, and what the Hessian may still promise at an answer. */
const [DONE, ENOUGH, ENOUGH_IF_ROUGH]: readonly number[] = [1e-5, 2e-4, 0.02];
/** In standard errors. A rough objective is probed on both sides, at a distance that steps over its kinks. */
const [PROBE, ROUGH_PROBE]: readonly number[] = [1e-3, 0.2];

/** Σ score·scoreᵀ, by a small step in each coordinate away from its nearer bound. */
function outerProduct({ terms, bounds }: Problem, point: Vector): number[][] {
  const base = terms(point);
  const scores = point.map((x, i) => {
    let step = (x - bounds[i][0] > bounds[i][1] - x ? -1e-6 : 1e-6) * (Math.abs(x) || 1);
    for (let attempt = 0; ; attempt++) {
      const score = terms(point.with(i, x + step));
      for (let k = 0; k < score.length; k++) score[k] = (score[k] - base[k]) / step;
      const errors = Math.abs(step) * Math.sqrt(columnDot(score, score));
      if ((errors > 1e-7 && errors < 0.1) || attempt === 3) return score;
      step *= Number.isNaN(errors) ? 1e-4 : clamp(1e-4 / errors, 1e-6, 1e6);
    }
  });
  const lower = scores.map((a, i) => scores.slice(0, i + 1).map((b) => columnDot(a, b) || 0));
  return lower.map((_, i) => lower.map((__, j) => (j <= i ? lower[i][j] : lower[j][i])));
}

/** The curvature under which these axes are each one standard error long. */
function curvatureOf(axes: MatrixRows): number[][] {
  const covariance = covarianceOf(axes, axes.length);
  const scaled = (matrix: MatrixRows): number[][] =>
    matrix.map((row, i) => row.map((value, j) => value / Math.sqrt(covariance[i][i] * covariance[j][j])));
  return scaled(mapSpectrum(spectrum(scaled(covariance)), (value) => 1 / value));
}

/** Independent directions of one standard error in the coordinates that are not held. */
function axesOf(curvature: MatrixRows, held: Vector): number[][] {
  const free = [...curvature.keys()].filter((i) => !held.includes(i));
  if (free.length === 0) return [];
  const scales = free.map((i) => 1 / Math.sqrt(Math.abs(curvature[i][i]) || 1));
  const scaled = free.map((i, a) => free.map((j, b) => curvature[i][j] * scales[a] * scales[b]));
  // A likelihood that runs off to infinity leaves no direction to take.
  if (!scaled.flat().every(Number.isFinite)) return free.map(() => curvature.map(() => NaN));
  const { values, vectors } = spectrum(scaled);
  return values.map((value, k) => {
    const axis = curvature.map(() => 0);
    free.forEach((i, a) => (axis[i] = (scales[a] * vectors[a][k]) / Math.sqrt(Math.max(Math.abs(value), 1e-12))));
    return axis;
  });
}

interface Step {
  readonly held: number[];
  readonly axes: MatrixRows;
  readonly direction: number[];
  readonly gain: number;
}

/** Newton's step. A coordinate on a bound is held if its slope, or else the step, would take it outside. */
function stepFrom({ point, slopes, curvature }: State, bounds: readonly Bounds[]): Step {
  const leaving = (direction: Vector): number[] =>
    [...point.keys()].filter((i) => direction[i] !== 0 && point[i] === bounds[i][direction[i] < 0 ? 0 : 1]);
  for (const held = leaving(slopes.map((slope) => -slope)); ;) {
    const axes = axesOf(curvature, held);
    const lengths = axes.map((axis) => -dot(axis, slopes));
    const direction = combination(axes, lengths, point.length);
    const more = leaving(direction).filter((i) => !held.includes(i));
    if (more.length === 0) return { held, axes, direction, gain: dot(lengths, lengths) / 2 };
    held.push(...more);
  }
}

/** The BFGS update, damped as Powell's is so that it stays positive definite. */
function updated(curvature: MatrixRows, step: Vector, change: Vector): MatrixRows {
  const foreseen = curvature.map((row) => dot(row, step));
  const [expected, found] = [dot(foreseen, step), dot(change, step)];
  if (!(expected > 1e-12)) return curvature;
  const share = found >= 0.2 * expected ? 1 : (0.8 * expected) / (expected - found);
  const blend = change.map((value, i) => share * value + (1 - share) * foreseen[i]);
  const rise = dot(blend, step);
  return curvature.map((row, i) =>
    row.map((value, j) => value - (foreseen[i] * foreseen[j]) / expected + (blend[i] * blend[j]) / rise),
  );
}

function descend({ f, gradient, bounds }: Problem, start: State, done: number): State & { steps: number } {
  let [state, steps, idle] = [start, 0, 0];
  for (; steps < MOST_STEPS && idle < 3; steps++) {
    const { direction, gain } = stepFrom(state, bounds);
    const next = gain > done ? searchLine(f, state, direction, bounds, gain < ENOUGH_IF_ROUGH ? 4 : 16) : undefined;
    const slopes = next && gradient(next.point);
    if (!next || !slopes?.every(Number.isFinite)) break;
    idle = state.value - next.value < done && next.hit === undefined ? idle + 1 : 0;
    const curvature = updated(state.curvature, moved(next.point, state.point, -1), moved(slopes, state.slopes, -1));
    state = { point: next.point, value: next.value, slopes, curvature };
  }
  return { ...state, steps };
}

/** The Hessian in the coordinates that the axes move, with the guess kept for the rest, and whether it is positive. */
function measured({ gradient, rough }: Problem, state: State, axes: MatrixRows): [MatrixRows, boolean] | undefined {
  const { point, slopes, curvature } = state;
  const changeAlong = (axis: Vector, probe: number): number[] => {
    const back = rough ? gradient(moved(point, axis, -probe)) : slopes;
    const change = moved(gradient(moved(point, axis, probe)), back, -1).map((x) => x / (rough ? 2 * probe : probe));
    return change.every(Number.isFinite) || probe < 1e-6 ? change : changeAlong(axis, probe / 30);
  };
  const changes = axes.map((axis) => changeAlong(axis, rough ? ROUGH_PROBE : PROBE));
  if (!changes.flat().every(Number.isFinite)) return undefined;
  const inAxes = axes.map((a, i) => axes.map((b, j) => (dot(a, changes[j]) + dot(b, changes[i])) / 2));
  const { values, vectors } = spectrum(inAxes);
  const duals = axes.map((axis) => curvature.map((row) => dot(row, axis)));
  const corrected = values.reduce((matrix, value, k) => {
    const own = combination(
      duals,
      vectors.map((row) => row[k]),
    );
    const excess = Math.max(Math.abs(value), 1e-4) - 1;
    return matrix.map((row, i) => row.map((entry, j) => entry + excess * own[i] * own[j]));
  }, curvature);
  return [corrected, values[0] > 0.01];
}

/** With `isScreening`, it stops a little short and measures no Hessian: only the value can then be relied on. It also takes any `axes` on trust. */
export function minimiseWithGradient(
  f: Objective,
  derivatives: Derivatives,
  start: Vector,
  { bounds = start.map((): Bounds => [-Infinity, Infinity]), rough = false, axes: known }: Search = {},
  isScreening: boolean = false,
): SmoothOptimum {
  const problem = { ...derivatives, f, bounds, rough };
  const point = start.map((x, i) => clamp(x, ...bounds[i]));
  const value = f(point);
  const slopes = Number.isFinite(value) ? derivatives.gradient(point) : [NaN];
  if (!slopes.every(Number.isFinite)) return { point, value, converged: false, iterations: 0, axes: [], held: [] };
  const isKnown = isScreening && known?.length === point.length;
  let state: State = { point, value, slopes, curvature: isKnown ? curvatureOf(known) : outerProduct(problem, point) };
  for (let round = 1, iterations = 0; ; round++) {
    const before = state.value;
    const { steps, ...reached } = descend(problem, state, isScreening ? 1000 * DONE : rough ? 10 * DONE : DONE);
    [state, iterations] = [reached, iterations + steps];
    const guess = stepFrom(state, bounds);
    const end = ({ axes, held }: Step, converged: boolean): SmoothOptimum => {
      return {
        point: state.point,
        value: state.value,
        converged,
        iterations,
        axes,
        held: held.toSorted((a, b) => a - b),
      };
    };
    if (guess.axes.length === 0 || (isScreening && guess.gain < 10 * ENOUGH_IF_ROUGH)) return end(guess, true);
    const [curvature, isRound] = measured(problem, state, guess.axes) ?? [];
    if (!curvature) return end(guess, false);
    state = { ...state, curvature };
    const step = stepFrom(state, bounds);
    const isStuck = rough && round > 1 && before - state.value < ENOUGH_IF_ROUGH / 10;
    if (isRound && step.gain < (isStuck ? 10 * ENOUGH_IF_ROUGH : rough ? ENOUGH_IF_ROUGH / 10 : ENOUGH)) {
      const last = searchLine(f, state, step.direction, bounds, 1);
      if (last && last.hit === undefined) state = { ...state, ...last };
      return end(step, rough || isQuadratic(f, state, step.axes));
    }
    if (round === MOST_ROUNDS) return end(step, false);
  }
}
