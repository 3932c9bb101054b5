import type { Series } from "../../datasets/dataset.ts";
import { selectObservations, type Observations } from "../../datasets/observations.ts";
import { timeLabel } from "../../datasets/time.ts";
import { sum } from "../../numerics/math/statistics.ts";
import { signFlipTask, testThreshold } from "./bootstrap.ts";
import { skewConventions, skewEquation, skewToSimulate, withMeanings } from "./describe.ts";
import {
  byContrast,
  byLikelihood,
  byOccupation,
  checkMethod,
  estimateSkew,
  thesisApplies,
  type SkewEstimate,
} from "./estimators.ts";
import { fitLikelihood } from "./likelihood.ts";
import { fitContrast } from "./occupation.ts";
import { sideChance } from "../../models/skew/process.ts";
import { runningEstimates, runningTask, type RunningEstimate } from "./running.ts";
import { crossings, skewSeriesOf } from "./series.ts";
import type { SkewSpec } from "./definition.ts";
import { occupationTable, profileTable, upwardTable } from "./tables.ts";
import { otherLevelWarnings, tempered, skewVerdict, warningsOf } from "./verdict.ts";
import type { Outcome, Runner } from "../../presentation/analysis.ts";
import type { Context } from "../../base/context.ts";
import { withoutEmpty, type Row } from "../../base/result.ts";
import { seriesConventions, timeTable } from "../../datasets/series-tables.ts";

const FEWEST_OBSERVATIONS: number = 50;

function estimatorRow({ method, alpha, threshold }: SkewEstimate): Row {
  return {
    ...{ method, alpha: alpha.value, stdError: alpha.stdError, alphaLow: alpha.low, alphaHigh: alpha.high },
    ...{ threshold: threshold.value, thresholdLow: threshold.low, thresholdHigh: threshold.high },
  };
}

function runningTable(points: readonly RunningEstimate[], { times, timeKind }: Observations, spec: SkewSpec): Row[] {
  return (["alpha", "threshold"] as const).slice(0, spec.threshold === undefined ? 2 : 1).flatMap((parameter) =>
    points.map(({ count, [parameter]: { value, low, high } }) => ({
      parameter,
      time: timeLabel(times[count], timeKind),
      value,
      low,
      high,
    })),
  );
}

export async function run(spec: SkewSpec, dataset: Series, context: Context): Promise<Outcome<SkewSpec>> {
  const observations = selectObservations(dataset, spec.data, FEWEST_OBSERVATIONS);
  const series = skewSeriesOf(observations, spec);
  checkMethod(series, spec);
  context.progress({ fraction: 0, message: "Searching for the threshold" });
  const fit = fitLikelihood(series, spec);
  const { sides } = fit.model;
  const likely = byLikelihood(series, fit, spec.level);
  const contrast = thesisApplies(series, spec) ? fitContrast(series, sides, spec.level) : undefined;
  const occupation = thesisApplies(series, spec)
    ? byOccupation(series, likely.threshold, sides, spec.level)
    : undefined;
  const own = spec.method === "likelihood" ? likely : estimateSkew(series, spec, sides);
  const tests = await testThreshold({ series, model: fit.model, spec }, context);
  const pValues = { skew: tests.skew.pValue, volatility: tests.volatility.pValue };
  const chosen = tempered(own, pValues, spec);
  const model = { ...fit.model, alpha: chosen.alpha.value, threshold: chosen.threshold.value };
  const running = spec.explore
    ? [...(await runningEstimates(series, spec, sides, context)), { ...own, count: series.steps.length }]
    : [];
  const crossed = crossings(series.values, model.threshold);
  const estimates = withMeanings({ alpha: chosen.alpha, threshold: chosen.threshold, ...fit.others });
  return {
    spec: { ...spec, data: { ...spec.data, column: observations.column } },
    title: `Skew process fit of ${observations.label}`,
    equation: skewEquation(series, spec),
    verdict: skewVerdict(chosen, pValues, spec),
    estimates,
    ...(spec.method === "likelihood" && { covariance: fit.covariance }),
    statistics: {
      pValue: tests.skew.pValue,
      score: tests.skew.observed,
      volatilityPValue: tests.volatility.pValue,
      volatilityScore: tests.volatility.observed,
      logLikelihood: fit.logLikelihood(),
      observations: series.values.length,
      crossings: crossed,
      lower: series.lower,
      upper: series.upper,
      ...(spec.volatility === "two-sided" && { sideChance: sideChance(model.alpha, sides) }),
      ...(occupation && { occupationVariance: sum(series.steps) * (occupation.alpha.stdError ?? NaN) ** 2 }),
    },
    conventions: { ...seriesConventions(observations), ...skewConventions(series, spec) },
    warnings: [
      ...observations.warnings,
      ...warningsOf(series, chosen, crossed, spec),
      ...otherLevelWarnings(series, fit.model, tests.skew, spec),
    ],
    tables: withoutEmpty({
      series: timeTable(observations.times, series.values, observations.timeKind),
      estimators: occupation ? [likely, occupation, ...(contrast ? [byContrast(contrast)] : [])].map(estimatorRow) : [],
      thresholdSet: chosen.set.map(([from, to]) => ({ from, to })),
      profile: profileTable(series, fit.profile),
      contrast: contrast?.table ?? [],
      histogram: occupationTable(series, model),
      upwardMoves: upwardTable(series, model, spec.level),
      running: runningTable(running, observations, spec),
      bootstrap: tests.skew.replicated.map((score, i) => ({ score, volatilityScore: tests.volatility.replicated[i] })),
    }),
    model: skewToSimulate(series, estimates, spec),
  };
}

export const tasks: Runner["tasks"] = [signFlipTask, runningTask];
