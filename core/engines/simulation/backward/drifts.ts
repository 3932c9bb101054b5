// Importance sampling for early exercise: each path's Brownian motions take one of a few constant drifts.
import { dot } from "../../../numerics/math/linear-algebra.ts";
import { median, rankOf, sum } from "../../../numerics/math/statistics.ts";
import { RandomStream } from "../../../numerics/random/stream.ts";
import type { System } from "../system/system.ts";
import type { Snapshot } from "./walker.ts";

export interface DriftComponent {
  /** A unit vector among the Brownian motions. */
  readonly direction: readonly number[];
  /** The drift along it, a year. */
  readonly speed: number;
  readonly share: number;
}

/** The shares add up to 1. The first component has no drift, so no weight exceeds one over its share. */
export type DriftMixture = readonly DriftComponent[];

/** Standard deviations at the horizon. */
const SCOUTED_DISTANCES: readonly number[] = [1.5, 3, 4.5, 6, 8, 10.5, 14, 19, 26];
const MOST_SCOUTED_VARIABLES: number = 12;
/** A component that finds less of a quantity than this, beside the best one, is dropped. */
const SMALLEST_FIND: number = 0.003;

const HEAVY: number = 0.1;

export const NO_DRIFT: DriftMixture = [{ direction: [], speed: 0, share: 1 }];

/** Plain paths, and these components in proportion to their shares. */
export function mixtureOf(plainShare: number, drifted: readonly DriftComponent[]): DriftMixture {
  const scale = (1 - plainShare) / sum(drifted.map(({ share }) => share));
  if (drifted.length === 0) return NO_DRIFT;
  return [{ ...NO_DRIFT[0], share: plainShare }, ...drifted.map((each) => ({ ...each, share: scale * each.share }))];
}

/** The direction in which the Brownian motions raise the payoff's underlying, and its opposite. */
export function underlyingDirections({ features: [underlying], motions }: Snapshot): number[][] {
  const middle = median(underlying);
  const pull = motions.map((motion) => sum(motion.map((move, path) => Math.sign(underlying[path] - middle) * move)));
  const length = Math.hypot(...pull);
  return length > 0 ? [1, -1].map((sign) => pull.map((own) => (sign * own) / length)) : [];
}

/** Near and far along `directions`, and both ways along each variable's own Brownian motion. */
export function scoutsOf({ loadings }: System, directions: readonly number[][], horizon: number): DriftMixture {
  const own = loadings.slice(0, MOST_SCOUTED_VARIABLES).flatMap((row) => [[...row], row.map((loading) => -loading)]);
  const distinct = [...directions, ...own].filter((a, i, all) => all.slice(0, i).every((b) => dot(a, b) < 0.98));
  return mixtureOf(
    0.25,
    distinct.flatMap((direction) =>
      SCOUTED_DISTANCES.map((distance) => ({ direction, speed: distance / Math.sqrt(horizon), share: 1 })),
    ),
  );
}

/** A component for each path, at random. */
export function drawComponents(mixture: DriftMixture, count: number, seed: number, stream: number): Int32Array {
  const random = new RandomStream(seed, 2 ** 49 + stream);
  const ends = mixture.slice(1).map((_, j) => sum(mixture.slice(0, j + 1).map(({ share }) => share)));
  return new Int32Array(count).map(() => rankOf(ends, random.uniform()));
}

/** A column for each Brownian motion. `speedOf` replaces a component's own speed. */
export function driftsOf(
  mixture: DriftMixture,
  components: Int32Array,
  speedOf: (path: number) => number = (path) => mixture[components[path]].speed,
): Float64Array[] {
  return (mixture.at(1)?.direction ?? []).map((_, k) =>
    new Float64Array(components.length).map((__, path) =>
      components[path] === 0 ? 0 : speedOf(path) * mixture[components[path]].direction[k],
    ),
  );
}

/** Each component's share times its density against the model's law, exp(θ·W − |θ|²t/2). */
export function densitiesOf(mixture: DriftMixture, { motions }: Snapshot, path: number, time: number): number[] {
  return mixture.map(({ direction, speed, share }) => {
    let along = 0;
    for (let k = 0; k < direction.length; k++) along += direction[k] * motions[k][path];
    return share * Math.exp(Math.min(700, speed * (along - (speed * time) / 2)));
  });
}

/** Where a quantity that is never negative gets its mean from, by one step of the cross-entropy method. */
export class DriftSurvey {
  readonly #scouts: DriftMixture;
  readonly #found: number[];
  #squares: number = 0;
  #count: number = 0;
  #paid: number = 0;

  constructor(scouts: DriftMixture) {
    this.#scouts = scouts;
    this.#found = scouts.map(() => 0);
  }

  /** The quantity on one path, whose drift ran until `time`. */
  add(size: number, snapshot: Snapshot, path: number, time: number): void {
    this.#count++;
    if (!(size > 0)) return;
    const densities = densitiesOf(this.#scouts, snapshot, path, time);
    const weight = 1 / sum(densities);
    densities.forEach((density, j) => (this.#found[j] += size * weight * (density * weight)));
    this.#squares += size * weight * size;
    this.#paid += weight;
  }

  /** E[h]²/E[h²] under the model's law: the share of plain paths that in effect carry the mean. NaN if none paid. */
  get effectiveShare(): number {
    const total = sum(this.#found);
    return (total / this.#squares) * (total / this.#count);
  }

  /** Whether its mean comes from few even of the paths on which it is positive. */
  get isHeavyTailed(): boolean {
    return this.effectiveShare < (HEAVY * this.#paid) / this.#count;
  }

  /** The drifts that found it. Shares go as the root of each find, which keeps the weights small at the fringes. */
  get components(): DriftComponent[] {
    const [total, best] = [sum(this.#found), Math.max(...this.#found.slice(1))];
    return this.#scouts.flatMap((scout, j) =>
      j > 0 && this.#found[j] > SMALLEST_FIND * best ? [{ ...scout, share: Math.sqrt(this.#found[j] / total) }] : [],
    );
  }
}
