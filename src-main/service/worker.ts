// What worker threads do: whole jobs for the service, and single blocks for a job.
import type { MessagePort } from "node:worker_threads";
import { move, transferableSymbol, valueSymbol } from "piscina";
import type { Progress, Task } from "../../core/base/context.ts";
import { loadTasks, runAnalysis } from "../../core/analyses/run.ts";
import type { Dataset } from "../../core/datasets/dataset.ts";
import type { ReadOptions } from "../../core/datasets/read-options.ts";
import { sketchOf } from "../../core/datasets/sketch.ts";
import type { Preview } from "../../core/datasets/summary.ts";
import { describeError } from "../../core/base/errors.ts";
import { sha256Of } from "../../data/disk/files.ts";
import type { DataFile } from "../../data/import/read.ts";
import { encodeDataset } from "../../data/workspace/encoding.ts";
import type { ReadFile } from "../../data/workspace/workspace.ts";
import type { Reply } from "./pool.ts";
import { Threads, type BlockRequest } from "./threads.ts";
import { throttled } from "./throttle.ts";

interface FileRequest {
  readonly file: DataFile;
  readonly asked: ReadOptions;
}

/** Each job's request and answer. An analysis answers with its result as JSON text. */
export interface Jobs {
  preview: [FileRequest, Preview];
  read: [FileRequest, ReadFile];
  analysis: [{ readonly spec: unknown; readonly datasets: readonly Dataset[] }, string];
}

export interface JobMessage<Name extends keyof Jobs> {
  readonly request: Jobs[Name][0];
  readonly port: MessagePort;
}

const PROGRESS_INTERVAL: number = 80;
const threads: Threads = new Threads();
const tasks: ReadonlyMap<string, Task<never, unknown>> = await loadTasks();

async function replying<T>(work: () => T | Promise<T>): Promise<Reply<T>> {
  try {
    return { value: await work() };
  } catch (error) {
    return { error: describeError(error) };
  }
}

function reporter(port: MessagePort): (progress: Progress) => void {
  return throttled(PROGRESS_INTERVAL, (progress) => port.postMessage(progress));
}

export function preview({ request: { file, asked }, port }: JobMessage<"preview">): Promise<Reply<Preview>> {
  return replying(async () => {
    const { previewFile } = await import("../../data/import/preview.ts");
    return previewFile(file, asked, (fraction, message) => port.postMessage({ fraction, message }));
  });
}

/** The dataset's arrays are handed over rather than copied. */
export async function read({ request: { file, asked }, port }: JobMessage<"read">): Promise<unknown> {
  const reply = await replying(async (): Promise<ReadFile> => {
    const { readDataset } = await import("../../data/import/read.ts");
    const imported = await readDataset(file, asked, (fraction, message) => port.postMessage({ fraction, message }));
    return { ...imported, asked, sketch: sketchOf(imported.dataset), sha256: sha256Of(file.bytes) };
  });
  const buffers =
    "value" in reply ? [...new Set(encodeDataset(reply.value.dataset).arrays.map(({ buffer }) => buffer))] : [];
  return move({ [transferableSymbol]: buffers, [valueSymbol]: reply });
}

export function analysis({ request: { spec, datasets }, port }: JobMessage<"analysis">): Promise<Reply<string>> {
  return replying(async () => JSON.stringify(await runAnalysis(spec, datasets, threads.context(reporter(port)))));
}

let prepared: { batch: number; run: (block: number) => unknown } | undefined;

export function block({ batch, task, input, block: index }: BlockRequest): Promise<Reply<unknown>> {
  return replying(() => {
    const found = tasks.get(task);
    if (!found) throw new RangeError(`no analysis lists the task ${task}`);
    if (prepared?.batch !== batch) prepared = { batch, run: found.prepare(input as never) };
    return prepared.run(index);
  });
}

/** Answers once the thread has loaded. */
export function ping(): boolean {
  return true;
}

export default ping;
