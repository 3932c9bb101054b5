import { extname } from "node:path";
import { fileURLToPath } from "node:url";
import type { Piscina } from "piscina";
import { DriftlabError, type ErrorInfo } from "../../core/base/errors.ts";

/** An error crosses a thread boundary as a value, which keeps its code and field. */
export type Reply<T> = { readonly value: T } | { readonly error: ErrorInfo };

/** The worker lies beside this module, as source in the checkout and as JavaScript in the build. */
const WORKER: string = new URL(`worker${extname(fileURLToPath(import.meta.url))}`, import.meta.url).href;

/** Room for the largest file. */
const HEAP_MEGABYTES: number = 4096;
/** An import keeps what it makes, so a larger young generation only adds to the peak. */
const YOUNG_MEGABYTES: number = 24;

export async function createPool(
  options: { minThreads: number; maxThreads: number; concurrentTasksPerWorker?: number },
  heapMegabytes: number = HEAP_MEGABYTES,
): Promise<Piscina> {
  const { Piscina } = await import("piscina");
  const pool = new Piscina({
    ...options,
    filename: WORKER,
    atomics: "disabled",
    idleTimeout: 60_000,
    recordTiming: false,
    resourceLimits: { maxOldGenerationSizeMb: heapMegabytes, maxYoungGenerationSizeMb: YOUNG_MEGABYTES },
  });
  // A worker that dies between tasks is replaced; one that dies in a task rejects that task.
  pool.on("error", () => undefined);
  return pool;
}

export async function unwrapReply<T>(reply: Promise<unknown>): Promise<T> {
  const outcome = (await reply.catch((error: unknown) => {
    const { name, code, message } = error as NodeJS.ErrnoException;
    if (name === "AbortError") throw new DriftlabError("cancelled", "The job was cancelled.");
    const cause =
      code === "ERR_WORKER_OUT_OF_MEMORY"
        ? "ran out of memory. Try a smaller file or run"
        : `stopped unexpectedly (${message}). Run it again`;
    throw new DriftlabError("worker-failed", `The job ${cause}. Nothing was stored.`);
  })) as Reply<T>;
  if ("error" in outcome) throw DriftlabError.from(outcome.error);
  return outcome.value;
}
