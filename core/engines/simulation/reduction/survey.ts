// Looks for regions that matter to the mean and that a run would seldom or never visit.
import { BLOCK } from "../../../numerics/kernel/kernel.ts";
import { normalDensity } from "../../../numerics/math/normal.ts";
import { clamp, linspace, sum } from "../../../numerics/math/statistics.ts";
import type { RandomStream } from "../../../numerics/random/stream.ts";
import type { Gauge, Integrand } from "./gauge.ts";
import type { Pilot } from "./importance.ts";
import { emptyColumns } from "./mixture.ts";
import { addRay, inner, type Ray } from "./rays.ts";
import type { NormalLayout } from "./sampler.ts";

/** A point in the space of the normals, as a sum of moves along rays. */
type Moves = readonly (readonly [ray: Ray, length: number])[];

/** A place where one path's term would be far beyond the usual, and a large part of the whole run's error. */
interface Find {
  readonly moves: Moves;
  /** From the origin, in standard deviations. */
  readonly distance: number;
  /** Of the integrand, less its baseline. */
  readonly size: number;
  /** About how much of the mean lies around it. */
  readonly mass: number;
  /** Over the variance, this is about the skewness that it gives the estimate, or the bias in errors if it goes unseen. */
  readonly harm: number;
}

export interface Region extends Find {
  readonly point: Float64Array;
}

/** In standard deviations. Beyond `USUAL_REACH` lies a chance of 1e-19, which matters only to a payoff as rare. */
const [USUAL_REACH, FURTHEST_REACH]: readonly number[] = [9, 20];
/** Over the variance: the harm from which one region counts, since there may be many such, and the most for them all. */
const LEAST_HARM: number = 0.02;
const TOLERATED_HARM: number = 0.3;
/** Regions this much smaller than the largest wait for a later survey, which knows the error better. */
const LEAST_MASS: number = 1e-3;
/** A shift serves a point whose term under it is at most this many times that at the shift itself. */
const SERVED_TERM: number = 8;
export const MOST_REGIONS: number = 600;
/** With this many steps, a path without noise has too little quadratic variation to stand for its neighbours. */
const FEWEST_ROUGH_STEPS: number = 16;
const MOST_PAIRED: number = 42;
const MOST_GENERATIONS: number = 12;
/** Normals that the climbs of one survey may take in all. */
const CLIMBING_WORK: number = 3e7;

class Surveyor {
  readonly #pilot: Pilot;
  readonly #integrand: Integrand;
  readonly #layout: NormalLayout;
  readonly #gauge: Gauge;
  readonly #random: RandomStream;
  readonly #given: readonly Float64Array[];
  /** Each pair of steps goes up and back, or down and back, so it roughens a path and leaves its course alone. */
  readonly #roughness: Float64Array;
  readonly #reach: number;

  constructor(pilot: Pilot, integrand: Integrand, { shift, mixture }: NormalLayout, gauge: Gauge) {
    const { steps, factors } = pilot.estimator.dimensions;
    this.#pilot = pilot;
    this.#integrand = integrand;
    this.#gauge = gauge;
    this.#random = pilot.random;
    this.#given = emptyColumns(steps * factors);
    this.#layout = { group: 1, shift, mixture, given: this.#given };
    this.#roughness = new Float64Array(steps * factors);
    for (let step = 0; steps >= FEWEST_ROUGH_STEPS && step + 1 < steps; step += 2) {
      for (let d = step * factors; d < (step + 1) * factors; d++) {
        this.#roughness[d] = Math.sign(this.#random.normal());
        this.#roughness[d + factors] = -this.#roughness[d];
      }
    }
    const lengths = (mixture ?? [{ shift: shift ?? [] }]).map((each) => Math.hypot(...each.shift));
    this.#reach = gauge.usual > 0 ? Math.max(USUAL_REACH, Math.max(...lengths) + 4) : FURTHEST_REACH;
  }

