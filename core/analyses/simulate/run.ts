import { answerOf, type Answer } from "../../engines/simulation/reduction/answer.ts";
import { valueBackward, withBackwardDates } from "../../engines/simulation/backward/backward.ts";
import { dualGapTask, lowerBoundTask } from "../../engines/simulation/backward/bounds.ts";
import { recursionWarnings } from "../../engines/simulation/checks/recursions.ts";
import { loggedWarnings } from "../../engines/simulation/options/logged.ts";
import { driverTask } from "../../engines/simulation/backward/driver.ts";
import { ladderTask } from "../../engines/simulation/bias/ladder.ts";
import { checkMultilevel, multilevelAnswer } from "../../engines/simulation/bias/multilevel.ts";
import { settleSteps } from "../../engines/simulation/bias/refine.ts";
import {
  biasCheck,
  biasEstimate,
  noiseTarget,
  sizeOf,
  sweepBiasChecks,
  widened,
} from "../../engines/simulation/bias/report.ts";
import { OUTPUT, pathsTask } from "../../engines/simulation/run/blocks.ts";
import { branchChecks, branchTask } from "../../engines/simulation/checks/branches.ts";
import { closedFormChecks, pathWarnings } from "../../engines/simulation/checks/checks.ts";
import { closedFormOf } from "../../engines/simulation/run/closed-forms.ts";
import { describeDynamics, describeScheme, simulationLatex } from "../../engines/simulation/run/describe.ts";
import { histogramOf, quantilesOf } from "../../engines/simulation/run/distribution.ts";
import { recordFan } from "../../engines/simulation/run/fan.ts";
import { forwardChecks } from "../../engines/simulation/run/forwards.ts";
import { estimateGreeks, greeksIn } from "../../engines/simulation/greeks/greeks.ts";
import { greekTask } from "../../engines/simulation/greeks/task.ts";
import { martingaleDrift } from "../../engines/simulation/run/martingale.ts";
import { stretchWarnings } from "../../engines/simulation/run/periods.ts";
import { planOf, type Plan } from "../../engines/simulation/run/plan.ts";
import { compareMethods, entropyDelta } from "../../engines/simulation/reduction/reduce.ts";
import { reducedTask } from "../../engines/simulation/reduction/run.ts";
import { isRiskNeutral } from "../../engines/simulation/run/risk-neutral.ts";
import {
  DEFAULT_MOST_PATHS,
  DEFAULT_PATHS,
  simulateSchema,
  type SimulateSpec,
} from "../../engines/simulation/options/spec.ts";
import { checkPayoffParameters, hasModelRisk, unusedInSimulation } from "../../engines/simulation/options/unused.ts";
import { pathCallsIn } from "../../engines/simulation/contracts/contract.ts";
import { underEachDynamics } from "../../engines/simulation/model-risk.ts";
import { unusedWarnings } from "../../base/unused.ts";
import { withTailsExplained } from "../../engines/simulation/checks/tails.ts";
import { trapChecks } from "../../engines/simulation/checks/traps.ts";
import { unitWarnings } from "../../engines/simulation/checks/units.ts";
import { countOf, formatNumber, formatPercent, listOf } from "../../base/text.ts";
import type { Outcome, Runner } from "../../presentation/analysis.ts";
import type { Context } from "../../base/context.ts";
import { failuresOf, type Row } from "../../base/result.ts";
import { meanVerdict } from "../../presentation/text/verdict.ts";

function sweepTable({ swept }: Plan, { estimates }: Answer): Row[] {
  return swept.map((variant, i) => {
    const { value, stdError, low, high } = estimates[i + 1];
    return { parameter: variant.value, value, stdError, low, high, closedForm: closedFormOf(variant)?.value ?? null };
  });
}

