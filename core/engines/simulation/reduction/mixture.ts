// A mixture of shifted normal laws, and its density against the plain law.
import { BLOCK } from "../../../numerics/kernel/kernel.ts";
import { dot } from "../../../numerics/math/linear-algebra.ts";
import { rankOf } from "../../../numerics/math/statistics.ts";

export interface ShiftComponent {
  readonly shift: readonly number[];
  /** The chance that a path takes this shift. The shares of a mixture sum to 1. */
  readonly share: number;
}

export type Mixture = readonly ShiftComponent[];

/** Columns hold one number for each path of a block. */
export function emptyColumns(count: number): Float64Array[] {
  return Array.from({ length: count }, () => new Float64Array(BLOCK));
}

export function addMultiple(target: Float64Array, factor: number, source: Float64Array): void {
  for (let lane = 0; lane < BLOCK; lane++) target[lane] += factor * source[lane];
}

/** q(z)/φ(z) = Σ share·exp(shift·z − |shift|²/2). A path's weight is its inverse, whichever shift the path took. */
export class MixtureDensity {
  readonly mixture: Mixture;
  /** Each component's term of the sum, for the paths last weighed. */
  readonly terms: readonly Float64Array[];
  readonly #factors: number;
  readonly #ends: readonly number[];
  /** Summed by parts, shift·z needs the Brownian path only where the shift changes, which is at few times. */
  readonly #changes: readonly (readonly (readonly [dimension: number, fall: number])[])[];
  readonly #offsets: readonly number[];
  readonly #path: readonly Float64Array[];
  readonly #total: Float64Array = new Float64Array(BLOCK);

  constructor(mixture: Mixture, factors: number) {
    let end = 0;
    this.mixture = mixture;
    this.terms = emptyColumns(mixture.length);
    this.#factors = factors;
    this.#ends = mixture.slice(0, -1).map(({ share }) => (end += share));
    this.#changes = mixture.map(({ shift }) =>
      shift.map((x, d) => [d, x - (shift.at(d + factors) ?? 0)] as const).filter(([, fall]) => fall !== 0),
    );
    this.#offsets = mixture.map(({ shift, share }) => Math.log(share) - dot(shift, shift) / 2);
    this.#path = emptyColumns(mixture[0].shift.length);
  }

  /** Each path's uniform picks its component. */
  move(normals: readonly Float64Array[], uniforms: Float64Array): void {
    const shifts = Array.from(uniforms, (uniform) => this.mixture[rankOf(this.#ends, uniform)].shift);
    normals.forEach((normal, d) => {
      for (let lane = 0; lane < BLOCK; lane++) normal[lane] += shifts[lane][d];
    });
  }

  /** Divides the weights by the density. */
  weigh(normals: readonly Float64Array[], weights: Float64Array): void {
    const [path, total] = [this.#path, this.#total.fill(0)];
    normals.forEach((normal, d) => {
      path[d].set(normal);
      if (d >= this.#factors) addMultiple(path[d], 1, path[d - this.#factors]);
    });
    this.terms.forEach((term, k) => {
      term.fill(this.#offsets[k]);
      for (const [d, fall] of this.#changes[k]) addMultiple(term, fall, path[d]);
      for (let lane = 0; lane < BLOCK; lane++) total[lane] += term[lane] = Math.exp(term[lane]);
    });
    for (let lane = 0; lane < BLOCK; lane++) weights[lane] /= total[lane];
  }
}
