import { exampleModel } from "../../forms/models.ts";
import type { AnalysisView } from "../../forms/view.ts";
import LongRunOptions from "./LongRunOptions.vue";

export const longRunView: AnalysisView = {
  name: "long-run",
  options: LongRunOptions,
  start: () => ({ analysis: "long-run", model: exampleModel("ou"), function: "x" }),
  isQuick: ({ horizon = 0, step = 0.01 }) => Number(horizon) / Number(step) <= 2e7,
};
