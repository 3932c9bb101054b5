// Every analysis as the page offers it. A folder of its name may hold a view.ts.
import { analyses } from "../../core/analyses/registry.ts";
import type { DatasetRecord } from "../../core/datasets/records.ts";
import type { Analysis } from "../../core/presentation/analysis.ts";
import { formOf, type AnalysisForm } from "../forms/analysis-form.ts";
import type { View } from "../forms/view.ts";

export type Offer = Analysis & AnalysisForm;

const found: Partial<Record<string, View>> = import.meta.glob<View>("./*/view.ts", { eager: true });

export const offers: readonly Offer[] = analyses.map((analysis) => ({
  ...analysis,
  ...formOf(analysis, found[`./${analysis.name}/view.ts`]),
}));

/** The analyses that suit a dataset, or that need none. */
export function offersFor(dataset?: DatasetRecord, all: readonly DatasetRecord[] = []): Offer[] {
  return offers.filter((offer) => offer.suits(dataset, all));
}
