// Stochastic collocation as Grzelak, Witteveen, Suárez-Taboada and Oosterlee give it.
import { refuse } from "../../base/errors.ts";
import { cholesky } from "./linear-algebra.ts";
import { normalCdf, normalQuantile } from "./normal.ts";
import { ruleFromJacobi, type Rule } from "./quadrature.ts";
import { findRoot } from "./scalar-search.ts";
import { range } from "./statistics.ts";

/** Gauss nodes from E[X⁰] to E[X²ⁿ]: the Gram matrix, its Cholesky factor R, and the Jacobi matrix that R gives. */
export function ruleFromMoments(moments: readonly number[]): Rule {
  const count = (moments.length - 1) >> 1;
  const indices = range(0, count + 1);
  const lower = cholesky(indices.map((i) => indices.map((j) => moments[i + j])));
  if (!lower) {
    const message = `The kernel's moments are too extreme to give ${count} nodes. Use fewer nodes, or a milder kernel.`;
    refuse("nodes", message, "ill-conditioned");
  }
  const ratio = (j: number): number => (j < 0 ? 0 : lower[j + 1][j] / lower[j][j]);
  const diagonal = range(0, count).map((j) => ratio(j) - ratio(j - 1));
  const beside = range(1, count).map((j) => lower[j][j] / lower[j - 1][j - 1]);
  return ruleFromJacobi(diagonal, beside);
}

/** The polynomial through the points, in the first barycentric form, which is stable outside them too. */
export function barycentric(nodes: readonly number[], values: readonly number[]): (x: number) => number {
  const weights = nodes.map(
    (node, i) => values[i] / nodes.reduce((product, other, j) => (j === i ? product : product * (node - other)), 1),
  );
  return (x) => {
    let product = 1;
    let sum = 0;
    for (let i = 0; i < nodes.length; i++) {
      if (x === nodes[i]) return values[i];
      product *= x - nodes[i];
      sum += weights[i] / (x - nodes[i]);
    }
    return product * sum;
  };
}

/** Grid stretching: the factor by which nodes' normal scores shrink so that none is beyond `tailProbability`. */
export function stretchFor(scores: readonly number[], tailProbability: number | undefined): number {
  return tailProbability === undefined
    ? 1
    : Math.max(1, Math.max(...scores.map(Math.abs)) / -normalQuantile(tailProbability));
}

/**
 * The market's quantile at the normal score z, from prices alone: F(K) = 1 + ∂C/∂K = ∂P/∂K. `timeValue` is the
 * undiscounted out-of-the-money price for a forward of 1, and `spread` is about the total volatility.
 */
export function quantileFromPrices(timeValue: (strike: number) => number, z: number, spread: number): number {
  const side = z < 0 ? -1 : 1;
  const price = (strike: number): number => timeValue(strike) + Math.max(0, side * (1 - strike));
  const excess = (k: number): number => {
    const [down, up] = [Math.exp(k - 1e-4 * spread), Math.exp(k + 1e-4 * spread)];
    return (side * (price(down) - price(up))) / (up - down) - normalCdf(-Math.abs(z));
  };
  const outward = (direction: number): number => {
    let k = direction * spread;
    while (Math.abs(k) < 100 && direction * side * excess(k) > 0) k *= 1.5;
    return k;
  };
  return Math.exp(findRoot(excess, outward(-1), outward(1), 1e-10));
}
