import type { AnalysisView } from "../../forms/view.ts";
import EstimateCharts from "./EstimateCharts.vue";
import EstimateOptions from "./EstimateOptions.vue";

/** Observations, times the fits that the options call for, that finish in a few seconds. */
const QUICK_WORK: number = 1e6;

export const estimateView: AnalysisView = {
  name: "estimate",
  options: EstimateOptions,
  charts: EstimateCharts,
  start: () => ({ analysis: "estimate" }),
  isQuick({ explore, compare, interval, correction, replicates = 399 }, summary): boolean {
    const bootstrap = [interval, correction].includes("bootstrap") ? Number(replicates) : 0;
    const fits = (explore === false ? 2 : 5) + (compare ? 25 : 0) + (interval === "profile" ? 25 : 0) + bootstrap;
    return summary?.kind === "series" && summary.rows * fits <= QUICK_WORK;
  },
};
