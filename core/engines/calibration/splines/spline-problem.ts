// The least-squares problem behind the spline surface. The unknowns are the logarithms of every slice's slopes.
import type { BlockProblem, NormalEquations } from "../../../numerics/math/least-squares.ts";
import { impliedTotalVolatility, logVega } from "../../../models/diffusions/black.ts";
import {
  FINE_CHECKS,
  SHARES,
  checkPoints,
  growthWeights,
  mapBetween,
  naturalGrowth,
  weighted,
} from "../../../models/surface/calendar.ts";
import type { Slice } from "../forwards/slices.ts";
import { SplineMap } from "../../../models/surface/spline-map.ts";
import { quotedRange } from "./starting-map.ts";

/** The error at a log-moneyness is (model − centre) / unit, in volatility. With a market, ±1 are its bid and ask. */
export interface ErrorScale {
  readonly moneyness: number;
  readonly centre: number;
  readonly unit: number;
  /** It stands beyond the quotes, and has no spread to stay inside. */
  readonly isGuide?: boolean;
}

export interface Penalties {
  /** On the curvature of each slice's log slope. */
  readonly roughness: number;
  /** The share of the natural growth that every strike must keep between expiries, and the cost of falling short. */
  readonly growthFloor: number;
  readonly calendar: number;
  /** The slices whose growth from the one before is checked as finely as in the final check. */
  readonly watched: ReadonlySet<number>;
  /** The extra cost of leaving a spread. Zero makes the fit plain least squares. */
  readonly spreadEdge: number;
}

/** The edge's cost starts this far from the middle of a spread, so that fits settle inside it. */
const EDGE: number = 0.8;
/** Beyond about this many half-spreads a quote is taken as stale, and its pull fades. */
const STALE: number = 5;
/** Relative to the roughness: the cost of any trend in a slice's log slope, within and beyond its quotes. */
const TREND_WITHIN: number = 0.3;
const TREND_BEYOND: number = 3;
/** Relative to the roughness: the cost of a change in that trend from one expiry to the next. */
const CHANGE_OF_SHAPE: number = 1;

/** The last slope holds for ever, so a steeper one would hide part of the forward in events that never occur. */
const STEEPEST_TAIL: number = 2.5;
/** Elsewhere, the most that log g may rise in one cell, which keeps the quadrature exact. */
const GREATEST_RISE: number = 3;
const STEEPNESS_COST: number = 100;

interface LinearResidual {
  readonly unknowns: readonly number[];
  readonly slopes: readonly number[];
}

function smoothnessResiduals(slices: readonly Slice[], knots: readonly number[], roughness: number): LinearResidual[] {
  const size = knots.length;
  return slices.flatMap((slice, i) => {
    const [low, high] = quotedRange(slice);
    return knots.slice(1).flatMap((knot, cell) => {
      const [at, width] = [i * size + cell, knot - knots[cell]];
      const trend = (roughness * (knot < low || knots[cell] > high ? TREND_BEYOND : TREND_WITHIN)) / Math.sqrt(width);
      const residuals = [{ unknowns: [at, at + 1], slopes: [-trend, trend] }];
      if (cell > 0) {
        const before = knots[cell] - knots[cell - 1];
        const bend = roughness / Math.sqrt((before + width) / 2);
        residuals.push({
          unknowns: [at - 1, at, at + 1],
          slopes: [bend / before, -bend / before - bend / width, bend / width],
        });
      }
      if (i > 0) {
        const change = (roughness * CHANGE_OF_SHAPE) / Math.sqrt(width * Math.log(slice.years / slices[i - 1].years));
        residuals.push({
          unknowns: [at - size, at - size + 1, at, at + 1],
          slopes: [change, -change, -change, change],
        });
      }
      return residuals;
    });
  });
}

export function slopesOf(point: ArrayLike<number>, slice: number, size: number): number[] {
  return Array.from({ length: size }, (_, m) => Math.exp(point[slice * size + m]));
}

export class SplineProblem implements BlockProblem {
  readonly blockSize: number;
  readonly #slices: readonly Slice[];
  readonly #scales: readonly (readonly ErrorScale[])[];
  readonly #knots: readonly number[];
  readonly #penalties: Penalties;
  /** For each knot's log slope. */
  readonly #ceilings: readonly number[];
  readonly #smoothness: readonly LinearResidual[];
  /** From the slice before to each slice. They change slowly with the slopes, so they are held at their values at `start`. */
  readonly #growthWeights: readonly (readonly Float64Array[])[];

