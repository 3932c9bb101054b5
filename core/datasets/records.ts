// What a workspace holds, as the service and the page see it.
import type { Result } from "../base/result.ts";
import type { ReadOptions } from "./read-options.ts";
import { sourcesOf } from "./selection.ts";
import type { Summary } from "./summary.ts";

/** Options as they stand in a form, which need not be valid. */
export type Draft = Record<string, unknown> & { analysis: string };

interface Item {
  readonly id: number;
  readonly name: string;
  readonly note: string;
}

export interface DatasetRecord extends Item {
  readonly fileName: string;
  readonly sha256: string;
  /** Rises each time the file is refreshed, or read another way. */
  readonly revision: number;
  /** The reading options that the user set. The summary has those and the guesses. */
  readonly asked: ReadOptions;
  readonly summary: Summary;
}

export interface RunRecord {
  readonly id: number;
  readonly spec: Draft;
  readonly datasetRevision: number | null;
}

/** A run as its analysis's history lists it. */
export interface RunSummary extends RunRecord, Pick<Result, "title" | "estimates"> {
  readonly analysisId: number;
  readonly createdAt: string;
  /** The last date of its series, or the valuation date of its quotes. */
  readonly dataDate: string | null;
}

export interface AnalysisRecord extends Item {
  readonly datasetId: number | null;
  readonly spec: Draft;
  readonly lastRun: RunRecord | null;
  readonly runCount: number;
}

/** The datasets that an analysis reads. In a workspace, each of a spec's `others` has a `datasetId` for its file. */
export function datasetIdsOf({ datasetId, spec }: Pick<AnalysisRecord, "datasetId" | "spec">): number[] {
  const [, ...others] = sourcesOf(spec);
  return datasetId === null ? [] : [datasetId, ...others.map((other) => Number(other.datasetId))];
}

/** It changes whenever any of the datasets does. */
export function revisionOf(datasets: readonly (DatasetRecord | undefined)[]): number | null {
  return datasets.length === 0 ? null : datasets.reduce((total, dataset) => total + (dataset?.revision ?? NaN), 0);
}
