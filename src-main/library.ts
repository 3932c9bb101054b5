// The library entry. It loads no SQLite and starts no thread.
import { runAnalysis as run } from "../core/analyses/run.ts";
import { inlineContext, type Progress } from "../core/base/context.ts";
import type { Result } from "../core/base/result.ts";
import { completeKernel } from "../core/models/surface/kernels.ts";
import { calibratedModelSchema } from "../core/models/surface/spec.ts";
import { Surface } from "../core/models/surface/surface.ts";
import type { Dataset } from "../core/datasets/dataset.ts";
import { validate } from "../core/base/validate.ts";

export type { Progress } from "../core/base/context.ts";
export type { Estimate, Result, Warning } from "../core/base/result.ts";
export type { Dataset, OptionChain, Series } from "../core/datasets/dataset.ts";
export type { ReadOptions } from "../core/datasets/read-options.ts";
export type { Summary } from "../core/datasets/summary.ts";
export { DriftlabError } from "../core/base/errors.ts";
export { version } from "../core/base/version.ts";
export { readDataset } from "../data/import/read.ts";

export interface RunOptions {
  readonly onProgress?: (progress: Progress) => void;
  /** Checked whenever progress is reported. */
  readonly signal?: AbortSignal;
}

/** Runs any analysis on the calling thread. A simulation needs no dataset, and a joint analysis may take several. */
export function runAnalysis(
  spec: unknown,
  dataset?: Dataset | readonly Dataset[],
  { onProgress, signal }: RunOptions = {},
): Promise<Result> {
  const progress = (report: Progress): void => {
    onProgress?.(report);
    signal?.throwIfAborted();
  };
  return run(spec, dataset, { ...inlineContext, progress });
}

/** Functions of a time in years and a strike. */
export type VolatilitySurface = Pick<
  Surface,
  "forward" | "discount" | "level" | "price" | "impliedVolatility" | "density" | "localVolatility"
>;

/** The model of a calibration's result. */
export function surfaceOf(result: Pick<Result, "model">): VolatilitySurface {
  const { surface, kernel } = validate(calibratedModelSchema, result.model, ["model"]);
  return new Surface(surface, completeKernel(kernel, "model.kernel"));
}