  pointOf(moves: Moves, point: Float64Array = new Float64Array(this.#given.length)): Float64Array {
    for (const [ray, length] of moves) addRay(point, ray, length);
    return point;
  }

  /** What lies at each place, where it is out of the run's usual range. */
  #probe(places: readonly Moves[]): (Find | undefined)[] {
    const [given, roughness, { centre, baseline, usual, whole }] = [this.#given, this.#roughness, this.#gauge];
    const [point, { steps, factors }] = [new Float64Array(given.length), this.#pilot.estimator.dimensions];
    const finds: (Find | undefined)[] = [];
    for (let first = 0; first < places.length; first += BLOCK) {
      const batch = places.slice(first, first + BLOCK);
      given.forEach((normal, d) => normal.fill(roughness[d]));
      const distances = batch.map((moves, lane) => {
        const from = factors * Math.min(steps, ...moves.map(([ray]) => ray.from));
        const to = factors * Math.max(0, ...moves.map(([ray]) => ray.to));
        this.pointOf(moves, point);
        let [square, overlap] = [0, 0];
        for (let d = from; d < to; d++) {
          square += point[d] * point[d];
          overlap += point[d] * roughness[d];
        }
        // The roughness must not move the point along its own line.
        const stretch = 1 - (overlap / square || 0);
        for (let d = from; d < to; d++) given[d][lane] += stretch * point[d];
        point.fill(0, from, to);
        return Math.sqrt(square);
      });
      const column = this.#pilot.run(this.#layout);
      const values = this.#integrand(column);
      distances.forEach((distance, lane) => {
        const [size, weight] = [values[lane] - baseline, column.weights[lane]];
        const term = Math.abs(size * weight - centre);
        // The normal tail beyond a distance r holds about φ(r)/r, and a grid overshoots the region's edge.
        const mass = ((term / weight) * 2 * normalDensity(distance)) / Math.max(1, distance);
        const harm = whole > 0 ? (mass * Math.min(term, whole) ** 2) / whole : mass * term;
        const isFound = term > usual && Number.isFinite(mass) && harm > 0;
        finds.push(isFound ? { moves: batch[lane], distance, size: Math.abs(size), mass, harm } : undefined);
      });
    }
    return finds;
  }

  /** The most harmful place on each of some lines from the origin, each given by a point on it. */
  #scan(lines: readonly Moves[], distances: readonly number[]): (Find | undefined)[] {
    const places = lines.flatMap((moves) => {
      const length =
        moves.length === 1 ? Math.abs(moves[0][1]) : Math.sqrt(inner(this.pointOf(moves), this.pointOf(moves)));
      return distances.map((distance): Moves => moves.map(([ray, own]) => [ray, (own * distance) / length]));
    });
    const finds = this.#probe(places);
    return lines.map((_, i) => worstOf(finds.slice(i * distances.length, (i + 1) * distances.length)));
  }

  #grid(step: number): number[] {
    return linspace(step, this.#reach, Math.round(this.#reach / step));
  }

  /** A line is scanned closely only if something lies half way along it or at its end. */
  #sift(lines: readonly Moves[]): Find[] {
    const glimpses = this.#scan(lines, [0.55 * this.#reach, this.#reach]);
    const kept = lines.filter((_, i) => glimpses[i]);
    return this.#scan(kept, this.#grid(0.5)).filter((find) => find !== undefined);
  }

