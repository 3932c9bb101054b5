import { exampleModel } from "../../forms/models.ts";
import type { AnalysisView } from "../../forms/view.ts";
import LongRunOptions from "./LongRunOptions.vue";

export const longRunView: AnalysisView = {
  name: "long-run",
  title: "Long run",
  description: "Find the stationary mean of any function from one long path.",
  guide:
    "The average along one path tends to the stationary mean. Its interval is sound once the asymptotic variance has settled, and leaves out the bias of the step. With one variable the dashed lines are exact, by quadrature, and the interval should hold them about 19 times in 20.",
  inputs: ["none"],
  options: LongRunOptions,
  start: () => ({ analysis: "long-run", model: exampleModel("ou"), function: "x" }),
  isQuick: ({ horizon = 0, step = 0.01 }) => Number(horizon) / Number(step) <= 2e7,
};
