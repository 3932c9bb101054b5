import { within, type Context } from "../../base/context.ts";
import { unusedWarnings, type Unused } from "../../base/unused.ts";
import { withoutEmpty, type Warning } from "../../base/result.ts";
import { typical } from "../../datasets/clock.ts";
import type { Series } from "../../datasets/dataset.ts";
import { selectObservations } from "../../datasets/observations.ts";
import { pathOf } from "../../datasets/path.ts";
import { seriesConventions, surroundingsTable, timeTable } from "../../datasets/series-tables.ts";
import { examine } from "../../engines/inference/examine.ts";
import { fellerWarnings } from "../../engines/inference/diffusion/derived.ts";
import { seasonalMeanWarnings } from "../../engines/inference/checks/cycles.ts";
import { leverageWarnings } from "../../engines/inference/checks/leverage.ts";
import { scheduleWarnings } from "../../engines/inference/checks/scheduled.ts";
import { calendarWarnings } from "../../engines/inference/checks/calendar.ts";
import { smoothingWarnings } from "../../engines/inference/checks/residuals.ts";
import { wanderWarnings } from "../../engines/inference/checks/wander.ts";
import { halfLifeOf, periodsOf } from "../../engines/inference/diffusion/time-scales.ts";
import { fitVerdict } from "../../engines/inference/checks/verdict.ts";
import { candidateTask, criteriaOf } from "../../engines/inference/candidates.ts";
import { fewestObservations, fitSpec, modelIn } from "../../engines/inference/fit-spec.ts";
import type { Fit } from "../../engines/inference/fit/fit.ts";
import { closureWarnings, recentWarnings } from "../../engines/inference/forecast/doubts.ts";
import { modelToSimulate } from "../../engines/inference/handover.ts";
import { baseOf, noiseOf, requireOptions } from "../../engines/inference/fit/problem.ts";
import { rollingTask } from "../../engines/inference/rolling.ts";
import {
  correctionTitles,
  errorTitles,
  estimateSchema,
  intervalTitles,
  methodTitles,
  type EstimateSpec,
} from "../../engines/inference/fit/options.ts";
import { isAutonomous, structureOf } from "../../engines/inference/diffusion/structure.ts";
import { doubleLogWarnings } from "../../engines/inference/logarithms.ts";
import { cycleWarnings } from "../../engines/inference/seasons.ts";
import { bootstrapTask } from "../../engines/inference/diffusion/bootstrap.ts";
import { assess } from "../../engines/inference/estimates.ts";
import { reportedFits, type ReportedFits } from "../../engines/inference/reported.ts";
import type { Correction } from "../../engines/inference/diffusion/correction.ts";
import { selectionConvention, selectionSentence } from "../../engines/inference/selection-text.ts";
import { driftView } from "../../engines/inference/volatility/drift-view.ts";
import { isVolatilityFit } from "../../engines/inference/volatility/fitter.ts";
import type { Outcome, Runner } from "../../presentation/analysis.ts";
import { compareModels, rankingTable } from "./compare.ts";
import { explore, unexplored } from "./explore.ts";
import { volatilityFindings } from "./volatility.ts";

/** The share of the progress bar that a fit takes, and that a choice among many takes. */
const [FITTED, CHOSEN]: readonly number[] = [0.1, 0.7];

function methodWarnings({ model, fitter, method, likelihood, values }: Fit, spec: EstimateSpec): Warning[] {
  if (!likelihood.isTrusted(values)) {
    const message =
      'Some steps are too long, or too near a boundary, for the Hermite expansion, so this fit may be off. Use "shoji-ozaki".';
    return [{ code: "expansion-fails", message }];
  }
  const [best] = fitter.methodsFor(model);
  const message = `The likelihood "${best}" fails on this series, so "${method}" stands in. It is less accurate over long steps and near a boundary.`;
  return spec.method === undefined && method !== best ? [{ code: "rougher-likelihood", message }] : [];
}

function levelWarnings(fit: Fit, residuals: Float64Array, forecastsByChoice: boolean): Warning[] {
  const drift = driftView(fit);
  if (!drift) return [];
  const hasTrend = structureOf(drift.model).drift.dependsOnTime && periodsOf(drift).length === 0;
  const halfLife = (halfLifeOf(drift) ?? Infinity) / typical(fit.path.steps);
  return wanderWarnings(residuals, halfLife, { hasTrend, isTrendChosen: hasTrend && forecastsByChoice });
}

function intervalsOf({ plain, isRobust }: ReportedFits, { interval }: EstimateSpec): string {
  if (interval !== "auto") return intervalTitles[interval];
  if (!driftView(plain)) return intervalTitles.wald;
  return `Test inversion for the speed, ${isRobust ? "the cosine interval and its error for the volatility, " : ""}else Wald`;
}

function conventionsOf(fits: ReportedFits, correction: Correction, spec: EstimateSpec): Record<string, string> {
  const [{ method }, drift] = [fits.plain, driftView(fits.plain)];
  const isTimed = drift && !isAutonomous(structureOf(drift.model));
  return {
    likelihood: `${methodTitles[method]}, given the first observation.`,
    uncertainty: `${errorTitles[fits.errors]} standard errors. Intervals: ${intervalsOf(fits, spec)}. Bias correction: ${correctionTitles[correction]}.`,
    units: `The series' own units, with time in years.${isTimed ? " The model's t is 0 at the first observation." : ""}`,
  };
}

