// The stochastic collocation sampler: a polynomial through a few exact quantiles, of a variable that is cheap to draw.
import type { Row } from "../../base/result.ts";
import { barycentric, stretchFor } from "../../numerics/math/lagrange.ts";
import { normalCdf, normalDensity, normalQuantile } from "../../numerics/math/normal.ts";
import { legendreRule, ruleFromJacobi } from "../../numerics/math/quadrature.ts";
import { clamp, linspace, range, sum } from "../../numerics/math/statistics.ts";
import type { RandomStream } from "../../numerics/random/stream.ts";
import { FARTHEST_SCORE, type Curve, type Distribution } from "./law.ts";
import type { SampleSpec } from "./definition.ts";

export type CollocationOptions = Pick<SampleSpec, "nodes" | "basis" | "tailProbability">;

interface Basis {
  readonly nodes: (count: number) => readonly number[];
  readonly cdf: Curve;
  readonly atScore: Curve;
  readonly draw: (random: RandomStream) => number;
}

/** The Gauss nodes of a law whose orthogonal polynomials have this three-term recurrence. */
function gaussNodes(count: number, diagonal: Curve, beside: Curve): readonly number[] {
  return ruleFromJacobi(range(0, count).map(diagonal), range(1, count).map(beside)).nodes;
}

const BASES: Readonly<Record<CollocationOptions["basis"], Basis>> = {
  normal: {
    nodes: (count) => gaussNodes(count, () => 0, Math.sqrt),
    cdf: normalCdf,
    atScore: (z) => z,
    draw: (random) => random.normal(),
  },
  exponential: {
    nodes: (count) =>
      gaussNodes(
        count,
        (i) => 2 * i + 1,
        (i) => i,
      ),
    cdf: (x) => -Math.expm1(-x),
    atScore: (z) => -Math.log(normalCdf(-z)),
    draw: (random) => -Math.log(random.uniform()),
  },
  uniform: {
    nodes: (count) => legendreRule(count).nodes,
    cdf: (x) => x,
    atScore: normalCdf,
    draw: (random) => random.uniform(),
  },
};

export interface CollocationSampler {
  /** Rows of `node`, `probability` and `value`. */
  readonly nodes: Row[];
  readonly atScore: Curve;
  readonly draw: (random: RandomStream) => number;
}

/** Nodes are always drawn in to where the law's quantile still has digits. Draws are held within the law's ends. */
export function collocate(
  law: Distribution,
  { nodes: count, basis: name, tailProbability = 1e-12 }: CollocationOptions,
): CollocationSampler {
  const basis = BASES[name];
  const gauss = basis.nodes(count).map((node) => (Math.abs(node) < 1e-14 ? 0 : node));
  const stretch =
    name === "normal"
      ? stretchFor(gauss, tailProbability)
      : Math.max(1, Math.max(...gauss) / -Math.log(tailProbability));
  const nodes = gauss.map((node) => node / stretch);
  const values = nodes.map((node) => law.quantile(basis.cdf(node)));
  const polynomial = barycentric(nodes, values);
  const map = (x: number): number => clamp(polynomial(x), law.low, law.high);
  return {
    nodes: nodes.map((node, i) => ({ node, probability: basis.cdf(node), value: values[i] })),
    atScore: (z) => map(basis.atScore(z)),
    draw: (random) => map(basis.draw(random)),
  };
}

/** A law's quantiles at evenly spaced normal scores, each with the probability that it stands for. */
export interface ScoreGrid {
  readonly scores: readonly number[];
  readonly values: readonly number[];
  readonly weights: readonly number[];
}

export function scoreGridOf(law: Distribution): ScoreGrid {
  const scores = linspace(-FARTHEST_SCORE, FARTHEST_SCORE, 1401);
  const weights = scores.map((z) => normalDensity(z) * (scores[1] - scores[0]));
  return { scores, weights, values: scores.map((z) => law.quantile(normalCdf(z))) };
}

/** The root-mean-square gap from exact inversion: over all draws, and over the outer 1% at each end. */
export function collocationErrors(
  { atScore }: CollocationSampler,
  { scores, values, weights }: ScoreGrid,
): Record<"rmse" | "tailRmse", number> {
  const beyond = (score: number): number => {
    const kept = weights.map((weight, i) => (Math.abs(scores[i]) >= score ? weight : 0));
    return Math.sqrt(sum(kept.map((weight, i) => weight * (atScore(scores[i]) - values[i]) ** 2)) / sum(kept));
  };
  return { rmse: beyond(0), tailRmse: beyond(normalQuantile(0.99)) };
}
