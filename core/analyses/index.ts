import type { Result } from "../analyses/result.ts";
import { calibrateCharts } from "./calibrate.ts";
import type { Chart } from "./chart.ts";
import { estimateCharts } from "./estimate.ts";
import { jointCharts } from "./joint.ts";
import { longRunCharts } from "./long-run.ts";
import { sampleCharts } from "./sample.ts";
import { simulateCharts } from "./simulate.ts";
import { skewCharts } from "./skew.ts";
import type { Theme } from "./theme.ts";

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