  constructor(
    slices: readonly Slice[],
    scales: readonly (readonly ErrorScale[])[],
    knots: readonly number[],
    penalties: Penalties,
    start: readonly number[],
  ) {
    [this.#slices, this.#scales, this.#knots, this.#penalties] = [slices, scales, knots, penalties];
    this.blockSize = knots.length;
    const widthAt = (m: number): number => Math.max(knots[m + 1] - knots[m], m > 0 ? knots[m] - knots[m - 1] : 0);
    this.#ceilings = knots.map((_, m) => Math.log(m === knots.length - 1 ? STEEPEST_TAIL : GREATEST_RISE / widthAt(m)));
    this.#smoothness = smoothnessResiduals(slices, knots, penalties.roughness);
    this.#growthWeights = slices.map((_, i) => {
      if (i === 0) return [];
      const [from, to] = [i - 1, i].map((slice) => slopesOf(start, slice, knots.length));
      const [shares, perCell] = penalties.watched.has(i) ? [SHARES, FINE_CHECKS] : [[0.5], 2];
      return shares.flatMap((share) => growthWeights(mapBetween(knots, from, to, share), checkPoints(knots, perCell)));
    });
  }

  evaluate(point: Float64Array, equations?: NormalEquations): number {
    const all = point.map(Math.exp);
    const slopes = this.#slices.map((_, i) => all.subarray(i * this.blockSize, (i + 1) * this.blockSize));
    let total = 0;
    slopes.forEach((own, i) => {
      total += this.#quotes(i, own, equations) + (i > 0 ? this.#calendar(i, slopes[i - 1], own, equations) : 0);
    });
    for (let at = 0; at < point.length; at++) {
      const excess = STEEPNESS_COST * (point[at] - this.#ceilings[at % this.blockSize]);
      if (excess <= 0) continue;
      equations?.addSparse(excess, [at], [STEEPNESS_COST]);
      total += excess * excess;
    }
    for (const { unknowns, slopes: weights } of this.#smoothness) {
      let residual = 0;
      for (let j = 0; j < unknowns.length; j++) residual += weights[j] * point[unknowns[j]];
      equations?.addSparse(residual, unknowns, weights);
      total += residual * residual;
    }
    return total;
  }

  #quotes(i: number, slopes: Float64Array, equations?: NormalEquations): number {
    const [{ years }, scales] = [this.#slices[i], this.#scales[i]];
    const { spreadEdge } = this.#penalties;
    const map = new SplineMap(this.#knots, slopes);
    const gradient = new Float64Array(this.blockSize);
    const rootTime = Math.sqrt(years);
    let total = 0;
    for (let q = 0; q < scales.length; q++) {
      const { moneyness: k, centre, unit, isGuide } = scales[q];
      const x = map.scoreOf(k);
      const logWeight = map.logWeight(x);
      const w = impliedTotalVolatility(k, logWeight + Math.log(map.scaledPrice(x, gradient)), centre * rootTime);
      let residual = (w / rootTime - centre) / unit;
      let chain = 1 / (unit * rootTime);
      if (spreadEdge > 0 || isGuide) {
        const beyond = isGuide ? 0 : Math.max(0, Math.abs(residual) - EDGE);
        const steep = (residual + spreadEdge * Math.sign(residual) * beyond) / STALE;
        chain *= (beyond > 0 ? 1 + spreadEdge : 1) / Math.sqrt(1 + steep * steep);
        residual = STALE * Math.asinh(steep);
      }
      total += residual * residual;
      if (!equations) continue;
      chain *= Math.exp(logWeight - logVega(k, w));
      for (let m = 0; m < gradient.length; m++) gradient[m] *= chain * slopes[m];
      equations.addDense(residual, i * this.blockSize, gradient);
    }
    return total;
  }

  #calendar(i: number, earlier: Float64Array, later: Float64Array, equations?: NormalEquations): number {
    const natural = naturalGrowth(this.#slices[i - 1].years, this.#slices[i].years);
    const size = this.blockSize;
    const floor = this.#penalties.growthFloor * natural;
    const cost = this.#penalties.calendar / Math.sqrt(natural);
    const gradient = new Float64Array(2 * size);
    let total = 0;
    for (const row of this.#growthWeights[i]) {
      const before = weighted(row, earlier);
      const after = weighted(row, later);
      if (before <= after * (1 - floor)) continue;
      const residual = cost * Math.log(before / (after * (1 - floor)));
      total += residual * residual;
      if (!equations) continue;
      for (let m = 0; m < size; m++) {
        gradient[m] = (cost * row[m] * earlier[m]) / before;
        gradient[size + m] = (-cost * row[m] * later[m]) / after;
      }
      equations.addDense(residual, (i - 1) * size, gradient);
    }
    return total;
  }
}
