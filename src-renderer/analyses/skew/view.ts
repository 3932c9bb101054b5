import type { AnalysisView } from "../view.ts";
import SkewCharts from "./SkewCharts.vue";
import SkewOptions from "./SkewOptions.vue";

export const skewView: AnalysisView = {
  name: "skew",
  title: "Skew",
  description: "Look for a level that the series treats as a partial barrier, and test it.",
  inputs: ["series"],
  options: SkewOptions,
  charts: SkewCharts,
  start: () => ({ analysis: "skew" }),
  isQuick: ({ replicates = 199 }, summary) => summary?.kind === "series" && summary.rows * Number(replicates) <= 5e6,
};
