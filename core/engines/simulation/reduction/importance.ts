// Finds the shift of the normals for importance sampling, from pilot paths.
import { BLOCK } from "../../../numerics/kernel/kernel.ts";
import { dot } from "../../../numerics/math/linear-algebra.ts";
import { combination, moved } from "../../../numerics/math/minimise.ts";
import { sum } from "../../../numerics/math/statistics.ts";
import type { RandomStream } from "../../../numerics/random/stream.ts";
import type { PathColumn, Estimator } from "./estimator.ts";
import type { Rays } from "./rays.ts";
import type { Dimensions, NormalLayout } from "./sampler.ts";

/** Runs a fresh column of pilot paths. */
export interface Pilot {
  readonly estimator: Estimator;
  readonly run: (layout: NormalLayout) => PathColumn;
  readonly rays: Rays;
  /** As `ReductionPlan.scale`. It is 0 without controls. */
  readonly scale: number;
  /** For a search's own choices. */
  readonly random: RandomStream;
}

const BATCH_COLUMNS: number = 8;
const SCOUTED_DISTANCES: readonly number[] = [2, 3.5, 5, 7, 10, 14, 20];
const FEWEST_HITS: number = 20;

/** A few slow cosines in time for each Brownian motion. A shift within them is learnt from few paths. */
export function smoothBasis({ steps, factors }: Dimensions): number[][] {
  const waves = Math.min(steps, factors > 8 ? 1 : 5);
  return Array.from({ length: waves * factors }, (_, index) => {
    const [wave, factor] = [Math.floor(index / factors), index % factors];
    const height = (step: number): number =>
      Math.sqrt((wave === 0 ? 1 : 2) / steps) * Math.cos((Math.PI * wave * (step + 0.5)) / steps);
    return Array.from({ length: steps * factors }, (__, d) =>
      d % factors === factor ? height(Math.floor(d / factors)) : 0,
    );
  });
}

interface Batch {
  /** The mean of u = |payoff·weight|^power, and the mean of the normals weighted by u, within the basis. */
  readonly mass: number;
  readonly centre: number[];
  readonly hits: number;
}

function batchAt(
  { estimator: { sampler }, run }: Pilot,
  basis: readonly number[][],
  shift: readonly number[],
  columns: number,
  power: number = 1,
): Batch {
  let [mass, hits] = [0, 0];
  let totals = basis.map(() => 0);
  for (let index = 0; index < columns; index++) {
    const { payoff, weights } = run({ group: 2, antithetic: true, shift });
    const sizes = payoff.map((value, lane) => Math.abs(value * weights[lane]) ** power || 0);
    const byDimension = (sampler?.normals ?? []).map((normal) =>
      normal.reduce((total, value, lane) => total + value * sizes[lane], 0),
    );
    totals = totals.map((total, k) => total + dot(basis[k], byDimension));
    mass += sum(sizes);
    hits += sizes.filter((size) => size > 0).length;
  }
  const means = totals.map((total) => total / mass || 0);
  return { mass: mass / (columns * BLOCK), hits, centre: combination(basis, means) };
}

/** Where plain paths seldom pay, looks ever further along each Brownian motion, and along them all, until some do. */
function scout(pilot: Pilot, basis: readonly number[][]): number[] | undefined {
  const own = basis.slice(0, pilot.estimator.dimensions.factors);
  const together = combination(own, new Array<number>(own.length).fill(own.length ** -0.5));
  const directions = own.length === 1 ? own : [...own.slice(0, 4), together];
  for (const distance of SCOUTED_DISTANCES) {
    const shifts = directions.flatMap((direction) =>
      [distance, -distance].map((length) => direction.map((x) => length * x)),
    );
    const found = shifts.map((shift) => batchAt(pilot, basis, shift, 1)).filter(({ hits }) => hits >= FEWEST_HITS);
    if (found.length > 0) return found.reduce((best, batch) => (batch.mass > best.mass ? batch : best)).centre;
  }
  return undefined;
}

/**
 * The shift of least entropy is E[ψZ]/E[ψ] (Bardou 2005, chapter 1), and that of least variance solves the same with
 * the square of the weighted payoff (Arouna 2004). Each is found by repeating that ratio on batches, or by Robbins and
 * Monro's recursion with steps of 1/(n + 4). Undefined if no path pays, however far out.
 */
export function findShift(
  pilot: Pilot,
  method: "importance" | "importance-recursive" | "arouna",
): number[] | undefined {
  const basis = smoothBasis(pilot.estimator.dimensions);
  const plain = batchAt(pilot, basis, new Array<number>(basis[0].length).fill(0), BATCH_COLUMNS);
  let shift = plain.hits >= FEWEST_HITS ? plain.centre : scout(pilot, basis);
  if (!shift) return undefined;
  // The recursion needs its steps scaled by the mass, which one batch near the answer gives.
  const power = method === "arouna" ? 2 : 1;
  shift = batchAt(pilot, basis, shift, BATCH_COLUMNS).centre;
  const last = batchAt(pilot, basis, shift, 2 * BATCH_COLUMNS, power);
  if (method === "importance" || last.hits === 0) return last.hits > 0 ? last.centre : undefined;
  for (let step = 0; step < 8 * BATCH_COLUMNS; step++) {
    const { mass, centre } = batchAt(pilot, basis, shift, 1, power);
    shift = moved(shift, moved(centre, shift, -1), Math.min(1, mass / last.mass / (step + 4)));
  }
  return shift;
}

/**
 * Whether the shift turns away from paths that matter, as it does for a payoff on both sides. Paths with no shift and
 * with the opposite one measure the second moment that the shifted paths would seldom show.
 */
export function hidesPaths({ estimator: { sampler }, run }: Pilot, shift: readonly number[]): boolean {
  const half = dot(shift, shift) / 2;
  const secondMoment = (direction: number): number => {
    let total = 0;
    for (let index = 0; index < BATCH_COLUMNS / 2; index++) {
      const { payoff, weights } = run({ group: 1, shift: shift.map((x) => direction * x) });
      const exponents = sampler?.along(shift) ?? weights;
      const isOwn = (lane: number): boolean => exponents[lane] > 0 === direction > 0;
      const squareOf = (value: number, lane: number): number =>
        value * value * weights[lane] * Math.exp(half - exponents[lane]) || 0;
      total += sum(payoff.map((value, lane) => (isOwn(lane) ? squareOf(value, lane) : 0)));
    }
    return total;
  };
  return half > 0.5 && secondMoment(-1) > secondMoment(1);
}
