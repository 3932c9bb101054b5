// Exercise rules on a grid of cells (Bouchard, chapter 5). A cell's continuation value comes from the transitions
// between cells, which is quantization, or from Malliavin's weights on the Brownian motions.
import { dot, spectrum } from "../../../numerics/math/linear-algebra.ts";
import { normalQuantile } from "../../../numerics/math/normal.ts";
import { clamp, extent, mean, range, rankOf } from "../../../numerics/math/statistics.ts";
import type { Snapshot } from "./walker.ts";

/** A product of one-dimensional grids, along axes on which the paths are near standard normal. */
interface CellGrid {
  readonly source: "state" | "motions";
  readonly centre: readonly number[];
  readonly axes: readonly (readonly number[])[];
  readonly size: number;
}

export interface CellRule extends CellGrid {
  readonly stops: Uint8Array;
}

const MOST_CELLS: number = 1024;
const MOST_ON_AN_AXIS: number = 128;
const FEWEST_IN_A_CELL: number = 5;

/** The best quantizer of a normal law has points as dense as the cube root of its density. 0.5 gives them, and 1 their edges. */
function gridPoints(size: number, offset: 0.5 | 1): number[] {
  return range(0, offset === 1 ? size - 1 : size).map((i) => Math.sqrt(3) * normalQuantile((i + offset) / size));
}

function sizeFor(dimensions: number): number {
  return Math.min(MOST_ON_AN_AXIS, Math.floor(MOST_CELLS ** (1 / dimensions) + 1e-9));
}

function principalGrid({ state }: Snapshot): CellGrid {
  const centre = state.map(mean);
  const centred = state.map((column, i) => column.map((value) => value - centre[i]));
  const spreads = centred.map((column) => Math.sqrt(mean(column.map((value) => value * value))) || 1);
  const { values, vectors } = spectrum(
    centred.map((a, i) =>
      centred.map((b, j) => mean(a.map((value, path) => value * b[path])) / (spreads[i] * spreads[j])),
    ),
  );
  const axes = values.flatMap((value, k) =>
    value > 1e-9 ? [vectors.map((row, i) => row[k] / (spreads[i] * Math.sqrt(value)))] : [],
  );
  return { source: "state", centre, axes, size: sizeFor(axes.length) };
}

function brownianGrid({ motions }: Snapshot, time: number): CellGrid {
  const axes = motions.map((_, k) => motions.map((__, j) => (j === k ? 1 / Math.sqrt(time) : 0)));
  return { source: "motions", centre: motions.map(() => 0), axes, size: sizeFor(axes.length) };
}

/** Each path's place among these marks on every axis, as one number with a digit for each axis. */
function placesOf({ source, centre, axes }: CellGrid, snapshot: Snapshot, marks: readonly number[]): Int32Array {
  const columns = snapshot[source];
  const places = new Int32Array(snapshot.payoff.length);
  for (const axis of axes) {
    const origin = dot(axis, centre);
    for (let path = 0; path < places.length; path++) {
      let along = -origin;
      for (let i = 0; i < axis.length; i++) along += axis[i] * columns[i][path];
      places[path] = places[path] * (marks.length + 1) + rankOf(marks, along);
    }
  }
  return places;
}

const cellsOf = (grid: CellGrid, snapshot: Snapshot): Int32Array => placesOf(grid, snapshot, gridPoints(grid.size, 1));

function sumsBy(places: Int32Array, count: number, terms: Float64Array): Float64Array {
  const sums = new Float64Array(count);
  places.forEach((place, path) => (sums[place] += terms[path]));
  return sums;
}

/**
 * E[ψ | W = x] = E[ψ·Q]/E[Q], where Q is a product over the motions of 1(W ≥ x)·e^(−η(W − x))·(W/t − ΔW/dt + η). The
 * factor in x cancels, so the sums for all the cells' points are running sums from the far corner of the grid.
 */
function malliavinMeans(
  grid: CellGrid,
  [now, next]: readonly Snapshot[],
  later: Float64Array,
  time: number,
  dt: number,
): Float64Array {
  const eta = Math.sqrt(1 / time + 1 / dt);
  const weights = new Float64Array(later.length).fill(1);
  now.motions.forEach((motion, k) =>
    motion.forEach((w, path) => {
      weights[path] = weights[path] * Math.exp(-eta * w) * (w / time - (next.motions[k][path] - w) / dt + eta);
    }),
  );
  const [base, dimensions] = [grid.size + 1, grid.axes.length];
  const places = placesOf(grid, now, gridPoints(grid.size, 0.5));
  const [top, bottom] = [weights.map((weight, path) => weight * later[path]), weights].map((terms) => {
    const sums = sumsBy(places, base ** dimensions, terms);
    for (let stride = 1; stride < sums.length; stride *= base)
      for (let at = sums.length - 1; at >= 0; at--)
        if (Math.floor(at / stride) % base < base - 1) sums[at] += sums[at + stride];
    return sums;
  });
  const [least, greatest] = extent(later);
  return Float64Array.from({ length: grid.size ** dimensions }, (_, cell) => {
    const at = grid.axes.reduce(
      (place, __, k) => place + ((Math.floor(cell / grid.size ** k) % grid.size) + 1) * base ** k,
      0,
    );
    return bottom[at] > 0 ? clamp(top[at] / bottom[at], least, greatest) : NaN;
  });
}

/** Those of `paths` that the rule exercises. */
export function cellStops(rule: CellRule, snapshot: Snapshot, paths: Int32Array): Int32Array {
  const cells = cellsOf(rule, snapshot);
  return paths.filter((path) => snapshot.payoff[path] > 0 && rule.stops[cells[path]] === 1);
}

/** A rule for each date before the last. `discounts` are from each date to the start, and `dt` is between dates. */
export function fitCellRules(
  snapshots: readonly Snapshot[],
  discounts: readonly number[],
  dt: number,
  method: "quantization" | "malliavin",
): (CellRule | undefined)[] {
  const last = snapshots.length - 1;
  let later = snapshots[last].payoff.map((payoff) => payoff * discounts[last]);
  const rules = new Array<CellRule | undefined>(last).fill(undefined);
  for (let date = last - 1; date > 0; date--) {
    const snapshot = snapshots[date];
    const grid = method === "malliavin" ? brownianGrid(snapshot, date * dt) : principalGrid(snapshot);
    const cells = cellsOf(grid, snapshot);
    const now = snapshot.payoff.map((payoff) => payoff * discounts[date]);
    const [ones, cellCount] = [new Float64Array(now.length).fill(1), grid.size ** grid.axes.length];
    const [counts, payoffs, sums] = [ones, now, later].map((terms) => sumsBy(cells, cellCount, terms));
    const weighted =
      method === "malliavin" ? malliavinMeans(grid, snapshots.slice(date, date + 2), later, date * dt, dt) : undefined;
    // Far out, where the weights have too few paths, a cell falls back on its own.
    const continuation = sums.map((total, cell) =>
      weighted && counts[cell] >= FEWEST_IN_A_CELL && !Number.isNaN(weighted[cell])
        ? weighted[cell]
        : total / counts[cell],
    );
    const stops = Uint8Array.from(counts, (count, cell) => Number(!(payoffs[cell] / count < continuation[cell])));
    rules[date] = { ...grid, stops };
    later = later.map((_, path) => (stops[cells[path]] ? now[path] : continuation[cells[path]]));
  }
  return rules;
}
