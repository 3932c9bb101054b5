import { analyses } from "../../core/analyses/registry.ts";
import type { Analysis } from "../../core/presentation/analysis.ts";
import type { DatasetRecord } from "../../core/datasets/records.ts";
import { calibrateView } from "./calibrate/view.ts";
import { estimateView } from "./estimate/view.ts";
import { jointView } from "./joint/view.ts";
import { longRunView } from "./long-run/view.ts";
import { sampleView } from "./sample/view.ts";
import { simulateView } from "./simulate/view.ts";
import { skewView } from "./skew/view.ts";
import type { AnalysisView } from "../forms/view.ts";

export type View = AnalysisView & Omit<Analysis, "options" | "charts">;

const layouts: readonly AnalysisView[] = [
  estimateView,
  skewView,
  calibrateView,
  simulateView,
  jointView,
  longRunView,
  sampleView,
];

export const views: readonly View[] = analyses.map((analysis, i) => ({
  ...analysis,
  charts: undefined,
  ...layouts[i],
}));

const KINDS = {
  series: ["series"],
  options: ["options"],
  none: ["none"],
  "optional-series": ["none", "series"],
  "several-series": ["series"],
};

/** The analyses that suit a dataset, or that need none. */
export function viewsFor(dataset?: DatasetRecord, all: readonly DatasetRecord[] = []): View[] {
  return views.filter(
    (view) =>
      KINDS[view.input].includes(dataset?.summary.kind ?? "none") && (!dataset || view.suits?.(dataset, all) !== false),
  );
}
