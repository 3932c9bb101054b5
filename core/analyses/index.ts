import type { Result } from "../base/result.ts";
import { calibrateCharts } from "./calibrate/charts.ts";
import type { Chart } from "../presentation/charts/chart.ts";
import { estimateCharts } from "./estimate/charts.ts";
import { jointCharts } from "./joint/charts.ts";
import { longRunCharts } from "./long-run/charts.ts";
import { sampleCharts } from "./sample/charts.ts";
import { simulateCharts } from "./simulate/charts.ts";
import { skewCharts } from "./skew/charts.ts";
import type { Theme } from "../presentation/charts/theme.ts";

const BY_ANALYSIS: ReadonlyMap<string, (result: Result, theme: Theme) => Chart[]> = new Map([
  ["estimate", estimateCharts],
  ["skew", skewCharts],
  ["calibrate", calibrateCharts],
  ["simulate", simulateCharts],
  ["joint", jointCharts],
  ["long-run", longRunCharts],
  ["sample", sampleCharts],
]);

export function chartsOf(result: Result, theme: Theme): Chart[] {
  return BY_ANALYSIS.get(result.analysis)?.(result, theme) ?? [];
}
