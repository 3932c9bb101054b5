import { simulateSchema } from "../../engines/simulation/options/spec.ts";
import { checkModelFlags } from "../../engines/simulation/options/unused.ts";
import type { Analysis } from "../../presentation/analysis.ts";
import { simulateCharts } from "./charts.ts";
import { quantities } from "./quantities.ts";

export const simulate: Analysis = {
  name: "simulate",
  title: "Simulate",
  order: 4,
  summary: "Value any payoff under any model by Monte Carlo.",
  guide:
    "The standard error measures the noise of the paths, and halves when they are multiplied by four. A pilot measures the bias of the time step and shortens the step until that is under the error; a bias that remains widens the interval. The checks list what else was tested. No interval covers an error in the model. The result is a price only if the drift is risk-neutral. The fan and the histogram are of the original law, whatever reduced the variance.",
  input: "none",
  options: simulateSchema,
  example: '--model gbm --x0 100 --set mu=0.05 --set sigma=0.2 --rate 0.05 --payoff "max(x - 100, 0)"',
  fromFlags: checkModelFlags,
  charts: simulateCharts,
  quantities,
};
