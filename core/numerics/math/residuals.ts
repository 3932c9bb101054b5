// Least squares for a few unknowns, where the residuals have no derivatives of their own.
import { minimiseSquares, type NormalEquations, type Stopping } from "./least-squares.ts";
import type { Optimum } from "./minimise.ts";
import { sum } from "./statistics.ts";

/** Forward differences: the slopes of all the values in each unknown. */
export function slopesAt(
  valuesAt: (point: readonly number[]) => readonly number[],
  point: readonly number[],
  step: number,
  values: readonly number[] = valuesAt(point),
): number[][] {
  return point.map((own, k) => valuesAt(point.with(k, own + step)).map((value, i) => (value - values[i]) / step));
}

/** The unknowns should be scaled so that 1 is a long move in each. */
export function minimiseResiduals(
  residualsAt: (point: readonly number[]) => readonly number[],
  start: readonly number[],
  step: number,
  stopping: Stopping,
): Optimum {
  let last: { key: string; residuals: readonly number[] } | undefined;
  function evaluate(values: Float64Array, equations?: NormalEquations): number {
    const [point, key] = [[...values], values.join()];
    if (last?.key !== key) last = { key, residuals: residualsAt(point) };
    const { residuals } = last;
    const slopes = equations ? slopesAt(residualsAt, point, step, residuals) : [];
    residuals.forEach((own, i) =>
      equations?.addDense(
        own,
        0,
        Float64Array.from(slopes, (column) => column[i]),
      ),
    );
    return sum(residuals.map((own) => own * own));
  }
  return minimiseSquares({ blockSize: start.length, evaluate }, start, stopping);
}
