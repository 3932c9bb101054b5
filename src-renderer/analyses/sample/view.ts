import type { AnalysisView } from "../view.ts";
import SampleOptions from "./SampleOptions.vue";

export const sampleView: AnalysisView = {
  name: "sample",
  title: "Sample",
  description: "Draw from a named or typed law, or from a column, and estimate an expectation.",
  inputs: ["none", "series"],
  options: SampleOptions,
  start: (summary) => ({ analysis: "sample", law: { name: summary ? "data" : "normal" } }),
  isQuick: ({ draws = 1e5 }) => Number(draws) <= 1e6,
};
