import { estimateSchema } from "../../engines/inference/fit/options.ts";
import type { Analysis } from "../../presentation/analysis.ts";
import { estimateCharts } from "./charts.ts";
import { quantities } from "./quantities.ts";

export const estimate: Analysis = {
  name: "estimate",
  title: "Estimate",
  order: 1,
  summary: "Fit OU, CIR, GBM, GARCH and more, or let the data choose, with standard errors and checks.",
  guide:
    "Each parameter has an interval, which holds the truth at the stated rate if the model is right. The checks ask whether it is: each one that fails says what to try. The speed of reversion is always the least certain figure, and runs high in short series, so prefer its corrected value. In the charts, a diffusion's fitted curves should stay inside the kernel's band. Where volatility moves, a persistence near 1 means that today's calm or storm will last, and the forecast and the value at risk start from it.",
  input: "series",
  fitsModel: true,
  options: estimateSchema,
  example: "vix.csv --model cir --dt 1/252 --out fit.json",
  charts: estimateCharts,
  quantities,
};
