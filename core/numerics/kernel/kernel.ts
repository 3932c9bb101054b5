import { normalCdf } from "../math/normal.ts";
import { kernelBytes } from "./compiled.ts";

/** Paths in a column, as in `assembly/layout.ts`. */
export const BLOCK: number = 256;
export const COLUMN_BYTES: number = BLOCK * 8;
const PAGE_BYTES: number = 65536;

interface Constant {
  readonly value: number;
}

/** What `assembly/index.ts` exports. Addresses are in bytes. */
export interface Kernel {
  readonly memory: { readonly buffer: ArrayBuffer; grow(pages: number): number };
  readonly STATE: Constant;
  readonly [code: `Code.${string}`]: Constant;
  firstFreeAddress(): number;
  seedStream(seed: number, stream: number): void;
  fillNormals(target: number): void;
  fillUniforms(target: number): void;
  readonly run: (start: number, end: number) => void;
}

export type HostFunction = (index: number, target: number, a: number, b: number) => void;

let compiled: WebAssembly.Module | undefined;

/** A kernel with its own memory, of which `bytes` are free for the caller. */
export function createKernel(bytes: number, hostFunction: HostFunction = (): void => undefined): Kernel {
  compiled ??= new WebAssembly.Module(kernelBytes);
  const imports = {
    index: { hostFunction },
    "quadratic-exponential": { normalTail: (z: number): number => normalCdf(-z) },
  };
  const kernel = new WebAssembly.Instance(compiled, imports).exports as unknown as Kernel;
  const lacking = kernel.firstFreeAddress() + bytes - kernel.memory.buffer.byteLength;
  if (lacking > 0) kernel.memory.grow(Math.ceil(lacking / PAGE_BYTES));
  return kernel;
}
