import type { AnalysisView } from "../view.ts";
import CalibrateCharts from "./CalibrateCharts.vue";
import CalibrateOptions from "./CalibrateOptions.vue";

export const calibrateView: AnalysisView = {
  name: "calibrate",
  title: "Calibrate",
  description: "Fit an arbitrage-free local volatility model to every expiry.",
  inputs: ["options"],
  options: CalibrateOptions,
  charts: CalibrateCharts,
  start: () => ({ analysis: "calibrate" }),
  isQuick: () => true,
};
