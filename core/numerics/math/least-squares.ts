// Levenberg-Marquardt for unknowns that come in blocks, each tied only to its neighbours.
import type { Optimum } from "./minimise.ts";

const HELD_ROWS: number = 4;

/** JᵀJ and Jᵀr. Row i holds the lower triangle from the start of the block before its own. */
export class NormalEquations {
  readonly gradient: Float64Array;
  readonly #size: number;
  readonly #width: number;
  readonly #matrix: Float64Array;
  readonly #factor: Float64Array;
  /** Dense rows that are not in the matrix yet. They all cover the same unknowns. */
  readonly #held: { rows: Float64Array[]; count: number; first: number; length: number };

  constructor(blocks: number, size: number) {
    this.#size = size;
    this.#width = 2 * size;
    this.gradient = new Float64Array(blocks * size);
    this.#matrix = new Float64Array(blocks * size * this.#width);
    this.#factor = new Float64Array(this.#matrix.length);
    const rows = Array.from({ length: HELD_ROWS }, () => new Float64Array(this.#width));
    this.#held = { rows, count: 0, first: 0, length: 0 };
  }

  clear(): void {
    this.gradient.fill(0);
    this.#matrix.fill(0);
    this.#held.count = 0;
  }

  /** Entry (row, column) is at this offset plus the column. */
  #offset(row: number): number {
    return row * this.#width - (Math.floor(row / this.#size) - 1) * this.#size;
  }

  /** A residual whose derivatives in the unknowns from `first` onwards are `slopes`. */
  addDense(residual: number, first: number, slopes: Float64Array): void {
    const held = this.#held;
    if (held.count === HELD_ROWS || held.first !== first || held.length !== slopes.length) this.#addHeld();
    held.rows[held.count++].set(slopes);
    held.first = first;
    held.length = slopes.length;
    for (let i = 0; i < slopes.length; i++) this.gradient[first + i] += slopes[i] * residual;
  }

  /** Four rows in one pass over the matrix cost little more than one. */
  #addHeld(): void {
    const { rows, count, first, length } = this.#held;
    if (count === 0) return;
    for (let unused = count; unused < HELD_ROWS; unused++) rows[unused].fill(0);
    const matrix = this.#matrix;
    const [a, b, c, d] = rows;
    for (let i = 0; i < length; i++) {
      const at = this.#offset(first + i) + first;
      const ai = a[i];
      const bi = b[i];
      const ci = c[i];
      const di = d[i];
      for (let j = 0; j <= i; j++) matrix[at + j] += ai * a[j] + bi * b[j] + (ci * c[j] + di * d[j]);
    }
    this.#held.count = 0;
  }

  /** A residual that is linear in a few unknowns, listed in ascending order. */
  addSparse(residual: number, unknowns: readonly number[], slopes: readonly number[]): void {
    for (let i = 0; i < unknowns.length; i++) {
      const at = this.#offset(unknowns[i]);
      this.gradient[unknowns[i]] += slopes[i] * residual;
      for (let j = 0; j <= i; j++) this.#matrix[at + unknowns[j]] += slopes[i] * slopes[j];
    }
  }

  /** The step −(JᵀJ + damping·I)⁻¹ Jᵀr, by a Cholesky factor that keeps the same shape. */
  solve(damping: number): Float64Array {
    this.#addHeld();
    const [matrix, factor, size] = [this.#matrix, this.#factor, this.#size];
    const step = this.gradient.map((slope) => -slope);
    const startOf = (row: number): number => Math.max(0, (Math.floor(row / size) - 1) * size);
    for (let row = 0; row < step.length; row++) {
      const [at, start] = [this.#offset(row), startOf(row)];
      for (let column = start; column <= row; column++) {
        const other = this.#offset(column);
        const rest = matrix[at + column] - innerProduct(factor, at + start, other + start, column - start);
        factor[at + column] = column === row ? Math.sqrt(rest + damping) : rest / factor[other + column];
      }
      for (let column = start; column < row; column++) step[row] -= factor[at + column] * step[column];
      step[row] /= factor[at + row];
    }
    for (let row = step.length - 1; row >= 0; row--) {
      const at = this.#offset(row);
      const value = (step[row] /= factor[at + row]);
      for (let column = startOf(row); column < row; column++) step[column] -= factor[at + column] * value;
    }
    return step;
  }
}

/** Four running sums keep the processor's adders busy. */
function innerProduct(values: Float64Array, left: number, right: number, count: number): number {
  let a = 0;
  let b = 0;
  let c = 0;
  let d = 0;
  let k = 0;
  for (; k + 3 < count; k += 4) {
    a += values[left + k] * values[right + k];
    b += values[left + k + 1] * values[right + k + 1];
    c += values[left + k + 2] * values[right + k + 2];
    d += values[left + k + 3] * values[right + k + 3];
  }
  for (; k < count; k++) a += values[left + k] * values[right + k];
  return a + b + (c + d);
}

export interface BlockProblem {
  readonly blockSize: number;
  /** The sum of squared residuals. Given `equations`, it also adds each residual to them. */
  evaluate(point: Float64Array, equations?: NormalEquations): number;
}

export interface Stopping {
  readonly mostIterations: number;
  /** Converged once a few iterations in a row each gain less than this share of the sum. */
  readonly tolerance: number;
  /** The sum counts as no more than this, so that a few hopeless residuals cannot hide progress on the rest. */
  readonly largestSum?: number;
  /** A gain that is too small to matter, whatever the sum. */
  readonly leastGain?: number;
  /** The search ends once no step gains at this damping. */
  readonly mostDamping?: number;
  readonly onIteration?: (iteration: number) => void;
}

/** No unknown moves further than this in one iteration. */
const LONGEST_MOVE: number = 1;

export function minimiseSquares(problem: BlockProblem, start: readonly number[], stopping: Stopping): Optimum {
  const equations = new NormalEquations(start.length / problem.blockSize, problem.blockSize);
  let point = Float64Array.from(start);
  let [value, damping, calm, iterations] = [Infinity, 1e-2, 0, 0];
  while (calm < 2 && iterations < stopping.mostIterations) {
    stopping.onIteration?.(iterations++);
    equations.clear();
    value = problem.evaluate(point, equations);
    if (!Number.isFinite(value)) break;
    const moved = descend(problem, equations, point, value, damping, stopping.mostDamping ?? 1e12);
    if (moved === null) return { point: [...point], value, converged: true, iterations };
    const leastGain =
      stopping.tolerance * Math.min(value, stopping.largestSum ?? Infinity) + (stopping.leastGain ?? 1e-12);
    calm = value - moved.value < leastGain ? calm + 1 : 0;
    ({ point, value, damping } = moved);
  }
  return { point: [...point], value, converged: calm >= 2, iterations };
}

/** Shortening a step is far cheaper than solving again, so that is tried before the damping is raised. */
function descend(
  problem: BlockProblem,
  equations: NormalEquations,
  from: Float64Array,
  current: number,
  firstDamping: number,
  mostDamping: number,
): { point: Float64Array<ArrayBuffer>; value: number; damping: number } | null {
  for (let damping = firstDamping; damping < mostDamping; damping *= 30) {
    const step = equations.solve(damping);
    for (const length of [1, 0.4, 0.12]) {
      const point = from.map((x, i) => x + length * Math.max(-LONGEST_MOVE, Math.min(LONGEST_MOVE, step[i])));
      const value = problem.evaluate(point);
      if (value < current)
        return { point, value, damping: Math.max(1e-9, damping * (length === 1 ? 0.2 : 1 / length)) };
    }
  }
  return null;
}