export async function run(given: SimulateSpec, _: undefined, context: Context): Promise<Outcome<SimulateSpec>> {
  const spec = withBackwardDates(given);
  checkMultilevel(spec);
  checkPayoffParameters(spec);
  const [first, greeks] = [planOf(spec), greeksIn(spec)];
  const { keptPaths, ...recorded } = recordFan(first);
  const paths = spec.paths ?? (spec.targetError === undefined ? DEFAULT_PATHS : DEFAULT_MOST_PATHS);
  const stepping = await settleSteps(first, paths, context);
  const { plan, bias, variance } = stepping;
  const { main, substeps } = plan;
  const { multilevel, targetError } = main.spec;
  const aimed = bias && targetError ? planOf({ ...main.spec, targetError: noiseTarget(targetError, bias) }) : plan;
  // Before a backward method these paths give only a control, which must not be shown as the estimate so far.
  const preliminary: Context = {
    map: context.map.bind(context),
    progress: () => context.progress({ fraction: 0, message: "Valuing the payoff at the horizon" }),
  };
  const answer: Answer & { readonly levels?: Row[] } =
    bias && (multilevel ?? 1) > 1
      ? await multilevelAnswer(aimed, paths, variance, context)
      : await answerOf(aimed, paths, (spec.exercise ?? spec.driver) ? preliminary : context);
  const { tally, reductionPlan } = answer;
  // A target error may have stopped the price after few paths, and the Greeks have no variance reduction.
  const { estimates: slopes, checks: greekChecks } = await estimateGreeks(
    plan,
    greeks,
    Math.max(answer.paths, Math.min(paths, DEFAULT_PATHS)),
    context,
  );
  const backward = await valueBackward(plan, answer.estimates[0], paths, context);
  const isPrice = isRiskNeutral(main);
  const meaning = spec.driver ? "Value" : isPrice ? "Price" : "Discounted expectation";
  const price = { ...widened(backward?.estimates.price ?? answer.estimates[0], bias, spec.level), meaning };
  const closed = backward ? undefined : closedFormOf(main);
  const { calibration } = main.system;
  const drift =
    calibration?.isMartingale === false ? martingaleDrift({ ...spec, paths: DEFAULT_PATHS }, spec.level) : undefined;
  // Importance sampling takes the branches that plain paths miss, and has checks of its own.
  const isShifted = reductionPlan?.layout.shift !== undefined || reductionPlan?.methods.includes("guided");
  const isFixed = spec.substeps !== undefined;
  const allChecks = [
    ...trapChecks(main),
    ...forwardChecks(main, tally.sightings),
    biasCheck(price, bias, plan, isFixed),
    ...sweepBiasChecks([...answer.estimates.slice(1, 2), ...answer.estimates.slice(-1)], stepping, isFixed),
    ...(answer.checks ?? []),
    ...(isShifted || backward ? [] : await branchChecks(plan, tally, answer.paths, context)),
    ...closedFormChecks(price, closed),
    ...greekChecks,
    ...(backward?.checks ?? []),
  ];
  const errors = { stdError: price.stdError ?? 0, bias: sizeOf(bias), isExact: price.method === "exact" };
  const ofPaths = pathWarnings(main, tally, { ...answer, ...errors }, drift?.rms);
  const stretched = stretchWarnings(main.system, { ...spec, substeps });
  const { checks, warnings: unchecked } = withTailsExplained({ checks: allChecks, warnings: ofPaths }, main, tally);
  const hasIntegral = pathCallsIn(main.contract.payoff).some(({ name }) => name === "integral");
  const unused = unusedInSimulation(spec, { methods: reductionPlan?.methods ?? [], isPrice, hasIntegral });
  const warnings = [
    ...unitWarnings(main),
    ...loggedWarnings(
      spec.model,
      spec.payoff,
      spec.barrier && (spec.barrier.on ?? main.system.variables[0].name),
      spec.greeks,
    ),
    ...stretched,
    ...recursionWarnings(plan, recorded.fan),
    ...failuresOf(checks),
    ...unchecked,
    ...unusedWarnings(simulateSchema, unused),
  ];
  const dynamics = describeDynamics(main.system);
  const shownBias = biasEstimate(bias, plan);
  const ascending = (backward?.payoffs ?? tally.payoffs).sort();
  const assets = listOf(main.system.variables.filter(({ asset }) => asset).map(({ name }) => name));
  const methods = Object.entries(slopes).map(([name, { method }]) => `${name} by ${method}`);
  return {
    spec: { ...main.spec, substeps, paths, keptPaths },
    title: `Simulation under ${main.system.title}`,
    equation: simulationLatex(main),
    verdict: meanVerdict(price, closed?.value ?? NaN, warnings, spec.level, checks),
    estimates: { ...backward?.estimates, price, ...slopes, ...(shownBias && { bias: shownBias }) },
    statistics: {
      paths: backward?.paths ?? answer.paths,
      ...(reductionPlan &&
        !backward && {
          entropyDelta: entropyDelta(plan, reductionPlan, price.value),
          varianceRatio: answer.varianceRatio,
        }),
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
      ...(dynamics && { dynamics }),
      scheme: describeScheme(plan),
      ...(backward
        ? { [spec.driver ? "driver" : "exercise"]: backward.description }
        : { varianceReduction: answer.description }),
      ...(greeks.length > 0 && { greeks: `${listOf(methods, "and", 40)}, on plain paths.` }),
      distribution: `The histogram and quantiles are of the discounted payoff on ${formatNumber(ascending.length)} plain paths. The fan and the kept paths are drawn apart from them.`,
      ...(closed && { closedForm: `From ${closed.source}.` }),
    },
    warnings,
    checks,
    tables: {
      ...(spec.sweep && { sweep: sweepTable(plan, answer) }),
      ...(spec.compareMethods && (await compareMethods(plan, context))),
      ...(spec.modelRisk &&
        hasModelRisk(spec) && { modelRisk: await underEachDynamics(spec, Math.min(paths, answer.paths), context) }),
      ...(answer.levels && { multilevel: answer.levels }),
      quantiles: quantilesOf(ascending, spec.level),
      convergence: answer.convergence,
      histogram: histogramOf(ascending),
      ...(drift && { drift: drift.rows }),
      ...recorded,
      ...backward?.tables,
    },
  };
}

export const tasks: Runner["tasks"] = [
  pathsTask,
  ladderTask,
  branchTask,
  greekTask,
  reducedTask,
  lowerBoundTask,
  dualGapTask,
  driverTask,
];
