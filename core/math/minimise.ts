import { dot, mapSpectrum, spectrum } from "./linear-algebra.ts";

export type Objective = (point: readonly number[]) => number;

/** What every optimiser returns. */
export interface Optimum {
  readonly point: number[];
  readonly value: number;
  readonly converged: boolean;
  readonly iterations: number;
}

export interface SmoothOptimum extends Optimum {
  /** The inverse Hessian, or null where the objective is flat or curves down in some direction. */
  readonly inverseHessian: number[][] | null;
}

/** Differences are taken over this share of the distance at which the objective rises by ½. */
const PROBE: number = 0.01;
const MOST_ITERATIONS: number = 80;

/**
 * Minimises a negative log-likelihood by Newton's method with a line search. Each coordinate is measured in its own
 * conditional standard error, so the path taken does not depend on units. The objective may be NaN outside its domain.
 */
export function minimise(objective: Objective, start: readonly number[]): SmoothOptimum {
  let point = [...start];
  let value = objective(point);
  let steps = point.map((x) => 1e-4 * (Math.abs(x) || 1));
  let iterations = 0;
  while (Number.isFinite(value) && iterations++ < MOST_ITERATIONS) {
    const local = differentiate(objective, point, value, steps);
    if (local === null) break;
    steps = local.steps;
    const curvature = spectrum(local.hessian);
    const floor = 1e-9 * PROBE ** 2;
    const inverse = mapSpectrum(curvature, (eigenvalue) => 1 / Math.max(Math.abs(eigenvalue), floor));
    const direction = inverse.map((row) => -dot(row, local.gradient));
    const expectedGain = -dot(direction, local.gradient) / 2;
    const moved = searchLine(
      objective,
      point,
      value,
      direction.map((d, i) => d * steps[i]),
    );
    if (moved !== null) ({ point, value } = moved);
    if (moved === null || expectedGain < 1e-9) {
      const definite = curvature.values[0] > floor;
      const inverseHessian = definite ? inverse.map((row, i) => row.map((v, j) => v * steps[i] * steps[j])) : null;
      return { point, value, converged: definite && expectedGain < 1e-4, iterations, inverseHessian };
    }
  }
  return { point, value, converged: false, iterations, inverseHessian: null };
}

function searchLine(
  objective: Objective,
  from: readonly number[],
  current: number,
  direction: readonly number[],
): Pick<Optimum, "point" | "value"> | null {
  for (let length = 1; length > 1e-9; length /= 3) {
    const point = from.map((x, i) => x + length * direction[i]);
    const value = objective(point);
    if (value < current && Number.isFinite(value)) return { point, value };
  }
  return null;
}

interface LocalModel {
  readonly steps: number[];
  /** Derivatives in units of `steps`. */
  readonly gradient: number[];
  readonly hessian: number[][];
}

function differentiate(f: Objective, point: number[], value: number, guesses: number[]): LocalModel | null {
  const probes = guesses.map((guess, i) => probe((h) => f(point.with(i, point[i] + h)), value, guess));
  const steps = probes.map(({ step }) => step);
  const hessian = probes.map(({ up, down }, i) => probes.map((_, j) => (i === j ? up + down - 2 * value : 0)));
  for (let i = 0; i < point.length; i++) {
    for (let j = 0; j < i; j++) {
      const along = (sign: number): number => f(point.map((x, k) => (k === i || k === j ? x + sign * steps[k] : x)));
      hessian[i][j] = hessian[j][i] = (along(1) + along(-1) - 2 * value - hessian[i][i] - hessian[j][j]) / 2;
    }
  }
  if (!hessian.flat().every(Number.isFinite)) return null;
  return { steps, gradient: probes.map(({ up, down }) => (up - down) / 2), hessian };
}

interface Probe {
  readonly step: number;
  readonly up: number;
  readonly down: number;
}

/** Finds a step over which the second difference is near PROBE². */
function probe(along: (step: number) => number, value: number, guess: number): Probe {
  let found: Probe = { step: guess, up: NaN, down: NaN };
  for (let attempt = 0, step = guess; attempt < 12; attempt++) {
    const [up, down] = [along(step), along(-step)];
    const excess = Math.sqrt(Math.abs(up + down - 2 * value)) / PROBE;
    if (!Number.isFinite(excess)) {
      if (Number.isFinite(found.up)) break;
      step /= 10;
      continue;
    }
    found = { step, up, down };
    if (excess > 0.3 && excess < 3) break;
    step /= Math.min(Math.max(excess, 0.01), 100);
  }
  return found;
}
