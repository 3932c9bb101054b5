import { spectrum } from "./linear-algebra.ts";

export interface Rule {
  readonly nodes: readonly number[];
  /** They sum to 1. */
  readonly weights: readonly number[];
}

/** Golub and Welsch: a Gauss rule from the Jacobi matrix of a law's orthogonal polynomials. */
export function ruleFromJacobi(diagonal: readonly number[], beside: readonly number[]): Rule {
  const matrix = diagonal.map((value, i) =>
    diagonal.map((_, j) => (i === j ? value : Math.abs(i - j) === 1 ? beside[Math.min(i, j)] : 0)),
  );
  const { values, vectors } = spectrum(matrix);
  return { nodes: values, weights: vectors[0].map((entry) => entry ** 2) };
}

/** Gauss-Legendre on (0, 1). */
export function legendreRule(count: number): Rule {
  const beside = Array.from({ length: count - 1 }, (_, i) => (i + 1) / (2 * Math.sqrt(4 * (i + 1) ** 2 - 1)));
  return ruleFromJacobi(new Array<number>(count).fill(0.5), beside);
}

const DEEPEST_SPLIT: number = 40;
const MOST_EVALUATIONS: number = 200_000;

/**
 * Adaptive Simpson's rule, which copes with kinks and jumps. A feature narrower than a quarter of one of the `panels`
 * may be missed. NaN when the integrand is too rough to reach the tolerance.
 */
export function integrate(f: (x: number) => number, from: number, to: number, panels: number = 1000): number {
  const width = (to - from) / panels;
  const values = Array.from({ length: 2 * panels + 1 }, (_, i) => f(from + (i * width) / 2));
  const tolerance = 1e-12 * values.reduce((sum, value) => sum + Math.abs(value * width), 0);
  let evaluations = 0;
  const refine = (a: number, h: number, left: number, middle: number, right: number, depth: number): number => {
    if ((evaluations += 2) > MOST_EVALUATIONS) return NaN;
    const [quarter, threeQuarters] = [f(a + h / 4), f(a + (3 * h) / 4)];
    const fine = (h / 12) * (left + 4 * quarter + 2 * middle + 4 * threeQuarters + right);
    const error = fine - (h / 6) * (left + 4 * middle + right);
    if (!(Math.abs(error) > tolerance) || depth === DEEPEST_SPLIT) return fine + error / 15;
    return (
      refine(a, h / 2, left, quarter, middle, depth + 1) +
      refine(a + h / 2, h / 2, middle, threeQuarters, right, depth + 1)
    );
  };
  let total = 0;
  for (let i = 0; i < panels; i++)
    total += refine(from + i * width, width, values[2 * i], values[2 * i + 1], values[2 * i + 2], 0);
  return total;
}