  alongRays(): Find[] {
    const { whole, local } = this.#pilot.rays;
    const bothWays = (rays: readonly Ray[]): Moves[] => rays.flatMap((ray): Moves[] => [[[ray, 1]], [[ray, -1]]]);
    // Few rays leave room for a grid fine enough to catch a narrow band, above all where nothing has been seen.
    const step = Math.min(0.25, (this.#reach * whole.length) / (this.#gauge.usual > 0 ? BLOCK : 8 * BLOCK));
    const finds = this.#scan(bothWays(whole), this.#grid(step)).filter((find) => find !== undefined);
    return [...finds, ...this.#sift(bothWays(local))];
  }

  /** Sums and differences of two variables' moves, or of one's over two fixings' periods. */
  alongPairs(): Find[] {
    const { whole, periods } = this.#pilot.rays;
    const pairs = [whole, periods].flatMap((rays) =>
      rays.length > MOST_PAIRED ? [] : rays.flatMap((a, i) => rays.slice(0, i).map((b) => [a, b])),
    );
    const bothWays = (ray: Ray): Moves => [1, -1].map((sign) => [ray, sign]);
    return this.#sift(pairs.flatMap(([a, b]) => bothWays(a).flatMap((x) => bothWays(b).map((y) => [x, y]))));
  }

  #anyRay(): Ray {
    const { whole, local } = this.#pilot.rays;
    const rays = local.length > 0 && this.#random.uniform() < 0.6 ? local : whole;
    return rays[Math.floor(this.#random.uniform() * rays.length)];
  }

  /** Wide random sums of rays, for regions that need several things to happen at once. */
  atRandom(count: number): Find[] {
    return this.#probe(
      Array.from({ length: count }, (_, i): Moves => {
        const rays = Array.from({ length: 2 + (i % 7) }, () => this.#anyRay());
        const spread = this.#reach * (0.3 + 0.7 * this.#random.uniform()) * rays.length ** -0.25;
        return rays.map((ray) => [ray, spread * this.#random.normal()]);
      }),
    ).filter((find) => find !== undefined);
  }

  /** Each generation tries a column of changes to the moves, and keeps the most harmful. */
  climb(start: Find): Find {
    const random = this.#random;
    const { steps } = this.#pilot.estimator.dimensions;
    const retimed = (ray: Ray): Ray => {
      if (steps === 1 || random.uniform() > 0.3) return ray;
      const [from, to] = [ray.from, ray.to].map((end) =>
        clamp(Math.round(end + 0.3 * (ray.to - ray.from + 1) * random.normal()), 0, steps),
      );
      return from < to ? { ...ray, from, to } : ray;
    };
    const changed = ({ moves, distance }: Find): Moves => {
      const [spread, scale] = [0.2 * distance * random.uniform() ** 2, 1.02 - 0.4 * random.uniform() ** 3];
      const kept = moves.filter(() => random.uniform() > 0.15);
      const added: Moves = random.uniform() < 0.5 ? [[this.#anyRay(), 0]] : [];
      return [...kept, ...added].map(([ray, length]) => [retimed(ray), scale * length + spread * random.normal()]);
    };
    let best = start;
    for (let [generation, stalls] = [0, 0]; generation < MOST_GENERATIONS && stalls < 2; generation++) {
      const from = best;
      best = worstOf([from, ...this.#probe(Array.from({ length: BLOCK }, () => changed(from)))]) ?? from;
      stalls = best.harm < 1.5 * from.harm ? stalls + 1 : 0;
    }
    return best;
  }
}

function worstOf(finds: readonly (Find | undefined)[]): Find | undefined {
  return finds.reduce((worst, find) => (find && find.harm > (worst?.harm ?? 0) ? find : worst), undefined);
}

/** Whether the regions together would spoil an error bar that leaves them out. */
export function isHarmful(regions: readonly Region[], { variance }: Gauge): boolean {
  return sum(regions.map(({ harm }) => harm)) > TOLERATED_HARM * variance;
}

/**
 * The regions that paths under `layout` cover badly, the most harmful first. The search scans each ray, and climbs
 * from random starts until several in a row lead to nothing new.
 */
export function survey(pilot: Pilot, integrand: Integrand, layout: NormalLayout, gauge: Gauge): Region[] {
  const surveyor = new Surveyor(pilot, integrand, layout, gauge);
  const regions: Region[] = [];
  const isServed = ({ size }: Find, point: Float64Array): boolean =>
    regions.some(
      (region) => size <= SERVED_TERM * region.size * Math.exp(inner(region.point, point) - region.distance ** 2),
    );
  const admit = (find: Find): boolean => {
    const matters = find.harm > LEAST_HARM * gauge.variance && find.mass >= LEAST_MASS * (regions.at(0)?.mass ?? 0);
    if (!matters || regions.length >= MOST_REGIONS) return false;
    const point = surveyor.pointOf(find.moves);
    return !isServed(find, point) && regions.push({ ...find, point }) > 0;
  };
  const byHarm = (a: Find, b: Find): number => b.harm - a.harm;
  const onRays = surveyor.alongRays().sort(byHarm);
  onRays.forEach(admit);
  const { steps, factors } = pilot.estimator.dimensions;
  if (steps * factors === 1) return regions;
  // Once one region has been missed, others are likely, and the search goes further.
  const isThorough = isHarmful(regions, gauge) || layout.mixture !== undefined;
  const onPairs = isThorough ? surveyor.alongPairs().sort(byHarm) : [];
  onPairs.forEach(admit);
  const starts = [...onRays, ...onPairs, ...surveyor.atRandom(BLOCK * (isThorough ? 4 : 1))].sort(byHarm);
  let climbs = Math.max(2, CLIMBING_WORK / (MOST_GENERATIONS * BLOCK * (steps * factors + 40)));
  let patience = isThorough ? 3 : 1;
  for (const start of starts) {
    if (climbs <= 0 || patience === 0) break;
    if (isServed(start, surveyor.pointOf(start.moves))) continue;
    climbs--;
    patience = admit(surveyor.climb(start)) ? 6 : patience - 1;
  }
  regions.sort(byHarm);
  return regions.filter(({ mass }) => mass >= LEAST_MASS * regions[0].mass);
}
