import type { AnalysisView } from "../../forms/view.ts";
import SampleOptions from "./SampleOptions.vue";

export const sampleView: AnalysisView = {
  name: "sample",
  title: "Sample",
  description: "Draw from a named or typed law, or from a column, and estimate an expectation.",
  guide:
    "The histogram should follow the exact law, and the interval should hold the known mean about 19 times in 20. When methods are compared, the best has the least squared standard error times time. Collocation is approximate: its error chart says how many nodes are enough.",
  inputs: ["none", "series"],
  options: SampleOptions,
  start: (dataset) => ({ analysis: "sample", law: { name: dataset ? "data" : "normal" } }),
  isQuick: ({ draws = 1e5 }) => Number(draws) <= 1e6,
};
