import { within, type Context } from "../../base/context.ts";
import { refuse } from "../../base/errors.ts";
import { failuresOf, warningsFrom } from "../../base/result.ts";
import { countOf, formatNumber, formatPercent } from "../../base/text.ts";
import { inferClock } from "../../datasets/clock.ts";
import type { Series } from "../../datasets/dataset.ts";
import { selectObservations, type Observations } from "../../datasets/observations.ts";
import { lacksMemory, NO_MEMORY } from "../../datasets/memory.ts";
import { pathOf } from "../../datasets/path.ts";
import { seriesConventions, timeTable } from "../../datasets/series-tables.ts";
import { coarseGridOf } from "../../datasets/tick.ts";
import { timeLabel, whenOf } from "../../datasets/time.ts";
import { candidateTask } from "../../engines/inference/candidates.ts";
import { seasonalMeanWarnings } from "../../engines/inference/checks/cycles.ts";
import { leverageWarnings } from "../../engines/inference/checks/leverage.ts";
import { scheduleWarnings } from "../../engines/inference/checks/scheduled.ts";
import { calendarWarnings } from "../../engines/inference/checks/calendar.ts";
import { closureWarnings } from "../../engines/inference/forecast/doubts.ts";
import { doubleLogWarnings, isInLogs } from "../../engines/inference/logarithms.ts";
import { cycleWarnings } from "../../engines/inference/seasons.ts";
import type { Fit } from "../../engines/inference/fit/fit.ts";
import { methodTitles } from "../../engines/inference/fit/options.ts";
import { baseOf, noiseOf } from "../../engines/inference/fit/problem.ts";
import { fewestObservations, fitSpec } from "../../engines/inference/fit-spec.ts";
import type { Outcome, Runner } from "../../presentation/analysis.ts";
import { asBacktest, type BacktestSpec } from "./definition.ts";
import { evaluate, FEWEST_SCORED } from "./evaluate.ts";
import { forecastChecks, forecastVerdict, forecastWarnings } from "./findings.ts";
import { forecastMethod, forecastsOf, forecastTask } from "./forecasts.ts";
import { refitEnds, refitTask, stretchesOf } from "./refits.ts";
import { DECAY, rivalLogDensities } from "./rival.ts";
import { breachTable, fitTable, forecastTable, MOST_ROWS } from "./tables.ts";

/** The observations, on a clock that the holdout has no say in, and the number of steps that the first fit sees. */
function split(spec: BacktestSpec, series: Series): { observations: Observations; seen: number } {
  const fewest = fewestObservations(spec);
  const all = selectObservations(series, spec.data, fewest + FEWEST_SCORED);
  const { values, times, timeKind, label } = all;
  const held = Math.ceil(spec.holdout * values.length - 1e-9);
  const rows = values.length - held;
  const share = `Holding out ${formatPercent(spec.holdout)} of ${countOf(values.length, "observation")} leaves`;
  if (rows < fewest)
    refuse(
      "holdout",
      `${share} ${rows} to fit, and at least ${fewest} are needed. Hold out less.`,
      "too-few-observations",
    );
  if (held < FEWEST_SCORED)
    refuse(
      "holdout",
      `${share} ${held} to forecast, and at least ${FEWEST_SCORED} are needed. Hold out more.`,
      "too-few-observations",
    );
  if (values.subarray(0, rows).every((value) => value === values[0]))
    refuse(
      "holdout",
      `${label} is constant before the holdout, so there is nothing to fit. Hold out less, or start later.`,
      "constant-series",
    );
  const clock = spec.data.dt === undefined ? inferClock(times, timeKind, rows) : all.clock;
  return { observations: { ...all, clock }, seen: rows - 1 };
}

function conventionsOf(
  fit: Fit,
  { times, timeKind }: Observations,
  spec: BacktestSpec,
  isChosen: boolean,
): Record<string, string> {
  const { model, method, path } = fit;
  const [seen, grid] = [path.steps.length, coarseGridOf(path.values)];
  const [held, law] = [times.length - 1 - seen, forecastMethod(method)];
  const refits =
    spec.refit && spec.refit < held
      ? `It is refitted every ${countOf(spec.refit, "step")}, on all the steps so far.`
      : "It is not refitted.";
  return {
    model: `${model.title}, ${isChosen ? "chosen and " : ""}fitted on the first ${countOf(seen, "step")}. ${refits}`,
    holdout: `${countOf(held, "step")}, ending from ${timeLabel(times[seen + 1], timeKind)} to ${timeLabel(times[times.length - 1], timeKind)}. Each is forecast from the steps before it.`,
    likelihood: `${methodTitles[method]}.${law === method ? "" : ` The forecasts use the ${methodTitles[law]} law, since the expansion is no density far in the tails.`}`,
    scale: isInLogs(fit) ? "Logarithms, for the model and its rival." : "Levels, for the model and its rival.",
    rival: `A random walk with normal moves and RiskMetrics volatility: a moving average of the squared moves, with decay ${DECAY}.`,
    uncertainty: "Standard errors allow for autocorrelation, by the slowest cosines of the scores.",
    ...(grid && {
      ties: `Values lie on a grid of ${formatNumber(grid.tick)}${grid.isLogged ? " before the logarithm" : ""}. Each transform is drawn at random from its tick's probability, so a value within half a tick of the value at risk may count either way.`,
    }),
    ...(held > MOST_ROWS && {
      tables: `Thinned to about ${formatNumber(MOST_ROWS)} rows, keeping extremes and breaches. The tests use every step.`,
    }),
    units: "Scores are natural logarithms of a density in the series' own units.",
  };
}

