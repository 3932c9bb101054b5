// Runs specs for a command: read the data, run on all cores, deliver.
import { runAnalysis } from "../../core/analyses/run.ts";
import { analysisOf } from "../../core/analyses/registry.ts";
import type { Result, Warning } from "../../core/base/result.ts";
import type { Dataset } from "../../core/datasets/dataset.ts";
import { sourcesOf, withSources, type Source } from "../../core/datasets/selection.ts";
import { DriftlabError } from "../../core/base/errors.ts";
import { sha256Of } from "../../data/disk/files.ts";
import { readDataset, type Imported } from "../../data/import/read.ts";
import { Threads } from "../service/threads.ts";
import type { Flags } from "../flags/option-flags.ts";
import { deliver, refuseOverwrite, type OutputFlags } from "./output.ts";
import type { FoundData } from "./spec-file.ts";
import { progressReporter, tell } from "./terminal.ts";

export interface RunFlags extends OutputFlags {
  readonly threads?: number;
}

/** A spec, and the file of each of its sources. */
export interface Request {
  readonly spec: Flags;
  readonly data: readonly FoundData[];
  /** About the flags that gave the spec. */
  readonly warnings?: readonly Warning[];
}

async function readSource(
  source: Source,
  { file, path }: FoundData,
  prefix: string,
): Promise<{ source: Source; dataset: Dataset; warnings: Warning[] }> {
  const sha256 = sha256Of(file.bytes);
  const changed = source.sha256 !== undefined && source.sha256 !== sha256;
  let message = `${file.name} is not the file that this spec was made with: its contents differ, so the numbers may too.`;
  const { dataset, summary } = await readDataset(file, source.read).catch((error: unknown): Promise<Imported> => {
    if (!changed || !(error instanceof DriftlabError)) throw error;
    message += " It did not read in the stored way, so its layout was worked out afresh.";
    return readDataset(file);
  });
  for (const note of summary.notes) tell(`${prefix}Note: ${note}`);
  return {
    source: { ...source, path: source.path ?? path, sha256, read: summary.read },
    dataset,
    warnings: changed ? [{ code: "data-changed", message }] : [],
  };
}

/** `prefix` starts each note, to say whose it is. */
export async function resultOf(
  { spec, data, warnings = [] }: Request,
  threadCount?: number,
  prefix: string = "",
): Promise<Result> {
  analysisOf(spec);
  const read = [];
  for (const [i, found] of data.entries()) read.push(await readSource(sourcesOf(spec)[i], found, prefix));
  const [threads, progress] = [new Threads(threadCount), progressReporter()];
  try {
    const filled = withSources(
      spec,
      read.map(({ source }) => source),
    );
    const result = await runAnalysis(
      filled,
      read.map(({ dataset }) => dataset),
      threads.context(progress.report),
    );
    return { ...result, warnings: [...warnings, ...read.flatMap((each) => each.warnings), ...result.warnings] };
  } finally {
    progress.done();
    await threads.close();
  }
}

export async function analyse(request: Request, flags: RunFlags, otherInputs: readonly string[] = []): Promise<void> {
  const paths = request.data.map(({ path }) => path);
  refuseOverwrite(flags, [...paths, ...otherInputs]);
  await deliver(await resultOf(request, flags.threads), flags, paths);
}
