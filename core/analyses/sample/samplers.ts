// The ways to draw from a law. Each gives a sampler, or the reason why it does not apply.
import { linspace } from "../../numerics/math/statistics.ts";
import type { RandomStream } from "../../numerics/random/stream.ts";
import { collocate, scoreGridOf, type ScoreGrid } from "./collocation.ts";
import { isFinelySpread, likelihoodUnder, truncated, type Curve, type Distribution } from "./law.ts";
import { namedLaws } from "./named-laws.ts";
import { defaultProposalParameters, lawParameters } from "./read-law.ts";
import type { SampleSpec, SamplerName } from "./definition.ts";

export interface Problem {
  readonly spec: SampleSpec;
  readonly law: Distribution;
  readonly proposal?: Distribution;
  readonly f: Curve;
}

/** Told of each candidate that is turned down, with the weight under which it follows the law too. */
export type OnRejected = (x: number, weight: number) => void;

export interface Sampler {
  readonly draw: (random: RandomStream, onRejected: OnRejected) => number;
  /** Present where draws come from another law. */
  readonly weight?: Curve;
}

/** An envelope stands this far above the greatest value found. Recycling needs more room, to bound its weights. */
const [MARGIN, RECYCLING_MARGIN]: readonly number[] = [1.01, 1.2];
const MOST_CANDIDATES: number = 1000;

/** The greatest value of `f` over a law's score grid. Infinite if it is still climbing at either end. */
function supremum(f: Curve, { values }: ScoreGrid): number {
  const heights = values.map((x) => f(x) || 0);
  const [peak, last] = [Math.max(...heights), heights.length - 1];
  const at = heights.indexOf(peak);
  const inner = Math.max(...heights.slice(300, last - 300));
  if (peak > 1.5 * inner && (at < 300 || at > last - 300)) return Infinity;
  const nearPeak = linspace(values[Math.max(at - 1, 0)], values[Math.min(at + 1, last)], 200);
  return Math.max(peak, ...nearPeak.map((x) => f(x) || 0));
}

function rejection({ spec, law, proposal }: Problem, margin: number): Sampler | string {
  const [first, median, third] = [0.25, 0.5, 0.75].map(law.quantile);
  const { density } = law;
  if (!density) return "it needs a law with a density";
  const cauchy = { location: median, scale: (third - first) / 2, ...defaultProposalParameters(spec) };
  const envelope = proposal ?? truncated(namedLaws.cauchy(cauchy), law.low, law.high);
  const cover = envelope?.density;
  if (!envelope || !cover) return "it needs a proposal with a density";
  const ratio = (x: number): number => density(x) / cover(x);
  const bound = margin * supremum(ratio, scoreGridOf(law));
  if (!(bound < MOST_CANDIDATES))
    return `no modest multiple of ${proposal ? "the proposal's" : "a Cauchy"} density lies above this one`;
  return {
    draw(random: RandomStream, onRejected: OnRejected): number {
      for (;;) {
        const x = envelope.quantile(random.uniform());
        const height = ratio(x) || 0;
        if (bound * random.uniform() < height) return x;
        // Bouchard 6.6: the rejected have the density (a·g − f)/(a − 1).
        onRejected(x, ((bound - 1) * height) / (bound - height));
      }
    },
  };
}

/** Kinderman and Monahan: v/u has the law when (u, v) is uniform on u² ≤ f(v/u). */
function ratioOfUniforms({ law }: Problem): Sampler | string {
  const [{ density }, centre] = [law, law.quantile(0.5)];
  if (!density) return "it needs a law with a density";
  const grid = scoreGridOf(law);
  const bound = (factor: Curve): number => MARGIN * supremum((x) => factor(x) * Math.sqrt(density(x)), grid);
  const [height, left, right] = [bound(() => 1), bound((x) => centre - x), bound((x) => x - centre)];
  if (!(2 * height * (left + right) < MOST_CANDIDATES)) return "the density, or x² times it, is not bounded";
  return {
    draw(random: RandomStream, onRejected: OnRejected): number {
      for (;;) {
        const u = height * random.uniform();
        const x = centre + ((left + right) * random.uniform() - left) / u;
        if (u * u <= density(x)) return x;
        onRejected(x, 0);
      }
    },
  };
}

/** `pair` gives two independent standard normals. */
function fromPairs(
  { spec: { law } }: Problem,
  pair: (random: RandomStream, onRejected: OnRejected) => [number, number],
): Sampler | string {
  const { name, lower, upper } = law;
  if ((name !== "normal" && name !== "lognormal") || (lower ?? upper) !== undefined)
    return "it draws only whole normal and lognormal laws";
  const [centre, spread] = Object.values(lawParameters(name, law));
  let spare: number | undefined;
  let owner: RandomStream | undefined;
  return {
    draw(random: RandomStream, onRejected: OnRejected): number {
      let z = owner === random ? spare : undefined;
      [spare, owner] = [undefined, random];
      if (z === undefined) [z, spare] = pair(random, onRejected);
      return name === "normal" ? centre + spread * z : Math.exp(centre + spread * z);
    },
  };
}

function importance({ law, proposal, f }: Problem): Sampler | string {
  if (!proposal) return 'it needs a "proposal" to draw from';
  const [own, other] = [law, proposal].map(likelihoodUnder);
  if (!own || !other || Boolean(law.atoms) !== Boolean(proposal.atoms))
    return "the law and the proposal must both have a density, or both be discrete";
  const isNeverDrawn = (x: number): boolean =>
    x < proposal.low || x > proposal.high || (law.atoms !== undefined && other(x) === 0);
  if (scoreGridOf(law).values.some((x) => isNeverDrawn(x) && f(x) !== 0))
    return "the proposal never draws some values at which the function is not zero";
  return { draw: (random) => proposal.quantile(random.uniform()), weight: (x) => own(x) / other(x) || 0 };
}

export const samplers: Readonly<Record<SamplerName, (problem: Problem) => Sampler | string>> = {
  inversion: ({ law }) => ({ draw: (random) => law.quantile(random.uniform()) }),
  rejection: (problem) => rejection(problem, MARGIN),
  recycled: (problem) => rejection(problem, RECYCLING_MARGIN),
  "ratio-of-uniforms": ratioOfUniforms,
  "box-muller": (problem) =>
    fromPairs(problem, (random) => {
      const [radius, angle] = [Math.sqrt(-2 * Math.log(random.uniform())), 2 * Math.PI * random.uniform()];
      return [radius * Math.cos(angle), radius * Math.sin(angle)];
    }),
  polar: (problem) =>
    fromPairs(problem, (random, onRejected) => {
      for (;;) {
        const [u, v] = [2 * random.uniform() - 1, 2 * random.uniform() - 1];
        const square = u * u + v * v;
        const factor = Math.sqrt((-2 * Math.log(square)) / square);
        if (square < 1) return [u * factor, v * factor];
        onRejected(NaN, 0);
      }
    }),
  collocation: ({ law, spec }) =>
    isFinelySpread(law) ? { draw: collocate(law, spec).draw } : "no polynomial can follow a law with large atoms",
  importance,
};
