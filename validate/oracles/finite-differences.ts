// The backward equation of a one-dimensional diffusion, by central differences and TR-BDF2 steps.
import type { Band, Claim } from "./brownian.ts";
import type { Truth } from "./truth.ts";

export interface Diffusion {
  readonly start: number;
  readonly drift: (x: number) => number;
  readonly volatility: (x: number) => number;
  /** Nodes are evenly spaced in x to this power, or in log x where it is 0. */
  readonly power: number;
  /** The values within that many deviations of every path's mean. An end at zero may absorb. */
  readonly range: (deviations: number) => Band;
}

export interface Problem extends Claim {
  readonly horizon: number;
  /** The rate of discount at each value. None, when left out. */
  readonly killing?: (x: number) => number;
  /** A path that ever leaves this band pays nothing. */
  readonly band?: Band;
  /** On each of these evenly spaced dates before the horizon, the continuation value is replaced. */
  readonly dates?: { readonly count: number; readonly replace: (x: number, onward: number) => number };
}

/** Lower, main and upper diagonals. */
type Tridiagonal = readonly [Float64Array, Float64Array, Float64Array];

const COARSE_CELLS: number = 300;
const COARSE_STEPS: number = 48;
const DEVIATIONS: number = 7;
/** Relative. Two grids may agree more closely than this by chance. */
const LEAST_ERROR: number = 1e-8;
/** The share of a step that the trapezoid stage takes. At this value both stages share one matrix. */
const STAGE: number = 2 - Math.SQRT2;

/** The start and every break are nodes at any fineness, so the error falls as the square of the cell. */
function nodesOf({ start, power, range }: Diffusion, problem: Problem, fineness: number, reach: number): number[] {
  const [lower, upper] = problem.band ?? [-Infinity, Infinity];
  const within = (deviations: number): Band => {
    const [low, high] = range(deviations);
    return [Math.max(low, lower), Math.min(high, upper)];
  };
  const [usual, [low, high]] = [within(DEVIATIONS), within(reach)];
  const even = (x: number): number => (power === 0 ? Math.log(x) : x ** power);
  // Each date leaves a jump or a kink, which needs finer cells.
  const cell = (even(usual[1]) - even(usual[0])) / (problem.dates ? 2 * COARSE_CELLS : COARSE_CELLS);
  const ends = [...new Set([low, high, start, ...usual, ...problem.breaks])]
    .filter((x) => x >= low && x <= high)
    .sort((a, b) => a - b);
  const pieces = ends.slice(1).flatMap((end, i) => {
    const [from, width] = [even(ends[i]), even(end) - even(ends[i])];
    const count = fineness * Math.ceil(width / cell);
    const inner = Array.from({ length: count - 1 }, (_, j) => from + (width * (j + 1)) / count);
    return [...inner.map((y) => (power === 0 ? Math.exp(y) : y ** (1 / power))), end];
  });
  return [low, ...pieces];
}

/** At a free end the value is taken to be linear. At a barrier the row is empty, so the value stays 0. */
function generatorOn(nodes: readonly number[], { drift, volatility }: Diffusion, problem: Problem): Tridiagonal {
  const [below, main, above] = [0, 1, 2].map(() => new Float64Array(nodes.length));
  for (const [i, x] of nodes.entries()) {
    if (problem.band?.includes(x)) continue;
    const [left, right] = [x - nodes[i - 1], nodes[i + 1] - x];
    if (i === 0) above[i] = drift(x) / right;
    else if (i === nodes.length - 1) below[i] = -drift(x) / left;
    else {
      below[i] = (volatility(x) ** 2 - drift(x) * right) / (left * (left + right));
      above[i] = (volatility(x) ** 2 + drift(x) * left) / (right * (left + right));
    }
    main[i] = -below[i] - above[i] - (problem.killing?.(x) ?? 0);
  }
  return [below, main, above];
}

