// Longstaff and Schwartz's rule: exercise when the payoff beats the continuation value, a regression of later cash
// flows. Each bin of the underlying has its own polynomial, and a hedge fitted beside it removes most of their noise.
import { NormalEquations } from "../../../numerics/math/least-squares.ts";
import { normalCdf, normalQuantile } from "../../../numerics/math/normal.ts";
import { clamp, gathered, mean, range, rankOf } from "../../../numerics/math/statistics.ts";
import { indicesWhere, type Snapshot } from "./walker.ts";

/** Factor 0 is the number 1, and factor i + 1 is feature i, standardised within the bin. */
interface Basis {
  /** Three factors for each term of the continuation value beyond the linear ones. */
  readonly products: Int32Array;
  /** An innovation and a factor for each term of the hedge. */
  readonly hedges: Int32Array;
}

interface Bin {
  readonly centres: Float64Array;
  /** One over each feature's spread. */
  readonly scales: Float64Array;
  /** The intercept, then the coefficients of the features and of the products. */
  readonly value: Float64Array;
  readonly hedge: Float64Array;
}

/** The continuation value at one date, discounted to the start, and the hedge from there to the next date. */
export interface Continuation extends Basis {
  readonly edges: Float64Array;
  readonly bins: readonly Bin[];
}

const MOST_BINS: number = 40;
/** A power of two above the most bins. Spare slots hold infinity. */
const EDGE_SLOTS: number = 64;
/** In paths' worth. It keeps terms that nearly repeat each other from taking huge coefficients. */
const RIDGE: number = 0.02;
/** Paths for each coefficient: in an average bin, and in the thinnest. */
const [USUAL_PATHS, FEWEST_PATHS]: readonly number[] = [100, 16];
/** Bins are cut at normal scores stretched by this, so that they stay narrow in the tails. */
const STRETCH: number = 1.5;
/** Products see a feature no further out than this many spreads, so that a polynomial cannot run wild. */
const FURTHEST: number = 4;
const EDGE_SAMPLE: number = 2048;

function basisFor(features: number, innovations: number): Basis {
  const factors = range(1, features + 1);
  const [leading, paired] = [factors.slice(0, 3), factors.slice(0, features > 10 ? 3 : features)];
  const pairs = paired.flatMap((b) =>
    factors
      .slice(0, b)
      .filter((a) => a <= 2 || a === b || features <= 5)
      .map((a) => [a, b, 0]),
  );
  const triples = leading.slice(1).flatMap((c) => factors.slice(0, c).map((a) => [a, c, c]));
  const hedges = range(0, innovations).flatMap((j) =>
    [0, ...(j < Math.min(features, 3) ? leading : [])].map((factor) => [j, factor]),
  );
  return { products: Int32Array.from([...pairs, ...triples].flat()), hedges: Int32Array.from(hedges.flat()) };
}

/** Ties fall in one bin, and no bin is thinner than `FEWEST_PATHS` allows. */
function edgesOf(underlying: Float64Array, paths: Int32Array, coefficients: number, fineness: number): Float64Array {
  const stride = Math.ceil(paths.length / EDGE_SAMPLE);
  const sample = new Float64Array(Math.floor(paths.length / stride))
    .map((_, i) => underlying[paths[i * stride]])
    .sort();
  const wanted = fineness * Math.min(paths.length / (USUAL_PATHS * coefficients), MOST_BINS);
  const bins = clamp(Math.floor(wanted), 1, EDGE_SLOTS - 1);
  const fewest = (FEWEST_PATHS * coefficients) / stride;
  const edges: number[] = [];
  for (let cut = 1, below = 0; cut < bins; cut++) {
    const edge = sample[Math.floor(sample.length * normalCdf(STRETCH * normalQuantile(cut / bins)))];
    const rank = rankOf(sample, edge);
    if (rank - below < fewest || sample.length - rank < fewest) continue;
    edges.push(edge);
    below = rank;
  }
  return new Float64Array(EDGE_SLOTS).map((_, slot) => edges.at(slot) ?? Infinity);
}

