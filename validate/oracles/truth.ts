// Values that carry their own error, and the numerical tools that measure it.
import { legendreRule } from "../../core/numerics/math/quadrature.ts";
import { sum } from "../../core/numerics/math/statistics.ts";

export interface Truth {
  readonly value: number;
  /** How far the value may be from the exact one. */
  readonly error: number;
}

/** 1 for a call or a level above, −1 for a put or a level below. */
export type Side = 1 | -1;

/** The relative error allowed to a closed form. */
const ROUNDING: number = 1e-13;
const RULE = legendreRule(12);

export function exact(value: number): Truth {
  return { value, error: ROUNDING * Math.abs(value) };
}

/** A weighted sum. The errors add, so a difference of near values shows the digits that it lost. */
export function combined(...terms: readonly (readonly [weight: number, truth: Truth])[]): Truth {
  return {
    value: sum(terms.map(([weight, { value }]) => weight * value)),
    error: sum(terms.map(([weight, { error }]) => Math.abs(weight) * error)),
  };
}

export function scaled(weight: number, truth: Truth): Truth {
  return combined([weight, truth]);
}

/** Runs a method at two finenesses. The finer is the value, and their gap is its error. */
export function converged(valueAt: (fineness: number) => number): Truth {
  const { value, error } = exact(valueAt(2));
  return { value, error: error + Math.abs(value - valueAt(1)) };
}

/** Gauss-Legendre on equal panels, for a smooth integrand. An empty range gives 0. */
export function gauss(f: (x: number) => number, from: number, to: number, panels: number): number {
  if (to <= from) return 0;
  const width = (to - from) / panels;
  let total = 0;
  for (let panel = 0; panel < panels; panel++)
    for (let i = 0; i < RULE.nodes.length; i++) total += RULE.weights[i] * f(from + (panel + RULE.nodes[i]) * width);
  return total * width;
}

/** The integral of a function that is smooth between its `breaks`, with that many `panels` in each piece. */
export function piecewise(
  f: (x: number) => number,
  [from, to]: readonly [number, number],
  breaks: readonly number[],
  panels: number,
): number {
  const ends = [from, ...breaks.filter((x) => x > from && x < to).sort((a, b) => a - b), to];
  return sum(ends.slice(1).map((end, i) => gauss(f, ends[i], end, panels)));
}

/** Central differences at `step` and at half of it, extrapolated. The correction bounds the error. */
export function derivative(f: (x: number) => Truth, at: number, step: number, order: 1 | 2 = 1): Truth {
  const [coarse, fine] = [step, step / 2].map((h) =>
    order === 1
      ? combined([0.5 / h, f(at + h)], [-0.5 / h, f(at - h)])
      : combined([h ** -2, f(at + h)], [-2 * h ** -2, f(at)], [h ** -2, f(at - h)]),
  );
  const { value, error } = combined([4 / 3, fine], [-1 / 3, coarse]);
  return { value, error: error + Math.abs(value - fine.value) };
}