/** Solves (1 − weight·generator) u = values in place, by Thomas's algorithm. */
function implicitSolver([below, main, above]: Tridiagonal, weight: number): (values: Float64Array) => void {
  const size = main.length;
  const [pivots, lowers, uppers] = [0, 1, 2].map(() => new Float64Array(size));
  for (let i = 0; i < size; i++) {
    pivots[i] = 1 / (1 - weight * main[i] - (i > 0 ? weight * below[i] * uppers[i - 1] : 0));
    lowers[i] = weight * below[i] * pivots[i];
    uppers[i] = weight * above[i] * pivots[i];
  }
  return (values) => {
    for (let i = 0, last = 0; i < size; i++) last = values[i] = values[i] * pivots[i] + lowers[i] * last;
    for (let i = size - 1, last = 0; i >= 0; i--) last = values[i] += uppers[i] * last;
  };
}

/** At a jump, a node takes the mean of its two sides, weighted by their cells. */
function acrossNode(nodes: readonly number[], i: number, f: (x: number) => number): number {
  if (i === 0 || i === nodes.length - 1) return f(nodes[i]);
  const [left, right] = [nodes[i] - nodes[i - 1], nodes[i + 1] - nodes[i]];
  return (left * f(nodes[i] - 1e-6 * left) + right * f(nodes[i] + 1e-6 * right)) / (left + right);
}

function solveOnGrid(diffusion: Diffusion, problem: Problem, fineness: number, reach: number): number {
  const { horizon, pays, band, dates } = problem;
  const nodes = nodesOf(diffusion, problem, fineness, reach);
  const periods = dates?.count ?? 1;
  const steps = fineness * Math.max(4, Math.ceil(COARSE_STEPS / periods));
  const solve = implicitSolver(generatorOn(nodes, diffusion, problem), (STAGE * horizon) / (2 * periods * steps));
  const values = Float64Array.from(nodes, (x, i) => (band?.includes(x) ? 0 : acrossNode(nodes, i, pays)));
  const half = new Float64Array(nodes.length);
  for (let period = periods - 1; period >= 0; period--) {
    for (let step = 0; step < steps; step++) {
      // The trapezoid stage is twice an implicit half step, less the start. BDF2 then finishes the step.
      half.set(values);
      solve(half);
      for (let i = 0; i < half.length; i++)
        values[i] = (2 * half[i] - (1 + (1 - STAGE) ** 2) * values[i]) / (STAGE * (2 - STAGE));
      solve(values);
    }
    if (dates && period > 0)
      for (let i = 0; i < values.length; i++) values[i] = acrossNode(nodes, i, (x) => dates.replace(x, values[i]));
  }
  return values[nodes.indexOf(diffusion.start)];
}

/** Richardson's extrapolation from three grids. The error adds the gap between its two values and the effect of a wider range. */
export function solveBackward(diffusion: Diffusion, problem: Problem): Truth {
  const [coarse, middle, fine] = [1, 2, 4].map((fineness) => solveOnGrid(diffusion, problem, fineness, DEVIATIONS));
  const value = (4 * fine - middle) / 3;
  const truncation = solveOnGrid(diffusion, problem, 1, DEVIATIONS + 2) - coarse;
  return {
    value,
    error: Math.abs(value - (4 * middle - coarse) / 3) + Math.abs(truncation) + LEAST_ERROR * Math.abs(value),
  };
}

/** dX = μX dt + σX^γ dW for γ up to 1, absorbed at zero. */
export function cevDiffusion(start: number, mu: number, sigma: number, gamma: number, horizon: number): Diffusion {
  const forward = start * Math.exp(mu * horizon);
  const range = powerRange([start, forward], sigma * Math.sqrt(horizon), gamma);
  return { start, drift: (x) => mu * x, volatility: (x) => sigma * x ** gamma, power: 1 - gamma, range };
}

/** The range about some `centres` under the volatility σx^γ, from Lamperti's transform. `spread` is σ√T. */
export function powerRange(centres: readonly number[], spread: number, gamma: number): Diffusion["range"] {
  const moved = (x: number, distance: number): number =>
    gamma === 1 ? x * Math.exp(distance) : Math.max(0, x ** (1 - gamma) + (1 - gamma) * distance) ** (1 / (1 - gamma));
  return (deviations) => [
    moved(Math.min(...centres), -deviations * spread),
    moved(Math.max(...centres), deviations * spread),
  ];
}
