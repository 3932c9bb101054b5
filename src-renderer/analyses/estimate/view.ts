import type { AnalysisView } from "../view.ts";
import EstimateOptions from "./EstimateOptions.vue";

export const estimateView: AnalysisView = {
  name: "estimate",
  title: "Estimate",
  description: "Fit a diffusion such as OU, CIR or GBM, with standard errors and checks.",
  input: "series",
  options: EstimateOptions,
  start: () => ({ analysis: "estimate" }),
  isQuick: (_, summary) => summary?.kind === "series" && summary.rows <= 200_000,
};
