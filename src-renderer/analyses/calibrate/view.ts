import type { AnalysisView } from "../../forms/view.ts";
import CalibrateCharts from "./CalibrateCharts.vue";
import CalibrateOptions from "./CalibrateOptions.vue";

export const calibrateView: AnalysisView = {
  name: "calibrate",
  options: CalibrateOptions,
  charts: CalibrateCharts,
  start: () => ({ analysis: "calibrate" }),
  isQuick: () => true,
};
