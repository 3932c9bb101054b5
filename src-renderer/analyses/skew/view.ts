import type { AnalysisView } from "../../forms/view.ts";
import SkewCharts from "./SkewCharts.vue";
import SkewOptions from "./SkewOptions.vue";

export const skewView: AnalysisView = {
  name: "skew",
  options: SkewOptions,
  charts: SkewCharts,
  start: () => ({ analysis: "skew" }),
  isQuick: ({ replicates = 199 }, summary) => summary?.kind === "series" && summary.rows * Number(replicates) <= 5e6,
};
