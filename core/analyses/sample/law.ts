// A law on the line, and the ways to make one from others.
import { normalCdf } from "../../numerics/math/normal.ts";
import { clamp, linspace, rankOf, sum } from "../../numerics/math/statistics.ts";

export type Curve = (x: number) => number;

export interface Distribution {
  readonly low: number;
  readonly high: number;
  readonly cdf: Curve;
  /** The least x whose distribution function reaches a probability. */
  readonly quantile: Curve;
  /** A continuous law has a density, a discrete one has atoms, and a mixture of the two has neither. */
  readonly density?: Curve;
  readonly atoms?: { readonly values: Float64Array; readonly masses: Float64Array };
}

/** Normal scores as far out as a probability can still be told from 1. */
export const FARTHEST_SCORE: number = 7;

/** Bisection on a scale that is linear near 0 and logarithmic beyond, and then on the line itself. */
function bisect(cdf: Curve, probability: number, low: number, high: number): number {
  const unit = 1e-290;
  const stretch = (x: number): number => Math.sign(x) * (Math.log(Math.abs(x) + unit) - Math.log(unit));
  const level = (u: number): number => Math.sign(u) * (Math.exp(Math.abs(u) + Math.log(unit)) - unit);
  let [a, b] = [Math.max(low, -1e150), Math.min(high, 1e150)];
  if (cdf(a) >= probability) return a;
  for (let turn = 0; turn < 120; turn++) {
    const middle = turn < 14 ? clamp(level((stretch(a) + stretch(b)) / 2), a, b) : (a + b) / 2;
    if (turn >= 14 && (middle === a || middle === b)) break;
    if (cdf(middle) >= probability) b = middle;
    else a = middle;
  }
  return b;
}

/** Numerical inversion: Newton's method inside a bracket, which comes from a table that is made on first use. */
export function inverted(law: Omit<Distribution, "quantile">): Distribution {
  const { cdf, density, low, high } = law;
  const probabilities = linspace(-FARTHEST_SCORE, FARTHEST_SCORE, 57).map(normalCdf);
  let knots: number[] | undefined;
  const quantile = (probability: number): number => {
    knots ??= probabilities.map((each) => bisect(cdf, each, low, high));
    const next = rankOf(probabilities, probability);
    if (next === 0 || next === knots.length) return bisect(cdf, probability, low, high);
    let [a, b] = [knots[next - 1], knots[next]];
    if (!density) return bisect(cdf, probability, a, b);
    const tolerance = 1e-13 * (b - a);
    let x = a + ((b - a) * (probability - probabilities[next - 1])) / (probabilities[next] - probabilities[next - 1]);
    for (let turn = 0; turn < 200; turn++) {
      const excess = cdf(x) - probability;
      if (Math.abs(excess) <= 1e-15 * probability || b - a <= tolerance) break;
      if (excess > 0) b = x;
      else a = x;
      const newton = x - excess / density(x);
      if (Math.abs(excess) < 1e-8 * Math.min(probability, 1 - probability) && newton >= a && newton <= b) return newton;
      x = newton > a && newton < b ? newton : (a + b) / 2;
    }
    return x;
  };
  return { ...law, quantile };
}

/** Equal values are merged, and the weights need not sum to 1. */
export function discrete(entries: readonly (readonly [value: number, weight: number])[]): Distribution {
  const merged = new Map<number, number>();
  for (const [value, weight] of entries) if (weight > 0) merged.set(value, (merged.get(value) ?? 0) + weight);
  const values = Float64Array.from(merged.keys()).sort();
  const total = sum([...merged.values()]);
  const masses = values.map((value) => (merged.get(value) ?? 0) / total);
  let below = 0;
  const cumulative = masses.map((mass) => (below += mass));
  return {
    low: values[0],
    high: values[values.length - 1],
    atoms: { values, masses },
    cdf: (x) => cumulative[rankOf(values, x) - 1] ?? 0,
    quantile: (probability) => values[Math.min(rankOf(cumulative, probability * (1 - 1e-15)), values.length - 1)],
  };
}

function entriesOf({ atoms }: Distribution, weight: number = 1): [number, number][] {
  return Array.from(atoms?.values ?? [], (value, i) => [value, weight * (atoms?.masses[i] ?? 0)]);
}

export function mixed(parts: readonly Distribution[], weights: readonly number[]): Distribution {
  if (parts.every(({ atoms }) => atoms)) return discrete(parts.flatMap((part, i) => entriesOf(part, weights[i])));
  const total = sum(weights);
  const blend =
    (kind: "cdf" | "density"): Curve =>
    (x) =>
      parts.reduce((value, part, i) => value + weights[i] * (part[kind]?.(x) ?? 0), 0) / total;
  return inverted({
    low: Math.min(...parts.map(({ low }) => low)),
    high: Math.max(...parts.map(({ high }) => high)),
    cdf: blend("cdf"),
    density: parts.every(({ density }) => density) ? blend("density") : undefined,
  });
}

/** Below this, the distribution function has too few digits left between the ends. */
const LEAST_KEPT: number = 1e-10;

/** The law given lower ≤ X ≤ upper. Undefined if that is too unlikely. */
export function truncated(law: Distribution, lower: number, upper: number): Distribution | undefined {
  if (law.atoms) {
    const kept = entriesOf(law).filter(([value]) => value >= lower && value <= upper);
    return kept.length > 0 ? discrete(kept) : undefined;
  }
  const [low, high] = [Math.max(law.low, lower), Math.min(law.high, upper)];
  const before = lower > law.low ? law.cdf(low - Math.abs(low) * Number.EPSILON - Number.MIN_VALUE) : 0;
  const mass = (upper < law.high ? law.cdf(high) : 1) - before;
  if (!(mass > LEAST_KEPT)) return undefined;
  const { density } = law;
  return {
    low,
    high,
    cdf: (x) => (x < low ? 0 : x >= high ? 1 : (law.cdf(x) - before) / mass),
    quantile: (probability) => clamp(law.quantile(Math.min(before + mass * probability, 1 - 2 ** -53)), low, high),
    density: density && ((x): number => (x < low || x > high ? 0 : density(x) / mass)),
  };
}

/** The density, or the mass of an atom. */
export function likelihoodUnder({ density, atoms }: Distribution): Curve | undefined {
  if (!atoms) return density;
  return (x) => {
    const i = rankOf(atoms.values, x) - 1;
    return atoms.values[i] === x ? atoms.masses[i] : 0;
  };
}

/** Whether its quantile function is smooth enough to interpolate, or to have a slope. */
export function isFinelySpread({ density, atoms }: Distribution): boolean {
  return density !== undefined || (atoms?.masses.every((mass) => mass < 0.02) ?? false);
}
