// Score tests: whether something that the model leaves out would have predicted its residuals.
import { columnDot } from "../../../numerics/math/linear-algebra.ts";

/** Each entry is the sum of those before it, the older ones weighted down by `decay` a step. */
export function fadingSums(values: Float64Array, decay: number): Float64Array {
  const sums = new Float64Array(values.length);
  for (let i = 1; i < sums.length; i++) sums[i] = decay * sums[i - 1] + values[i - 1];
  return sums;
}

/** Gram and Schmidt's method. A column that the earlier ones explain is dropped. */
function orthonormal(columns: readonly Float64Array[]): Float64Array[] {
  const basis: Float64Array[] = [];
  for (const column of columns) {
    const own = column.slice();
    for (const other of basis) {
      const overlap = columnDot(own, other);
      for (let i = 0; i < own.length; i++) own[i] -= overlap * other[i];
    }
    const squares = columnDot(own, own);
    if (squares > 1e-9 * columnDot(column, column)) basis.push(own.map((value) => value / Math.sqrt(squares)));
  }
  return basis;
}

/**
 * For each of the `omitted` columns, beyond a constant, the `fitted` ones and those before it: the response's slope on it
 * at unit length, and that slope in standard errors which allow for clustered volatility.
 */
export function omittedScores(
  response: Float64Array,
  fitted: readonly Float64Array[],
  omitted: readonly Float64Array[],
): { slope: number; errors: number }[] {
  const known = orthonormal([response.map(() => 1), ...fitted]);
  return orthonormal([...known, ...omitted])
    .slice(known.length)
    .map((column) => {
      const [slope, scores] = [columnDot(column, response), column.map((value, i) => value * response[i])];
      return { slope, errors: slope / Math.sqrt(columnDot(scores, scores)) };
    });
}
