import { RandomStream } from "../core/numerics/random/stream.ts";
import type { Side } from "./oracles/truth.ts";

/** A number as a user would type it. */
export function rounded(value: number, digits: number = 4): number {
  return Number(value.toPrecision(digits));
}

/** The random choices of one case. Numbers have four digits, so that a spec is easy to read. */
export class Draw {
  readonly #stream: RandomStream;

  constructor(seed: number, index: number) {
    this.#stream = new RandomStream(seed, index);
  }

  chance(probability: number): boolean {
    return this.#stream.uniform() < probability;
  }

  side(): Side {
    return this.chance(0.5) ? 1 : -1;
  }

  between(low: number, high: number): number {
    return rounded(low + (high - low) * this.#stream.uniform());
  }

  /** Uniform in the logarithm. */
  scale(low: number, high: number): number {
    return rounded(low * (high / low) ** this.#stream.uniform());
  }

  /** Both ends are included. */
  whole(low: number, high: number): number {
    return low + Math.floor((high - low + 1) * this.#stream.uniform());
  }

  pick<T>(items: readonly T[]): T {
    return items[this.whole(0, items.length - 1)];
  }

  weighted<T extends { readonly weight: number }>(items: readonly T[]): T {
    let left = this.#stream.uniform() * items.reduce((total, { weight }) => total + weight, 0);
    return items.find(({ weight }) => (left -= weight) < 0) ?? items[0];
  }
}
