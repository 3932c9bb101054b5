import type { Series } from "../datasets/dataset.ts";
import { selectObservations } from "../datasets/observations.ts";
import { signFlipTask, testNoSkew } from "../skew/bootstrap.ts";
import { fitSkew, type SkewFit } from "../skew/estimators.ts";
import { crossings, skewPathOf } from "../skew/path.ts";
import type { SkewPath } from "../skew/process.ts";
import { searchGrid } from "../skew/scan.ts";
import { skewSchema, type SkewSpec } from "../skew/spec.ts";
import { countOf, formatNumber, formatPercent } from "../text.ts";
import type { Analysis, Outcome } from "./analysis.ts";
import type { Context } from "./context.ts";
import { bareEstimate, normalEstimate, type Estimate, type Verdict, type Warning } from "./result.ts";
import { seriesConventions, timeTable } from "./series-tables.ts";

const FEWEST_OBSERVATIONS: number = 50;
const FEW_CROSSINGS: number = 30;

function verdictOf({ alpha, threshold }: SkewFit, pValue: number, level: number): Verdict {
  const p = `p = ${formatNumber(pValue, 2)}`;
  if (pValue > 1 - level + 1e-12) {
    const text = `No evidence of a threshold (${p}). Series with no skew often look this skewed, so treat these estimates as noise.`;
    return { tone: "neutral", text };
  }
  const text = `The level ${formatNumber(threshold.value)} acts as a partial barrier (${p}): from there the series leaves upwards ${formatPercent(alpha.value)} of the time.`;
  return { tone: "good", text };
}

function warningsOf({ tick, stride }: SkewPath, crossed: number): Warning[] {
  const warnings: Warning[] = [];
  if (crossed < FEW_CROSSINGS) {
    const message = `The series crosses the threshold only ${countOf(crossed, "time")}, and α is learnt there alone. Use a longer or more frequent series.`;
    warnings.push({ code: "few-crossings", message });
  }
  if (tick > stride / 4) {
    const message = `Values move in ticks of ${formatNumber(tick)}, against a typical step of ${formatNumber(stride, 3)}. Rounding this coarse distorts α; resample to longer steps.`;
    warnings.push({ code: "coarse-ticks", message });
  }
  return warnings;
}

/** The delta method on the mean squared move, which holds for fat tails too. */
function sigmaEstimate({ values, variances }: SkewPath, sigma: number, spec: SkewSpec): Estimate {
  if (spec.sigma !== undefined) return bareEstimate(sigma, "given");
  let [spread, total] = [0, 0];
  variances.forEach((variance, i) => {
    spread += ((values[i + 1] - values[i]) ** 2 - variance) ** 2;
    total += variance;
  });
  return normalEstimate(sigma, (sigma * Math.sqrt(spread)) / (2 * total), spec.level, "quadratic-variation");
}

async function run(spec: SkewSpec, series: Series, context: Context): Promise<Outcome<SkewSpec>> {
  const observations = selectObservations(series, spec.data, FEWEST_OBSERVATIONS);
  const path = skewPathOf(observations, spec);
  context.progress({ fraction: 0, message: "Searching for the threshold" });
  const fit = fitSkew(path, spec);
  const grid =
    spec.threshold === undefined ? searchGrid(path) : { first: spec.threshold, spacing: path.stride, count: 1 };
  const test = await testNoSkew({ path, grid, replicates: spec.replicates, seed: spec.seed }, context);
  const crossed = crossings(path.values, fit.threshold.value);
  return {
    spec: { ...spec, data: { ...spec.data, column: observations.column } },
    title: `Skew process fit of ${observations.label}`,
    equation: String.raw`dX_t = \sigma\,dW_t + (2\alpha - 1)\,dL^{\gamma}_t + dL^{a}_t - dL^{b}_t`,
    verdict: verdictOf(fit, test.pValue, spec.level),
    estimates: {
      alpha: { ...fit.alpha, meaning: "Chance of leaving the threshold upwards" },
      threshold: { ...fit.threshold, meaning: "Threshold" },
      sigma: { ...sigmaEstimate(path, path.sigma, spec), meaning: "Volatility, per √year" },
    },
    statistics: {
      pValue: test.pValue,
      score: test.observed,
      observations: path.values.length,
      crossings: crossed,
      lower: path.lower,
      upper: path.upper,
    },
    conventions: {
      ...seriesConventions(observations),
      alpha:
        "The chance of going ε above the threshold before ε below; 0.5 is no skew. Its interval takes the threshold as known.",
      test: `The greatest score over the thresholds searched, against ${formatNumber(spec.replicates)} series with the signs of their moves flipped at random.`,
    },
    warnings: [...observations.warnings, ...warningsOf(path, crossed)],
    tables: {
      series: timeTable(observations.times, path.values, observations.timeKind),
      ...fit.tables,
      bootstrap: test.replicated.map((score) => ({ score })),
    },
  };
}

export const skew: Analysis<SkewSpec, "series"> = {
  name: "skew",
  input: "series",
  schema: skewSchema,
  tasks: [signFlipTask],
  run,
};