/** A search with no branch to mispredict, since every path makes it at every date. */
function binOf(edges: Float64Array, underlying: number): number {
  let bin = 0;
  for (let step = EDGE_SLOTS >> 1; step > 0; step >>= 1) bin += step * +(edges[bin + step - 1] < underlying);
  return bin;
}

function bounded(score: number): number {
  return Math.abs(score) > FURTHEST ? Math.sign(score) * FURTHEST : score;
}

/** One over the root mean square of a column's distances from `centre`, or 0 if they are only rounding. */
function scaleOf(column: Float64Array, centre: number): number {
  let squares = 0;
  for (let i = 0; i < column.length; i++) squares += (column[i] - centre) * (column[i] - centre);
  const spread = Math.sqrt(squares / column.length);
  return spread > 1e-12 * Math.abs(centre) && spread < Infinity ? 1 / spread : 0;
}

function fitBin(basis: Basis, [now, next]: readonly Snapshot[], paths: Int32Array, cash: Float64Array): Bin {
  const { products, hedges } = basis;
  const [features, innovations, [response]] = [now.features, next.innovations, [cash]].map((columns) =>
    columns.map((column) => gathered(column, paths)),
  );
  const centres = Float64Array.from(features, mean);
  const scales = centres.map((centre, f) => scaleOf(features[f], centre));
  const units = Float64Array.from(innovations, (column) => scaleOf(column, 0));
  const valued = 1 + features.length + products.length / 3;
  const [row, factors] = [valued + hedges.length / 2, 1 + features.length].map((size) =>
    new Float64Array(size).fill(1),
  );
  const [equations, level] = [new NormalEquations(1, row.length), mean(response)];
  for (let i = 0; i < paths.length; i++) {
    let term = 1;
    for (let f = 0; f < features.length; f++, term++) {
      row[term] = (features[f][i] - centres[f]) * scales[f];
      factors[term] = bounded(row[term]);
    }
    for (let at = 0; at < products.length; at += 3)
      row[term++] = factors[products[at]] * factors[products[at + 1]] * factors[products[at + 2]];
    for (let at = 0; at < hedges.length; at += 2)
      row[term++] = units[hedges[at]] * innovations[hedges[at]][i] * factors[hedges[at + 1]];
    equations.addDense(level - response[i], 0, row);
  }
  const coefficients = equations.solve(RIDGE);
  coefficients[0] += level;
  const hedge = coefficients.slice(valued).map((coefficient, term) => coefficient * units[hedges[2 * term]]);
  return { centres, scales, value: coefficients.slice(0, valued), hedge };
}

/** Fills in a path's factors, and returns the linear part of its continuation value. */
function standardise(bin: Bin, features: Snapshot["features"], path: number, factors: Float64Array): number {
  let linear = bin.value[0];
  for (let f = 0; f < features.length; f++) {
    const score = (features[f][path] - bin.centres[f]) * bin.scales[f];
    factors[f + 1] = bounded(score);
    linear += bin.value[f + 1] * score;
  }
  return linear;
}

function curvedPart({ value }: Bin, products: Int32Array, factors: Float64Array): number {
  let total = 0;
  for (let at = 0, term = factors.length; at < products.length; at += 3, term++)
    total += value[term] * factors[products[at]] * factors[products[at + 1]] * factors[products[at + 2]];
  return total;
}

/** Writes for `paths` the continuation value, and how much of the first innovation the hedge holds. */
export function writeValues(
  { edges, bins, products, hedges }: Continuation,
  { features }: Snapshot,
  paths: Int32Array,
  [values, holdings]: readonly Float64Array[],
): void {
  const factors = new Float64Array(features.length + 1).fill(1);
  for (let i = 0; i < paths.length; i++) {
    const path = paths[i];
    const bin = bins[binOf(edges, features[0][path])];
    values[path] = standardise(bin, features, path, factors) + curvedPart(bin, products, factors);
    holdings[path] = 0;
    for (let at = 0; at < hedges.length && hedges[at] === 0; at += 2)
      holdings[path] += bin.hedge[at >> 1] * factors[hedges[at + 1]];
  }
}

