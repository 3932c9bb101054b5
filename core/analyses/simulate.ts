import { answerOf, estimateFrom, type Answer } from "../simulation/answer.ts";
import { valueBackward, withBackwardDates } from "../simulation/backward/backward.ts";
import { dualGapTask, lowerBoundTask } from "../simulation/backward/bounds.ts";
import { driverTask } from "../simulation/backward/driver.ts";
import { OUTPUT, pathsTask } from "../simulation/blocks.ts";
import { biasWarnings, driftWarnings, pathWarnings, percentWarnings } from "../simulation/checks.ts";
import { closedFormOf } from "../simulation/closed-forms.ts";
import { describeScheme, modelTitle, simulationLatex } from "../simulation/describe.ts";
import { histogramOf, quantilesOf } from "../simulation/distribution.ts";
import { recordFan } from "../simulation/fan.ts";
import { estimateGreeks, greeksIn } from "../simulation/greeks/greeks.ts";
import { greekTask } from "../simulation/greeks/task.ts";
import { martingaleDrift } from "../simulation/martingale.ts";
import { planOf, type Plan } from "../simulation/plan.ts";
import { compareMethods, entropyDelta } from "../simulation/reduction/reduce.ts";
import { reducedTask } from "../simulation/reduction/run.ts";
import { runPaths } from "../simulation/run.ts";
import { simulateSchema, type SimulateSpec } from "../simulation/spec.ts";
import { isRiskNeutral } from "../simulation/system.ts";
import { countOf, formatNumber, formatPercent, listOf } from "../text.ts";
import type { Analysis, Outcome } from "./analysis.ts";
import type { Context } from "./context.ts";
import { failuresOf, type Estimate, type Row } from "./result.ts";
import { meanVerdict } from "./verdict.ts";

const DEFAULT_PATHS: number = 100_000;
const DEFAULT_MOST_PATHS: number = 100_000_000;

async function checkBias(plan: Plan, paths: number, context: Context): Promise<Estimate | undefined> {
  const { spec } = plan.main;
  if (!spec.biasCheck) return undefined;
  const meaning = "Bias from the step size";
  if (plan.unbiased) return { value: 0, stdError: 0, low: 0, high: 0, method: "exact", meaning };
  const { moments } = await runPaths(
    plan,
    { spec: { ...spec, substeps: plan.substeps }, paths, purpose: "bias" },
    context,
  );
  return { ...estimateFrom(moments[0], spec.level), method: "half-step", meaning };
}

function sweepTable({ swept }: Plan, { estimates }: Answer): Row[] {
  return swept.map((variant, i) => {
    const { value, stdError, low, high } = estimates[i + 1];
    return { parameter: variant.value, value, stdError, low, high, closedForm: closedFormOf(variant)?.value ?? null };
  });
}

