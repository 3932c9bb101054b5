// Laws from a typed density or distribution function, whose mass may lie anywhere.
import { DriftlabError } from "../../base/errors.ts";
import { derivative } from "../../numerics/formula/derivative.ts";
import { evaluator } from "../../numerics/formula/evaluate.ts";
import type { Expression } from "../../numerics/formula/expression.ts";
import { integrate, legendreRule } from "../../numerics/math/quadrature.ts";
import { clamp, linspace, rankOf, sum } from "../../numerics/math/statistics.ts";
import { formatNumber } from "../../base/text.ts";
import { inverted, type Curve, type Distribution } from "./law.ts";

/** Knots lie from 1/REACH to REACH away from zero or a finite end, each 1% further than the last. */
const REACH: number = 1e12;
const DEEPEST_SPLIT: number = 30;
const MOST_KNOTS: number = 200_000;

export function curveOf(expression: Expression): Curve {
  const [at, point] = [evaluator(expression, ["x"]), new Float64Array(1)];
  return (x) => {
    point[0] = x;
    return at(point);
  };
}

function knotsWithin(low: number, high: number): Float64Array {
  const distances = linspace(-Math.log(REACH), Math.log(REACH), 5500).map(Math.exp);
  const around = (origin: number): number[] => distances.flatMap((distance) => [origin - distance, origin + distance]);
  const ends = [low, high].filter(Number.isFinite);
  const knots = [...[...new Set([0, ...ends])].flatMap(around), 0, ...ends];
  return Float64Array.from(new Set(knots.filter((x) => x >= low && x <= high))).sort();
}

/** The caller names the field. */
function refuseFormula(message: string): never {
  throw new DriftlabError("bad-law", message);
}

/** The density need not integrate to 1. */
export function lawOfDensity(expression: Expression, low: number, high: number): Distribution {
  const [typed, { nodes, weights }] = [curveOf(expression), legendreRule(6)];
  const height = (x: number): number => {
    const value = typed(x);
    if (value >= 0) return value;
    // Far out, a power times an exponential overflows to ∞·0.
    if (Number.isNaN(value) && Math.abs(x) > 500) return 0;
    return refuseFormula(
      `The density is ${value < 0 ? "negative" : "undefined"} at x = ${formatNumber(x)}. Correct it, or give "lower" and "upper".`,
    );
  };
  const area = (from: number, to: number): number =>
    (to - from) * nodes.reduce((total, node, i) => total + weights[i] * height(from + node * (to - from)), 0);
  const scan = knotsWithin(low, high);
  const rough = scan.subarray(1).map((to, i) => area(scan[i], to));
  const outer = sum([low === -Infinity ? rough[0] : 0, high === Infinity ? rough[rough.length - 1] : 0]);
  if (!(sum(rough) < Infinity && outer <= 1e-7 * sum(rough)))
    refuseFormula('The density has no finite integral. Make it fall faster, or give "lower" and "upper".');
  if (sum(rough) === 0)
    refuseFormula('The density was zero wherever it was tried. Give "lower" and "upper" around its mass.');
  const [knots, below, tolerance] = [[scan[0]], [0], 1e-13 * sum(rough)];
  const add = (from: number, to: number, whole: number, depth: number): void => {
    const middle = (from + to) / 2;
    const [left, right] = [area(from, middle), area(middle, to)];
    const isRough = Math.abs(left + right - whole) > Math.max(tolerance, 1e-9 * whole);
    if (isRough && depth < DEEPEST_SPLIT && knots.length < MOST_KNOTS) {
      add(from, middle, left, depth + 1);
      add(middle, to, right, depth + 1);
      return;
    }
    knots.push(to);
    below.push(below[below.length - 1] + whole);
  };
  rough.forEach((whole, i) => add(scan[i], scan[i + 1], whole, 0));
  const total = below[below.length - 1];
  const cdf = (x: number): number => {
    const i = rankOf(knots, x) - 1;
    return i < 0 ? 0 : i === knots.length - 1 ? 1 : (below[i] + (x > knots[i] ? area(knots[i], x) : 0)) / total;
  };
  return inverted({ low, high, cdf, density: (x) => (x <= low || x >= high ? 0 : height(x) / total) });
}

/** Between given ends it is rescaled, which truncates the law. One with jumps has no density. */
export function lawOfCdf(expression: Expression, low: number, high: number): Distribution {
  const typed = curveOf(expression);
  const scan = knotsWithin(low, high).filter((x) => !(Math.abs(x) > 500 && Number.isNaN(typed(x))));
  const values = scan.map(typed);
  const flaw = values.findIndex((value, i) => !(value >= (values[i - 1] ?? 0) - 1e-12 && value <= 1 + 1e-12));
  if (flaw >= 0)
    refuseFormula(
      `A distribution function rises from 0 to 1, but this one does not at x = ${formatNumber(scan[flaw])}. Correct it, or give "lower" and "upper".`,
    );
  const [first, last] = [values[0], values[values.length - 1]];
  if (!(last > first) || (low === -Infinity && first > 1e-6) || (high === Infinity && last < 1 - 1e-6))
    refuseFormula(
      `The function runs from ${formatNumber(first)} to ${formatNumber(last)}, not from 0 to 1. Correct it.`,
    );
  const cdf = (x: number): number =>
    x <= scan[0] ? 0 : x >= scan[scan.length - 1] ? 1 : clamp((typed(x) - first) / (last - first), 0, 1);
  const slope = curveOf(derivative(expression, "x"));
  const density = (x: number): number => (x <= low || x >= high ? 0 : slope(x) / (last - first) || 0);
  const plain = inverted({ low, high, cdf });
  const knots = linspace(0.001, 0.999, 50).map(plain.quantile);
  const mass = sum(knots.slice(1).map((to, i) => integrate(density, knots[i], to, 2)));
  return Math.abs(mass - 0.998) < 1e-5 ? inverted({ low, high, cdf, density }) : plain;
}
