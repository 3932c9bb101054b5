// Runs one spec for a command: read the data, run on all cores, deliver.
import { analysisOf, runAnalysis } from "../../core/analyses/registry.ts";
import type { Result, Warning } from "../../core/analyses/result.ts";
import type { Dataset } from "../../core/datasets/dataset.ts";
import type { Source } from "../../core/datasets/selection.ts";
import { DriftlabError } from "../../core/errors.ts";
import { sha256Of } from "../../data/files.ts";
import { readDataset, type Imported } from "../../data/import/read.ts";
import { Threads } from "../service/threads.ts";
import type { Flags } from "./flags.ts";
import { deliver, refuseOverwrite, type OutputFlags } from "./output.ts";
import type { FoundData } from "./spec-file.ts";
import { progressReporter, tell } from "./terminal.ts";

export interface RunFlags extends OutputFlags {
  readonly threads?: number;
}

interface Prepared {
  readonly spec: Flags;
  readonly dataset?: Dataset;
  readonly warnings: readonly Warning[];
}

async function withData(spec: Flags, { file, path }: FoundData): Promise<Prepared> {
  const source = (spec.data ?? {}) as Source;
  const sha256 = sha256Of(file.bytes);
  const changed = source.sha256 !== undefined && source.sha256 !== sha256;
  let message = `${file.name} is not the file that this spec was made with: its contents differ, so the numbers may too.`;
  const { dataset, summary } = await readDataset(file, source.read).catch((error: unknown): Promise<Imported> => {
    if (!changed || !(error instanceof DriftlabError)) throw error;
    message += " It did not read in the stored way, so its layout was worked out afresh.";
    return readDataset(file);
  });
  for (const note of summary.notes) tell(`Note: ${note}`);
  const data = { ...source, path: source.path ?? path, sha256, read: summary.read };
  return { spec: { ...spec, data }, dataset, warnings: changed ? [{ code: "data-changed", message }] : [] };
}

export async function analyse(
  spec: Flags,
  data: FoundData | undefined,
  flags: RunFlags,
  otherInputs: readonly string[] = [],
): Promise<void> {
  analysisOf(spec);
  refuseOverwrite(flags, data?.path === undefined ? otherInputs : [data.path, ...otherInputs]);
  const prepared: Prepared = data ? await withData(spec, data) : { spec, warnings: [] };
  const [threads, progress] = [new Threads(flags.threads), progressReporter()];
  let result: Result;
  try {
    result = await runAnalysis(prepared.spec, prepared.dataset, threads.context(progress.report));
  } finally {
    progress.done();
    await threads.close();
  }
  await deliver({ ...result, warnings: [...prepared.warnings, ...result.warnings] }, flags, data?.path);
}
