// The paper's map: a polynomial in the kernel through the market's quantiles at the kernel's nodes.
import { normalCdf, normalDensity } from "../../numerics/math/normal.ts";
import { interpolate, rankOf } from "../../numerics/math/statistics.ts";
import { kernelLawAt, nodesOf, pointUnder, scoreUnder, type KernelLaw } from "./kernels.ts";
import { barycentric, quantileFromPrices, stretchFor } from "../../numerics/math/lagrange.ts";
import type { Law } from "./law.ts";
import type { KernelSpec, SurfaceSpec } from "./spec.ts";

export interface Collocation {
  readonly kernel: KernelLaw;
  readonly nodes: readonly number[];
  /** The market's quantiles at the nodes, over the forward. */
  readonly values: readonly number[];
}

type Settings = Pick<SurfaceSpec, "nodes" | "tailProbability">;

/** The market's prices at one expiry, as `quantileFromPrices` takes them. */
export interface MarketSlice {
  readonly years: number;
  readonly spread: number;
  readonly timeValue: (strike: number) => number;
}

/** The polynomial is examined this far out on the normal scale. */
const MONOTONE_REACH: number = 3.5;

function gridOf(kernel: KernelLaw, { nodes: count, tailProbability }: Settings): { nodes: number[]; scores: number[] } {
  const nodes = nodesOf(kernel, count);
  const scores = nodes.map((node) => scoreUnder(kernel, node));
  const stretch = stretchFor(scores, tailProbability);
  // A node beyond the tabulated law is drawn in to its edge, so that node and score still agree.
  const stretched = scores.map((score) => score / stretch);
  return { nodes: stretched.map((score) => pointUnder(kernel, score)), scores: stretched };
}

/** E[(side·(level − strike))₊], exactly, for a level that is linear between the scores. */
function optionValue(scores: readonly number[], levels: readonly number[], strike: number, side: number): number {
  let total = 0;
  for (let i = 1; i < scores.length; i++) {
    const [before, after] = [side * (levels[i - 1] - strike), side * (levels[i] - strike)];
    if (before <= 0 && after <= 0) continue;
    const slope = (after - before) / (scores[i] - scores[i - 1]);
    const crossing = scores[i - 1] - before / slope;
    const [from, to] = [before < 0 ? crossing : scores[i - 1], after < 0 ? crossing : scores[i]];
    const mass = from > 0 ? normalCdf(-from) - normalCdf(-to) : normalCdf(to) - normalCdf(from);
    total += (before - slope * scores[i - 1]) * mass + slope * (normalDensity(from) - normalDensity(to));
  }
  return total;
}

export class LagrangeSurface {
  readonly #kernel: KernelSpec;
  readonly #settings: Settings;
  readonly #times: readonly number[];
  /** For each node, its value at each expiry. */
  readonly #values: readonly (readonly number[])[];

  constructor(market: readonly MarketSlice[], kernel: KernelSpec, settings: Settings) {
    [this.#kernel, this.#settings, this.#times] = [kernel, settings, market.map(({ years }) => years)];
    const byExpiry = market.map(({ years, timeValue, spread }) =>
      gridOf(kernelLawAt(kernel, years), settings).scores.map((z) => quantileFromPrices(timeValue, z, spread)),
    );
    this.#values = byExpiry[0].map((_, node) => byExpiry.map((values) => values[node]));
  }

  /** Values are linear in time between expiries, as in the paper. Outside them their logarithms scale with √t. */
  collocationAt(years: number): Collocation {
    const kernel = kernelLawAt(this.#kernel, years);
    const within = Math.min(Math.max(years, this.#times[0]), this.#times[this.#times.length - 1]);
    const values = this.#values.map(
      (history) => interpolate(this.#times, history, within) ** Math.sqrt(years / within),
    );
    return { kernel, nodes: gridOf(kernel, this.#settings).nodes, values };
  }

  #tabulate(years: number): { scores: readonly number[]; levels: number[] } {
    const { kernel, nodes, values } = this.collocationAt(years);
    return { scores: kernel.scores, levels: kernel.points.map(barycentric(nodes, values)) };
  }

  /** The normal scores between which the polynomial falls or is negative, if it does within ±3.5. */
  flawAt(years: number): [number, number] | undefined {
    const { scores, levels } = this.#tabulate(years);
    const flawed = scores.filter(
      (z, i) => i > 0 && Math.abs(z) <= MONOTONE_REACH && (levels[i] <= levels[i - 1] || levels[i] <= 0),
    );
    return flawed.length > 0 ? [flawed[0], flawed[flawed.length - 1]] : undefined;
  }

  lawAt(years: number): Law {
    const { scores, levels } = this.#tabulate(years);
    const timeValue = (table: readonly number[], along: readonly number[], k: number): number =>
      optionValue(along, table, Math.exp(k), k < 0 ? -1 : 1);
    const density = (k: number): number => {
      const strike = Math.exp(k);
      const term = (i: number): number => {
        const slope = (levels[i] - levels[i - 1]) / (scores[i] - scores[i - 1]);
        return normalDensity(scores[i - 1] + (strike - levels[i - 1]) / slope) / Math.abs(slope);
      };
      return levels.reduce(
        (total, level, i) => (i > 0 && level > strike !== levels[i - 1] > strike ? total + term(i) : total),
        0,
      );
    };
    const previous = rankOf(this.#times, years * (1 - 1e-9)) - 1;
    const dt = Math.min(0.01 * years, years - (previous < 0 ? 0 : this.#times[previous]));
    let earlier: { scores: readonly number[]; levels: number[] } | undefined;
    return {
      level: (z) => interpolate(scores, levels, z),
      logTimeValue: (k) => Math.log(timeValue(levels, scores, k)),
      density,
      localVariance: (k): number => {
        earlier ??= this.#tabulate(years - dt);
        const variance =
          (2 * (timeValue(levels, scores, k) - timeValue(earlier.levels, earlier.scores, k))) /
          (dt * Math.exp(2 * k) * density(k));
        return variance > 0 && variance < Infinity ? variance : NaN;
      },
    };
  }
}
