import { calibrateView } from "./calibrate/view.ts";
import { estimateView } from "./estimate/view.ts";
import { simulateView } from "./simulate/view.ts";
import { skewView } from "./skew/view.ts";
import type { AnalysisView } from "./view.ts";

export const views: readonly AnalysisView[] = [estimateView, skewView, calibrateView, simulateView];
