import type { AnalysisView } from "../../forms/view.ts";
import CalibrateCharts from "./CalibrateCharts.vue";
import CalibrateOptions from "./CalibrateOptions.vue";

export const calibrateView: AnalysisView = {
  name: "calibrate",
  title: "Calibrate",
  description: "Fit an arbitrage-free local volatility model to every expiry.",
  guide:
    "A good fit runs between bid and ask at each expiry, and has no arbitrage. Step through the smiles, and look at the densities: bumps there are noise in the quotes, which more smoothing removes. Trust the local volatility only where there are quotes.",
  inputs: ["options"],
  options: CalibrateOptions,
  charts: CalibrateCharts,
  start: () => ({ analysis: "calibrate" }),
  isQuick: () => true,
};
