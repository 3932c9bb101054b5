import type { Component } from "vue";
import type { DatasetRecord, Draft } from "../../core/datasets/records.ts";
import type { Summary } from "../../core/datasets/summary.ts";

/** How the page offers and shows one analysis. */
export interface AnalysisView {
  readonly name: string;
  /** Given `summary`, where there is a dataset. */
  readonly options: Component;
  /** Given `result`. Only for charts that the user can steer. */
  readonly charts?: Component;
  /** Whether it is worth offering, beyond the kind of data. `all` are the workspace's datasets. */
  suits?(dataset: DatasetRecord, all: readonly DatasetRecord[]): boolean;
  start(dataset?: DatasetRecord, all?: readonly DatasetRecord[]): Draft;
  /** Whether it reruns by itself as its options change. */
  isQuick(spec: Draft, summary?: Summary): boolean;
}
