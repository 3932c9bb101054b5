import { DriftlabError } from "../base/errors.ts";
import type { Result } from "../base/result.ts";
import { didYouMean, listOf, quoted } from "../base/text.ts";
import type { Analysis } from "../presentation/analysis.ts";
import type { Chart } from "../presentation/charts/chart.ts";
import type { Theme } from "../presentation/charts/theme.ts";
import { Labels } from "../presentation/text/quantities.ts";
import * as index from "./index.ts";

export const analyses: readonly Analysis[] = Object.values(index).sort((a, b) => a.order - b.order);

export function analysisOf(spec: unknown): Analysis {
  const name = typeof spec === "object" && spec !== null && "analysis" in spec ? spec.analysis : undefined;
  const found = analyses.find((analysis) => analysis.name === name);
  if (found) return found;
  const names = analyses.map((analysis) => analysis.name);
  const cause =
    typeof name === "string"
      ? `There is no analysis ${quoted(name)}.${didYouMean(name, names)}`
      : "The spec names no analysis.";
  throw new DriftlabError("bad-option", `${cause} Set "analysis" to ${listOf(names, "or")}.`, { field: "analysis" });
}

export function labelsOf(result: Result): Labels {
  return new Labels(result, analyses.find(({ name }) => name === result.analysis)?.quantities);
}

export function chartsOf(result: Result, theme: Theme): Chart[] {
  return analyses.find(({ name }) => name === result.analysis)?.charts(result, theme) ?? [];
}
