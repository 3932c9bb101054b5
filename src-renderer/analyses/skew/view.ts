import type { AnalysisView } from "../../forms/view.ts";
import SkewCharts from "./SkewCharts.vue";
import SkewOptions from "./SkewOptions.vue";

export const skewView: AnalysisView = {
  name: "skew",
  title: "Skew",
  description: "Look for a level that the series treats as a partial barrier, and test it.",
  guide:
    "Start with the verdict, since the best threshold in pure noise still looks like one. The p-value allows for that search. If there is a threshold, α is the chance of leaving it upwards, and 0.5 means no skew. A sharp peak in the profile means that its place is well known.",
  inputs: ["series"],
  options: SkewOptions,
  charts: SkewCharts,
  start: () => ({ analysis: "skew" }),
  isQuick: ({ replicates = 199 }, summary) => summary?.kind === "series" && summary.rows * Number(replicates) <= 5e6,
};
