import { MessageChannel, type StructuredSerializeOptions } from "node:worker_threads";
import type { Piscina } from "piscina";
import type { Progress } from "../../core/base/context.ts";
import type { JobKey } from "./contract.ts";
import { createPool, unwrapReply } from "./pool.ts";
import type { JobMessage, Jobs } from "./worker.ts";

/** More jobs than this wait their turn. */
const JOBS_AT_ONCE: number = 4;

/** Runs each job in a worker thread. Cancelling ends that thread, and with it any helpers that it started. */
export class JobRunner {
  readonly #pool: Promise<Piscina>;
  readonly #running: Map<JobKey, AbortController> = new Map();
  readonly #onProgress: (job: JobKey, progress: Progress) => void;

  constructor(onProgress: (job: JobKey, progress: Progress) => void, heapMegabytes?: number) {
    this.#pool = createPool({ minThreads: 1, maxThreads: JOBS_AT_ONCE }, heapMegabytes);
    this.#onProgress = onProgress;
  }

  /** Replaces any job that has the same key. */
  async run<Name extends keyof Jobs>(key: JobKey, name: Name, request: Jobs[Name][0]): Promise<Jobs[Name][1]> {
    this.cancel(key);
    const controller = new AbortController();
    this.#running.set(key, controller);
    const { port1: listener, port2: port } = new MessageChannel();
    listener.on(
      "message",
      (progress: Progress) => this.#running.get(key) === controller && this.#onProgress(key, progress),
    );
    const message: JobMessage<Name> = { request, port };
    // Piscina takes this type from the last overload of `postMessage`, which in Node 26's types is not the list.
    const transferList = [port] as StructuredSerializeOptions;
    try {
      return await unwrapReply<Jobs[Name][1]>(
        this.#pool.then((pool) => pool.run(message, { name, transferList, signal: controller.signal })),
      );
    } finally {
      listener.close();
      if (this.#running.get(key) === controller) this.#running.delete(key);
    }
  }

  isRunning(key: JobKey): boolean {
    return this.#running.has(key);
  }

  cancel(key: JobKey): void {
    this.#running.get(key)?.abort();
    this.#running.delete(key);
  }

  cancelAll(): void {
    for (const key of this.#running.keys()) this.cancel(key);
  }

  async close(): Promise<void> {
    this.cancelAll();
    await (await this.#pool).destroy();
  }
}
