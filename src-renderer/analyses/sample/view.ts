import type { AnalysisView } from "../../forms/view.ts";
import SampleOptions from "./SampleOptions.vue";

export const sampleView: AnalysisView = {
  name: "sample",
  options: SampleOptions,
  start: (dataset) => ({ analysis: "sample", law: { name: dataset ? "data" : "normal" } }),
  isQuick: ({ draws = 1e5 }) => Number(draws) <= 1e6,
};
