import { calibrateSchema } from "../../engines/calibration/options.ts";
import type { Analysis } from "../../presentation/analysis.ts";
import { calibrateCharts } from "./charts.ts";
import { quantities } from "./quantities.ts";

export const calibrate: Analysis = {
  name: "calibrate",
  title: "Calibrate",
  order: 3,
  summary: "Fit an arbitrage-free local volatility model to every expiry.",
  guide:
    "A good fit runs between bid and ask at each expiry, and has no arbitrage. Step through the smiles, and look at the densities: bumps there are noise in the quotes, which more smoothing removes. Trust the local volatility only where there are quotes.",
  input: "options",
  fitsModel: true,
  options: calibrateSchema,
  example: "spx_quotedata.csv --out surface.json",
  charts: calibrateCharts,
  quantities,
};
