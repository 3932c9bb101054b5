// Against no skew, the log-likelihood is Σ log(1 + β·kᵢ) with β = 2p − 1, where kᵢ is the chance that step i touched
// the threshold, signed by the side on which it ended. One pass over the steps gathers k for many thresholds.
import { extent } from "../../numerics/math/statistics.ts";
import type { Sides } from "../../models/skew/process.ts";

export interface Steps {
  readonly from: Float64Array;
  readonly to: Float64Array;
  /** Years. */
  readonly lengths: Float64Array;
  /** Factors for each step's k. */
  readonly weights?: Float64Array;
}

export function stepsOf(positions: Float64Array, lengths: Float64Array): Steps {
  return { from: positions.subarray(0, -1), to: positions.subarray(1), lengths };
}

/** A chance of touching under e^(−this) counts as none. */
const NEGLIGIBLE: number = 8;
const PER_UNIT: number = 128;
/** e^(−u) at every 1/PER_UNIT, which is read along straight lines. */
const DECAY: Float64Array = Float64Array.from({ length: NEGLIGIBLE * PER_UNIT + 2 }, (_, i) => Math.exp(-i / PER_UNIT));
/** k is gathered in bins from −1 to 1, each with its count, Σk and Σk². */
const HALF_BINS: number = 12;
const LEVEL_SIZE: number = 3 * (2 * HALF_BINS + 1);

export interface Touches {
  /** LEVEL_SIZE numbers for each level. */
  readonly bins: Float64Array;
  /** What the steps that cross each level gain by taking each part at its own side's volatility. */
  readonly crossingGains: Float64Array;
}

/** The steps that may have touched a level from `lowest` to `highest`, at a volatility of up to `sigma`. */
export function stepsNear({ from, to, lengths }: Steps, [lowest, highest]: readonly number[], sigma: number): Steps {
  const [starts, ends, years] = [from, to, lengths].map(({ length }) => new Float64Array(length));
  let count = 0;
  for (let i = 0; i < lengths.length; i++) {
    const nearest = Math.min(Math.max((from[i] + to[i]) / 2, lowest), highest);
    if (2 * (from[i] - nearest) * (to[i] - nearest) >= NEGLIGIBLE * sigma * sigma * lengths[i]) continue;
    starts[count] = from[i];
    ends[count] = to[i];
    years[count++] = lengths[i];
  }
  return { from: starts.subarray(0, count), to: ends.subarray(0, count), lengths: years.subarray(0, count) };
}

/** `levels` ascend, and `sides` has the two volatilities for each. */
export function gatherTouches(
  { from, to, lengths, weights }: Steps,
  levels: Float64Array,
  sides: readonly Sides[],
): Touches {
  const count = levels.length;
  const bins = new Float64Array(count * LEVEL_SIZE);
  const crossingGains = new Float64Array(count);
  const sigmas = Float64Array.from(sides.flat());
  const rates = sigmas.map((sigma) => PER_UNIT / sigma ** 2);
  const logRatios = Float64Array.from(sides, ([below, above]) => Math.log(above / below));
  const room = (NEGLIGIBLE / 2) * extent(sigmas)[1] ** 2;
  let first = 0;
  for (let i = 0; i < lengths.length; i++) {
    const start = from[i];
    const end = to[i];
    const reach = Math.sqrt(0.25 * (end - start) * (end - start) + room * lengths[i]);
    const lowest = 0.5 * (start + end) - reach;
    while (first > 0 && levels[first - 1] >= lowest) first--;
    while (first < count && levels[first] < lowest) first++;
    const perYear = 1 / lengths[i];
    const weight = weights ? weights[i] : 1;
    const highest = lowest + 2 * reach;
    for (let level = first; level < count; level++) {
      const threshold = levels[level];
      if (threshold > highest) break;
      const before = start - threshold;
      const after = end - threshold;
      // The side and the crossing are worked out by arithmetic, since a branch on either is a coin toss.
      const side = +(after > 0);
      const product = before * after;
      const place = (product + Math.abs(product)) * rates[2 * level + side] * perYear;
      if (place >= NEGLIGIBLE * PER_UNIT || after === 0) continue;
      const cell = place | 0;
      const touch = (2 * side - 1) * (DECAY[cell] + (place - cell) * (DECAY[cell + 1] - DECAY[cell]));
      const at = level * LEVEL_SIZE + 3 * ((HALF_BINS * touch + HALF_BINS + 0.5) | 0);
      bins[at] += 1;
      bins[at + 1] += weight * touch;
      bins[at + 2] += weight * touch * (weight * touch);
      if (logRatios[level] === 0 || before > 0 === after > 0) continue;
      const own = sigmas[2 * level + 1 - side];
      const move = after / sigmas[2 * level + side] - before / own;
      crossingGains[level] +=
        0.5 * perYear * (((end - start) / own) ** 2 - move * move) - (2 * side - 1) * logRatios[level];
    }
  }
  return { bins, crossingGains };
}

/** Σk and Σk² at a level. */
export function touchMoments({ bins }: Touches, level: number): [total: number, squares: number] {
  const moments: [number, number] = [0, 0];
  for (let at = level * LEVEL_SIZE; at < (level + 1) * LEVEL_SIZE; at += 3) {
    moments[0] += bins[at + 1];
    moments[1] += bins[at + 2];
  }
  return moments;
}

export interface BiasFit {
  /** β = 2p − 1. */
  readonly bias: number;
  /** The log-likelihood less that at β = 0, and its curvature. */
  readonly gain: number;
  readonly information: number;
}

const GREATEST_BIAS: number = 0.998;

/** The likelihood is concave in β, so Newton's method inside a shrinking bracket finds its maximum. */
export function bestBias({ bins }: Touches, level: number): BiasFit {
  let [low, bias, high] = [-GREATEST_BIAS, 0, GREATEST_BIAS];
  for (let iteration = 0; ; iteration++) {
    let [gain, slope, information] = [0, 0, 0];
    for (let at = level * LEVEL_SIZE; at < (level + 1) * LEVEL_SIZE; at += 3) {
      if (bins[at] === 0) continue;
      // Each bin counts at its mean, and its spread to the second order.
      const mean = bins[at + 1] / bins[at];
      const [factor, spread] = [1 + bias * mean, bins[at + 2] - mean * bins[at + 1]];
      gain += bins[at] * Math.log(factor) - (0.5 * bias * bias * spread) / factor ** 2;
      slope += bins[at + 1] / factor - (bias * spread) / factor ** 3;
      information += bins[at + 2] / factor ** 2;
    }
    if (slope * slope <= 1e-8 * information || high - low < 1e-6 || iteration === 60)
      return { bias, gain, information };
    if (slope > 0) low = bias;
    else high = bias;
    const next = bias + slope / information;
    bias = next > low && next < high ? next : (low + high) / 2;
  }
}

/** For each level, over the steps that start at or below it: their number and Σ weight. The last entry is for all. */
export function sumsBelow(
  { from }: Steps,
  levels: Float64Array,
  weightOf: (step: number) => number,
): Record<"counts" | "totals", Float64Array> {
  const [counts, totals] = [new Float64Array(levels.length + 1), new Float64Array(levels.length + 1)];
  for (let i = 0, level = 0; i < from.length; i++) {
    while (level > 0 && levels[level - 1] >= from[i]) level--;
    while (level < levels.length && levels[level] < from[i]) level++;
    counts[level] += 1;
    totals[level] += weightOf(i);
  }
  for (let level = 1; level < counts.length; level++) {
    counts[level] += counts[level - 1];
    totals[level] += totals[level - 1];
  }
  return { counts, totals };
}
