// What is known of a law without drawing from it, and the tables that set the draws beside that.
import type { Row } from "../../base/result.ts";
import { integrate } from "../../numerics/math/quadrature.ts";
import { linspace, rankOf, sum } from "../../numerics/math/statistics.ts";
import type { ScoreGrid } from "./collocation.ts";
import type { Curve, Distribution } from "./law.ts";
import { drawBlock, meanOf, BLOCK_DRAWS } from "./draws.ts";
import { samplers, type Problem } from "./samplers.ts";
import { samplerTitles, type SamplerName } from "./definition.ts";

const BINS: number = 60;
/** Each method is timed for at least this long. */
const TIMED_MILLISECONDS: number = 30;

/** False where |f| times the probability beyond has stopped falling, far out in either tail. */
export function isIntegrable(f: Curve, { values, weights }: ScoreGrid): boolean {
  const term = (i: number): number => Math.abs(f(values.at(i) ?? NaN)) * (weights.at(i) ?? NaN);
  const falls = (outer: number, inner: number): boolean => !(term(inner) > 0 && term(outer) > 0.8 * term(inner));
  return falls(0, 50) && falls(-1, -51);
}

/** By a sum or by quadrature. NaN for a law that has neither atoms alone nor a density. */
export function exactMean(f: Curve, { atoms, density, cdf }: Distribution, { values }: ScoreGrid): number {
  if (atoms) return sum(atoms.masses.map((mass, i) => mass * f(atoms.values[i])));
  if (!density) return NaN;
  const knots = values.filter((_, i) => i % 10 === 0);
  const cells = knots.slice(1).map((to, i) => {
    const [from, mass] = [knots[i], cdf(to) - cdf(knots[i])];
    return mass < 1e-9 ? mass * f((from + to) / 2) : integrate((x) => f(x) * density(x), from, to, 2);
  });
  // What is left of terms that cancel is rounding.
  return Math.abs(sum(cells)) < 1e-10 * sum(cells.map(Math.abs)) ? 0 : sum(cells);
}

/** The share of the draws in each bin beside the law's own. A law with few atoms has a bin for each. */
export function drawsHistogram({ atoms, cdf, quantile }: Distribution, ascending: Float64Array): Row[] {
  const [first, third] = [0.25, 0.75].map(quantile);
  const reach = third > first ? 8 * (third - first) : Infinity;
  const [low, high] = [Math.max(quantile(0.001), first - reach), Math.min(quantile(0.999), third + reach)];
  const share = (from: number, to: number): number =>
    (rankOf(ascending, to) - rankOf(ascending, from)) / ascending.length;
  const few = atoms?.values.filter((value) => value >= low && value <= high);
  if (few && few.length <= 2 * BINS)
    return Array.from(few, (value) => {
      const before = atoms?.values[rankOf(atoms.values, value) - 2] ?? -Infinity;
      return { from: value, to: value, share: share(before, value), exact: cdf(value) - cdf(before) };
    });
  const edges = linspace(low - 1e-9 * (high - low), high, BINS + 1);
  return edges
    .slice(1)
    .map((to, i) => ({ from: edges[i], to, share: share(edges[i], to), exact: cdf(to) - cdf(edges[i]) }));
}

/** Each method on one block of draws. The times are measured, so they alone differ from run to run. */
export function comparisonTable(problem: Problem, exact: number): Row[] {
  return (Object.keys(samplerTitles) as SamplerName[]).map((method) => {
    const own = { ...problem, spec: { ...problem.spec, method } };
    const sampler = samplers[method](own);
    const blank = { value: null, stdError: null, error: null, acceptance: null, nanoseconds: null };
    if (typeof sampler === "string") return { method, ...blank, note: `Does not apply: ${sampler}.` };
    const tally = drawBlock(own, sampler, 0, BLOCK_DRAWS);
    const [{ value, stdError }, started] = [meanOf(tally), Date.now()];
    let timed = 0;
    while (Date.now() - started < TIMED_MILLISECONDS) timed += drawBlock(own, sampler, 0, 2048).draws.length;
    const kept = method === "polar" ? BLOCK_DRAWS / 2 : BLOCK_DRAWS;
    const acceptance = kept / (kept + tally.rejected.count);
    const nanoseconds = Math.round((1e6 * (Date.now() - started)) / timed);
    return { method, value, stdError, error: value - exact, acceptance, nanoseconds, note: null };
  });
}
