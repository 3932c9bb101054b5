import { CholeskyDecomposition, EigenvalueDecomposition, Matrix } from "ml-matrix";
import { range } from "./statistics.ts";

export type MatrixRows = readonly (readonly number[])[];

function toMatrix(rows: MatrixRows): Matrix {
  return new Matrix(rows.map((row) => [...row]));
}

export function identity(size: number): number[][] {
  return Matrix.eye(size).to2DArray();
}

/** Lower triangular L with L·Lᵀ = A, or null unless A is positive definite. */
export function cholesky(symmetric: MatrixRows): number[][] | null {
  const decomposition = new CholeskyDecomposition(toMatrix(symmetric));
  return decomposition.isPositiveDefinite() ? decomposition.lowerTriangularMatrix.to2DArray() : null;
}

export interface Spectrum {
  /** Ascending. */
  readonly values: number[];
  /** `vectors[i][k]` is entry i of eigenvector k. */
  readonly vectors: number[][];
}

export function spectrum(symmetric: MatrixRows): Spectrum {
  const decomposition = new EigenvalueDecomposition(toMatrix(symmetric), { assumeSymmetric: true });
  return { values: decomposition.realEigenvalues, vectors: decomposition.eigenvectorMatrix.to2DArray() };
}

/** The matrix with the same eigenvectors and `f` of each eigenvalue. */
export function mapSpectrum({ values, vectors }: Spectrum, f: (value: number) => number): number[][] {
  const mapped = values.map(f);
  return vectors.map((left) => vectors.map((right) => mapped.reduce((s, v, k) => s + v * (left[k] * right[k]), 0)));
}

export function dot(a: readonly number[], b: readonly number[]): number {
  return a.reduce((total, value, i) => total + value * b[i], 0);
}

/** `dot` for long columns. A loop that sees only one kind of array is faster. */
export function columnDot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** Σ axis·axisᵀ: the covariance of a vector made of independent standard steps along the axes. */
export function covarianceOf(axes: MatrixRows, size: number = axes[0].length): number[][] {
  const indices = range(0, size);
  return indices.map((i) => indices.map((j) => axes.reduce((total, axis) => total + axis[i] * axis[j], 0)));
}