async function run(given: SimulateSpec, _: undefined, context: Context): Promise<Outcome<SimulateSpec>> {
  const spec = withBackwardDates(given);
  const plan = planOf(spec);
  const { main, substeps } = plan;
  const greeks = greeksIn(spec);
  const { keptPaths, ...recorded } = recordFan(plan);
  const paths = spec.paths ?? (spec.targetError === undefined ? DEFAULT_PATHS : DEFAULT_MOST_PATHS);
  // Before a backward method these paths give only a control, which must not be shown as the estimate so far.
  const preliminary: Context = {
    map: context.map.bind(context),
    progress: () => context.progress({ fraction: 0, message: "Valuing the payoff at the horizon" }),
  };
  const answer = await answerOf(plan, paths, (spec.exercise ?? spec.driver) ? preliminary : context);
  const { tally, recipe } = answer;
  const bias = await checkBias(plan, answer.paths, context);
  // A target error may have stopped the price after few paths, and the Greeks have no variance reduction.
  const { estimates: slopes, checks: greekChecks } = await estimateGreeks(
    plan,
    greeks,
    Math.max(answer.paths, Math.min(paths, DEFAULT_PATHS)),
    context,
  );
  const backward = await valueBackward(plan, answer.estimates[0], paths, context);
  const isPrice = isRiskNeutral(main.system, spec);
  const meaning = spec.driver ? "Value" : isPrice ? "Price" : "Discounted expectation";
  const price = { ...(backward?.estimates.price ?? answer.estimates[0]), meaning };
  const closed = backward ? undefined : closedFormOf(main);
  const { calibration } = main.system;
  const drift =
    calibration?.dynamics === "kernel" ? martingaleDrift({ ...spec, paths: DEFAULT_PATHS }, spec.level) : undefined;
  const checks = [...(answer.checks ?? []), ...greekChecks, ...(backward?.checks ?? [])];
  const warnings = [
    ...failuresOf(checks),
    ...percentWarnings(main),
    ...driftWarnings(main, drift?.rms),
    ...pathWarnings(main, tally, { ...answer, stdError: price.stdError ?? 0 }),
    ...biasWarnings(price, bias, closed),
  ];
  const ascending = (backward?.payoffs ?? tally.payoffs).sort();
  const assets = listOf(main.system.variables.filter(({ asset }) => asset).map(({ name }) => name));
  return {
    spec: { ...spec, substeps, paths, keptPaths },
    title: `Simulation under ${modelTitle(main)}`,
    equation: simulationLatex(main),
    verdict: meanVerdict(price, closed?.value ?? NaN, warnings, spec.level),
    estimates: { ...backward?.estimates, price, ...slopes, ...(bias && { bias }) },
    statistics: {
      paths: backward?.paths ?? answer.paths,
      ...(recipe &&
        !backward && { entropyDelta: entropyDelta(plan, recipe, price.value), varianceRatio: answer.varianceRatio }),
      explodedPaths: tally.paths - tally.moments[OUTPUT.estimate].count,
      closedForm: closed?.value ?? null,
      ...(drift && { martingaleDrift: drift.rms }),
    },
    conventions: {
      measure: isPrice
        ? `Risk-neutral: the drift of ${assets} is the rate less the yield.`
        : "The model's own drift, which is not risk-neutral.",
      discounting: `Continuous, at ${formatPercent(spec.rate, 6)} over ${countOf(spec.horizon, "year")}.`,
      ...(spec.driver && { discounting: "By the driver. The histogram shows the payoff at the spec's own rate." }),
      ...(calibration && {
        measure: "Risk-neutral, with the calibrated forwards.",
        discounting: "By the calibrated discount curve.",
      }),
      scheme: describeScheme(plan),
      ...(backward
        ? { [spec.driver ? "driver" : "exercise"]: backward.description }
        : { varianceReduction: answer.description }),
      ...(greeks.length > 0 && {
        greeks: `${listOf(
          Object.entries(slopes).map(([name, { method }]) => `${name} by ${method}`),
          "and",
          40,
        )}, on plain paths.`,
      }),
      distribution: `The histogram and quantiles are of the discounted payoff on ${formatNumber(ascending.length)} plain paths. The fan and the kept paths are drawn apart from them.`,
      ...(closed && { closedForm: `From ${closed.source}.` }),
    },
    warnings,
    checks,
    tables: {
      ...(spec.sweep && { sweep: sweepTable(plan, answer) }),
      ...(spec.compareMethods && (await compareMethods(plan, context))),
      quantiles: quantilesOf(ascending, spec.level),
      convergence: answer.convergence,
      histogram: histogramOf(ascending),
      ...(drift && { drift: drift.rows }),
      ...recorded,
      ...backward?.tables,
    },
  };
}

export const simulate: Analysis<SimulateSpec, "none"> = {
  name: "simulate",
  input: "none",
  schema: simulateSchema,
  tasks: [pathsTask, greekTask, reducedTask, lowerBoundTask, dualGapTask, driverTask],
  run,
};