export async function run(spec: BacktestSpec, series: Series, context: Context): Promise<Outcome<BacktestSpec>> {
  const { observations, seen } = split(spec, series);
  const { times, timeKind, values, clock } = observations;
  const [path, past] = [pathOf(values, clock.steps), pathOf(values.slice(0, seen + 1), clock.steps.slice(0, seen))];
  const ends = refitEnds(seen, path.steps.length, spec.refit);
  const fitted = 0.8 / (1 + ends.length / 20);
  const { fit, selection } = await fitSpec(spec, past, observations, context, fitted);
  const stretches = await stretchesOf(fit, path, ends, within(context, fitted, 0.8));
  const forecasts = await forecastsOf(fit, path, stretches, spec, within(context, 0.8, 1));
  const rival = rivalLogDensities(path, seen, isInLogs(fit));
  const evaluation = evaluate(forecasts, rival, spec);
  const { score, lead, uniformity } = evaluation;
  const when = (step: number): string => whenOf(times[seen + step + 1], timeKind);
  const checks = forecastChecks(evaluation, spec, selection !== undefined, when);
  const doubts = [
    ...forecastWarnings(evaluation, forecasts, stretches, spec.varLevel, when),
    ...closureWarnings(evaluation.residuals, times.subarray(seen)),
    ...calendarWarnings(evaluation.residuals, times.subarray(seen), timeKind),
    ...seasonalMeanWarnings(evaluation.residuals, times, values, timeKind),
    ...scheduleWarnings(evaluation.residuals, times, timeKind),
    ...leverageWarnings(fit, evaluation.residuals),
    ...cycleWarnings(fit, observations),
    ...doubleLogWarnings(fit, spec.data.log),
    ...warningsFrom({
      "no-memory": lacksMemory(past.values) && `A random walk is no fair rival here. ${NO_MEMORY}`,
      "expansion-fails":
        !fit.likelihood.isTrusted(fit.values) &&
        'The Hermite expansion is unreliable on some of the fitted steps, so the fit may be off. Use "shoji-ozaki".',
    }),
  ];
  const { model } = fit;
  return {
    spec: {
      ...asBacktest(spec),
      ...(!selection && {
        model: typeof spec.model === "string" ? baseOf(model).name : spec.model,
        ...noiseOf(model),
        method: fit.method,
      }),
      data: { ...spec.data, column: observations.column },
    },
    title: `${model.title} backtest on ${observations.label}`,
    equation: model.equation(),
    verdict: forecastVerdict(evaluation, checks, doubts, selection?.chosen.title),
    estimates: {
      expectedLogScore: { ...score.estimate, meaning: "Mean log density of the next level" },
      lead: { ...lead.estimate, meaning: "The model's log score less the rival's" },
    },
    statistics: {
      logScore: score.estimate.value,
      rivalLogScore: score.estimate.value - lead.estimate.value,
      stepsFitted: seen,
      stepsScored: evaluation.scored,
      ...(evaluation.scored < forecasts.length && { stepsNotScored: forecasts.length - evaluation.scored }),
      refits: ends.length,
      uniformityPValue: uniformity.pValue,
      dieboldMarianoPValue: lead.pValue,
    },
    conventions: {
      ...seriesConventions(observations),
      ...conventionsOf(fit, observations, spec, selection !== undefined),
    },
    warnings: [...observations.warnings, ...doubts, ...failuresOf(checks)],
    checks: checks.map(({ name, title, passed, pValue, message }) => ({ name, title, passed, pValue, message })),
    tables: {
      forecasts: forecastTable(observations, forecasts, rival, spec.varLevel),
      breaches: breachTable(evaluation, spec),
      transforms: uniformity.bins,
      fits: fitTable(observations, model, stretches),
      series: timeTable(times, values, timeKind),
    },
  };
}

export const tasks: Runner["tasks"] = [candidateTask, refitTask, forecastTask];
