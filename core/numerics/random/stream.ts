import { BLOCK, COLUMN_BYTES, createKernel, type Kernel } from "../kernel/kernel.ts";
import type { Draws } from "./draws.ts";

const STATE_BYTES: number = 160;
let shared: Kernel | undefined;

/** Draws one at a time from the kernel's generator. Streams with different numbers are independent. */
export class RandomStream implements Draws {
  readonly #kernel: Kernel = (shared ??= createKernel(COLUMN_BYTES));
  readonly #liveState: Uint8Array = new Uint8Array(this.#kernel.memory.buffer, this.#kernel.STATE.value, STATE_BYTES);
  readonly #state: Uint8Array;
  readonly #normals: Float64Array = new Float64Array(BLOCK);
  readonly #uniforms: Float64Array = new Float64Array(BLOCK);
  #normalsUsed: number = BLOCK;
  #uniformsUsed: number = BLOCK;

  constructor(seed: number, stream: number = 0) {
    this.#kernel.seedStream(seed, stream);
    this.#state = this.#liveState.slice();
  }

  normal(): number {
    if (this.#normalsUsed === BLOCK) {
      this.#refill(this.#normals, "fillNormals");
      this.#normalsUsed = 0;
    }
    return this.#normals[this.#normalsUsed++];
  }

  uniform(): number {
    if (this.#uniformsUsed === BLOCK) {
      this.#refill(this.#uniforms, "fillUniforms");
      this.#uniformsUsed = 0;
    }
    return this.#uniforms[this.#uniformsUsed++];
  }

  #refill(buffer: Float64Array, fill: "fillNormals" | "fillUniforms"): void {
    const address = this.#kernel.firstFreeAddress();
    this.#liveState.set(this.#state);
    this.#kernel[fill](address);
    this.#state.set(this.#liveState);
    buffer.set(new Float64Array(this.#kernel.memory.buffer, address, BLOCK));
  }
}
