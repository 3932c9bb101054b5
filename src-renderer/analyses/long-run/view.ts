import { exampleModel } from "../simulate/models.ts";
import type { AnalysisView } from "../view.ts";
import LongRunOptions from "./LongRunOptions.vue";

export const longRunView: AnalysisView = {
  name: "long-run",
  title: "Long run",
  description: "Find the stationary mean of any function from one long path.",
  inputs: ["none"],
  options: LongRunOptions,
  start: () => ({ analysis: "long-run", model: exampleModel("ou"), function: "x" }),
  isQuick: ({ horizon = 0, step = 0.01 }) => Number(horizon) / Number(step) <= 2e7,
};