function unusedIn(spec: EstimateSpec): Unused {
  const { explore, forecast, interval, correction } = spec;
  const remedy = !explore && "It applies to the forecast, kernel and windows, which are turned off.";
  const isBootstrapped = [interval, correction].includes("bootstrap");
  return {
    bandwidth: spec.bandwidth !== undefined && remedy,
    window: spec.window !== undefined && remedy,
    "forecast.horizon": forecast.horizon !== undefined && remedy,
    replicates:
      spec.replicates !== estimateSchema.shape.replicates.def.defaultValue &&
      !isBootstrapped &&
      'Choose "bootstrap" for the intervals or the bias correction.',
  };
}

export async function run(spec: EstimateSpec, series: Series, whole: Context): Promise<Outcome<EstimateSpec>> {
  const observations = selectObservations(series, spec.data, fewestObservations(spec));
  const { times, timeKind, values, clock } = observations;
  const path = pathOf(values, clock.steps);
  const share = modelIn(spec) ? FITTED : CHOSEN;
  const { fit: plain, selection } = await fitSpec(spec, path, observations, whole, share);
  const context = within(whole, share, 1);
  const { model } = plain;
  requireOptions(spec, model);
  context.progress({ fraction: 0, message: "Measuring the uncertainty" });
  const { fits, ...grid } = reportedFits(plain, spec);
  const fit = fits.reported;
  const uncertainty = await assess(fits, spec, context);
  const { estimates, correction } = uncertainty;
  const examined = examine(fits, observations);
  const explored = spec.explore ? await explore(fit, observations, spec, context) : unexplored;
  const compared = spec.compare ? await compareModels(plain, context, selection) : undefined;
  const ofVolatility = isVolatilityFit(fit) ? volatilityFindings(fit, fits.scores, observations, spec) : undefined;
  const checks = [...examined.checks, ...explored.checks];
  const doubts = [
    ...doubleLogWarnings(fit, spec.data.log),
    ...methodWarnings(fit, spec),
    ...cycleWarnings(fit, observations, selection),
    ...grid.warnings,
    ...uncertainty.warnings,
    ...(ofVolatility?.warnings ?? []),
    ...fellerWarnings(estimates.fellerRatio),
    ...explored.warnings,
    ...closureWarnings(examined.residuals, times),
    ...calendarWarnings(examined.residuals, times, timeKind),
    ...seasonalMeanWarnings(examined.residuals, times, values, timeKind),
    ...smoothingWarnings(examined.residuals),
    ...scheduleWarnings(examined.residuals, times, timeKind),
    ...leverageWarnings(fit, examined.residuals),
    ...levelWarnings(fit, examined.residuals, selection !== undefined && explored.tables.forecast !== undefined),
    ...(explored.tables.forecast ? recentWarnings(examined.residuals) : []),
  ];
  const tables = {
    series: timeTable(times, values, timeKind),
    ...ofVolatility?.tables,
    ...examined.tables,
    ...uncertainty.tables,
    ...explored.tables,
    ...(compared?.tables ?? (selection && { comparison: rankingTable(selection.entries, selection.chosen) })),
    surroundings: surroundingsTable(series, spec.data),
  };
  const verdict = fitVerdict(checks, doubts);
  return {
    spec: {
      ...spec,
      ...(!selection && {
        model: typeof spec.model === "string" ? baseOf(model).name : spec.model,
        ...noiseOf(model),
        method: fit.method,
        correction,
      }),
      errors: fits.errors,
      data: { ...spec.data, column: observations.column },
    },
    title: `${model.title} fit of ${observations.label}`,
    equation: model.equation(),
    verdict: {
      tone: compared?.isSound === false ? "caution" : verdict.tone,
      text: [selection && selectionSentence(selection, spec.data.log), verdict.text, compared?.sentence]
        .filter(Boolean)
        .join(" "),
    },
    estimates,
    covariance: { names: model.parameters.map(({ name }) => name), matrix: uncertainty.covariance },
    statistics: {
      logLikelihood: fit.logLikelihood,
      observations: values.length,
      years: fit.scales.years,
      ...criteriaOf(fit.coordinates.free.length, fit.logLikelihood, clock.steps.length),
      ...examined.statistics,
    },
    conventions: {
      ...seriesConventions(observations),
      ...conventionsOf(fits, correction, spec),
      ...(selection && { choice: selectionConvention(path.steps.length) }),
      ...grid.conventions,
      ...ofVolatility?.conventions,
      ...explored.conventions,
    },
    warnings: [
      ...observations.warnings,
      ...doubts,
      ...unusedWarnings(estimateSchema, unusedIn(spec)),
      ...checks.filter(({ passed }) => !passed).map(({ code, message }) => ({ code, message })),
    ],
    checks: checks.map(({ name, title, passed, pValue, message }) => ({ name, title, passed, pValue, message })),
    tables: withoutEmpty(tables),
    model: modelToSimulate(fit, spec.data.log),
  };
}

export const tasks: Runner["tasks"] = [bootstrapTask, rollingTask, candidateTask];