/** Those of `paths` whose payoff, times `discount`, is positive and no less than the continuation value. */
export function regressionStops(
  { edges, bins, products }: Continuation,
  { features, payoff }: Snapshot,
  paths: Int32Array,
  discount: number,
): Int32Array {
  const [factors, stops] = [new Float64Array(features.length + 1).fill(1), new Int32Array(paths.length)];
  let count = 0;
  for (let i = 0; i < paths.length; i++) {
    const path = paths[i];
    if (!(payoff[path] > 0)) continue;
    const bin = bins[binOf(edges, features[0][path])];
    const continuation = standardise(bin, features, path, factors) + curvedPart(bin, products, factors);
    if (discount * payoff[path] >= continuation) stops[count++] = path;
  }
  return stops.subarray(0, count);
}

/** Takes from `cash` what the hedge gains on `paths` between two dates. That has a mean of zero, however poor the fit. */
export function subtractHedge(
  { edges, bins, hedges }: Continuation,
  [{ features }, { innovations }]: readonly Snapshot[],
  paths: Int32Array,
  cash: Float64Array,
): void {
  const factors = new Float64Array(features.length + 1).fill(1);
  for (let i = 0; i < paths.length; i++) {
    const path = paths[i];
    const bin = bins[binOf(edges, features[0][path])];
    standardise(bin, features, path, factors);
    let gain = 0;
    for (let at = 0, term = 0; at < hedges.length; at += 2, term++)
      gain += bin.hedge[term] * innovations[hedges[at]][path] * factors[hedges[at + 1]];
    if (Number.isFinite(gain)) cash[path] -= gain;
  }
}

/** Regresses the later `cash` of `paths` on their state at the first of two dates. `fineness` multiplies the bins. */
export function fitContinuation(
  [now, next]: readonly Snapshot[],
  paths: Int32Array,
  cash: Float64Array,
  fineness: number = 1,
): Continuation {
  const [[underlying], basis] = [now.features, basisFor(now.features.length, next.innovations.length)];
  const coefficients = 1 + now.features.length + basis.products.length / 3 + basis.hedges.length / 2;
  const edges = edgesOf(underlying, paths, coefficients, fineness);
  const members = Array.from({ length: edges.indexOf(Infinity) + 1 }, (): number[] => []);
  for (let i = 0; i < paths.length; i++) members[binOf(edges, underlying[paths[i]])].push(paths[i]);
  return { ...basis, edges, bins: members.map((own) => fitBin(basis, [now, next], new Int32Array(own), cash)) };
}

/**
 * One for each date between the start and the last. `discounts` are from each date to the start. A path counts from
 * its date in `releases`, after which it follows the model's own law. How it got there needs no weight.
 */
export function fitContinuations(
  snapshots: readonly Snapshot[],
  discounts: readonly number[],
  releases: Int32Array,
): (Continuation | undefined)[] {
  const last = snapshots.length - 1;
  const cash = snapshots[last].payoff.map((payoff) => payoff * discounts[last]);
  const fits = new Array<Continuation | undefined>(last).fill(undefined);
  for (let date = last - 1; date > 0; date--) {
    const [now, next] = snapshots.slice(date, date + 2);
    const paths = indicesWhere(cash.length, (path) => releases[path] <= date);
    const fit = fitContinuation([now, next], paths, cash);
    subtractHedge(fit, [now, next], paths, cash);
    for (const path of regressionStops(fit, now, paths, discounts[date]))
      cash[path] = discounts[date] * now.payoff[path];
    fits[date] = fit;
  }
  return fits;
}
