import type { DatasetRecord } from "../../core/datasets/records.ts";
import { calibrateView } from "./calibrate/view.ts";
import { estimateView } from "./estimate/view.ts";
import { jointView } from "./joint/view.ts";
import { longRunView } from "./long-run/view.ts";
import { sampleView } from "./sample/view.ts";
import { simulateView } from "./simulate/view.ts";
import { skewView } from "./skew/view.ts";
import type { AnalysisView } from "../forms/view.ts";

export const views: readonly AnalysisView[] = [
  estimateView,
  skewView,
  calibrateView,
  simulateView,
  jointView,
  longRunView,
  sampleView,
];

/** The analyses that suit a dataset, or that need none. */
export function viewsFor(dataset?: DatasetRecord, all: readonly DatasetRecord[] = []): AnalysisView[] {
  return views.filter(
    (view) =>
      view.inputs.includes(dataset?.summary.kind ?? "none") && (!dataset || view.suits?.(dataset, all) !== false),
  );
}
