import { dot, identity, mapSpectrum, spectrum, type MatrixRows } from "./linear-algebra.ts";

const TOLERANCE: number = 1e-10;

/** Lower triangular L with L·Lᵀ = C. Unlike a plain Cholesky factor it allows perfect correlation. */
export function correlationFactor(matrix: MatrixRows): number[][] {
  const factor = matrix.map((row) => row.map(() => 0));
  matrix.forEach((row, i) => {
    for (let j = 0; j <= i; j++) {
      const rest = row[j] - dot(factor[i].slice(0, j), factor[j]);
      factor[i][j] = i === j ? (rest > TOLERANCE ? Math.sqrt(rest) : 0) : factor[j][j] > 0 ? rest / factor[j][j] : 0;
    }
  });
  return factor;
}

/** Why a square matrix is not a correlation matrix, or undefined if it is one. */
export function correlationFlaw(matrix: MatrixRows): string | undefined {
  for (const [i, row] of matrix.entries()) {
    for (const [j, value] of row.entries()) {
      const entry = `entry (${i + 1}, ${j + 1}) is ${value}`;
      if (i === j && Math.abs(value - 1) > TOLERANCE) return `${entry}, and the diagonal must be 1`;
      if (Math.abs(value) > 1 + TOLERANCE) return `${entry}, outside −1 to 1`;
      if (Math.abs(value - matrix[j][i]) > TOLERANCE)
        return `${entry} but entry (${j + 1}, ${i + 1}) is ${matrix[j][i]}`;
    }
  }
  const [least] = spectrum(symmetrised(matrix)).values;
  return least < -TOLERANCE
    ? `it has a negative eigenvalue, ${least.toPrecision(3)}, so some portfolio would have a negative variance`
    : undefined;
}

function symmetrised(matrix: MatrixRows): number[][] {
  return matrix.map((row, i) => row.map((value, j) => (value + matrix[j][i]) / 2));
}

/** The nearest correlation matrix in the Frobenius norm, by Higham's (2002) alternating projections, to six decimals. */
export function nearestCorrelation(matrix: MatrixRows): number[][] {
  // Rounding moves an eigenvalue by less than this floor, so the rounded answer is valid too.
  const floor = 1e-6 * matrix.length;
  let current = symmetrised(matrix);
  let correction = matrix.map((row) => row.map(() => 0));
  let definite = identity(matrix.length);
  for (let iteration = 0; iteration < 200; iteration++) {
    const shifted = current.map((row, i) => row.map((value, j) => value - correction[i][j]));
    definite = mapSpectrum(spectrum(shifted), (value) => Math.max(value, floor));
    correction = definite.map((row, i) => row.map((value, j) => value - shifted[i][j]));
    current = definite.map((row, i) => row.with(i, 1));
    if (definite.every((row, i) => Math.abs(row[i] - 1) < 1e-9)) break;
  }
  return definite.map((row, i) =>
    row.map((value, j) => Number((value / Math.sqrt(definite[i][i] * definite[j][j])).toFixed(6))),
  );
}
