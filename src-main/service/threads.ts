// Spreads an analysis's blocks over threads. Which thread runs a block never changes its result.
import { availableParallelism } from "node:os";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Piscina } from "piscina";
import type { Context, Progress, Task } from "../../core/base/context.ts";
import { createPool, unwrapReply } from "./pool.ts";

export interface BlockRequest {
  /** Blocks with one batch number share their input, and so their set-up. */
  readonly batch: number;
  readonly task: string;
  readonly input: unknown;
  readonly block: number;
}

/** Work that ends within this many milliseconds is not worth starting threads for. */
const SOLO_TIME: number = 30;
/** Blocks queued at each helper, so that it stays busy while this thread is deep in a block of its own. */
const QUEUED: number = 3;
const LOOKAHEAD_PER_THREAD: number = 8;

/** The calling thread and `count − 1` helpers, which start when they are first needed. */
export class Threads {
  readonly #helpers: number;
  #starting?: Promise<Piscina>;
  #ready?: Piscina;
  #batches: number = 0;

  constructor(count: number = availableParallelism()) {
    this.#helpers = count - 1;
  }

  context(progress: (progress: Progress) => void): Context {
    return { progress, map: (task, input, count) => this.#map(task, input, count) };
  }

  async close(): Promise<void> {
    await (await this.#starting)?.destroy();
  }

  #start(): void {
    const options = { minThreads: this.#helpers, maxThreads: this.#helpers, concurrentTasksPerWorker: QUEUED };
    this.#starting ??= createPool(options).then((pool) => {
      // If no helper ever answers, this thread does all the work.
      pool.run(null, { name: "ping" }).then(
        () => (this.#ready = pool),
        () => undefined,
      );
      return pool;
    });
  }

  async *#map<Input, Output>(task: Task<Input, Output>, input: Input, count: number): AsyncIterable<Output> {
    const runHere = task.prepare(input);
    const [batch, started] = [this.#batches++, performance.now()];
    const finished = new Map<number, () => Output>();
    const underway = new Set<Promise<unknown>>();
    let next = 0;
    const delegate = (pool: Piscina, block: number): void => {
      const request: BlockRequest = { batch, task: task.name, input, block };
      const job = unwrapReply<Output>(pool.run(request, { name: "block" }))
        // A block that fails in a helper is run again here, where it either works or throws in its turn.
        .then(
          (output) => finished.set(block, () => output),
          () => finished.set(block, () => runHere(block)),
        )
        .finally(() => underway.delete(job));
      underway.add(job);
    };
    for (let wanted = 0; wanted < count;) {
      const output = finished.get(wanted);
      if (output) {
        finished.delete(wanted++);
        yield output();
        continue;
      }
      if (this.#helpers > 0 && performance.now() - started > SOLO_TIME) this.#start();
      const limit = Math.min(count, wanted + LOOKAHEAD_PER_THREAD * (this.#helpers + 1));
      const own = next < limit ? next++ : undefined;
      // Near the end, queues are kept short so that the threads finish together.
      while (this.#ready && next < limit && underway.size < Math.min(QUEUED * this.#helpers, count - next))
        delegate(this.#ready, next++);
      if (own === undefined) {
        await Promise.race(underway);
        continue;
      }
      const result = runHere(own);
      finished.set(own, () => result);
      await nextTurn();
    }
  }
}
