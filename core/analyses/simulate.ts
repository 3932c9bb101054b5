import { DriftlabError } from "../errors.ts";
import { standardError, type Moments } from "../math/moments.ts";
import { OUTPUT, pathsTask, SAMPLE_SIZE } from "../simulation/blocks.ts";
import { biasWarnings, driftWarnings, pathWarnings, percentWarnings } from "../simulation/checks.ts";
import { closedFormOf, type ClosedForm } from "../simulation/closed-forms.ts";
import { describeScheme, modelTitle, simulationLatex } from "../simulation/describe.ts";
import { histogramOf, quantilesOf } from "../simulation/distribution.ts";
import { recordFan } from "../simulation/fan.ts";
import { estimateGreeks, greeksIn } from "../simulation/greeks/greeks.ts";
import { martingaleDrift } from "../simulation/martingale.ts";
import { planOf, type Plan } from "../simulation/plan.ts";
import type { Recipe } from "../simulation/reduction/recipe.ts";
import { compareMethods, decide, describeReduction, varianceRatio } from "../simulation/reduction/reduce.ts";
import { reducedTask, runRecipe, type Reduced } from "../simulation/reduction/run.ts";
import { runPaths, type Tally } from "../simulation/run.ts";
import { simulateSchema, type SimulateSpec } from "../simulation/spec.ts";
import { isRiskNeutral } from "../simulation/system.ts";
import { countOf, formatMeasured, formatNumber, formatPercent, listOf } from "../text.ts";
import type { Analysis, Outcome } from "./analysis.ts";
import type { Context, Progress } from "./context.ts";
import { normalEstimate, type Estimate, type Row, type Verdict, type Warning } from "./result.ts";

const DEFAULT_PATHS: number = 100_000;
const DEFAULT_MOST_PATHS: number = 100_000_000;

function estimateFrom(moments: Moments, level: number): Estimate {
  return normalEstimate(moments.mean, standardError(moments), level, "monte-carlo");
}

function requireSurvivors({ paths, moments: [main] }: Tally): void {
  const lost = paths - main.count;
  if (main.count >= 2 && lost <= paths / 2 && Number.isFinite(main.squares)) return;
  const cause =
    lost === 0
      ? "The payoffs are too large to average"
      : `${formatNumber(lost)} of ${formatNumber(paths)} paths exploded or gave no finite payoff`;
  throw new DriftlabError(
    "exploded",
    `${cause}, so there is no estimate. Check the payoff's roots, logarithms and divisions, and the model's parameters, or use more substeps.`,
    { field: "payoff" },
  );
}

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

interface Answer extends Reduced {
  /** The plain paths, which alone give the payoff's law. */
  readonly tally: Tally;
  readonly recipe?: Recipe;
  readonly varianceRatio?: number;
  readonly description: string;
}

/** Under variance reduction, only as many plain paths are run as the histogram holds. */
async function answerOf(plan: Plan, paths: number, context: Context): Promise<Answer> {
  const { spec } = plan.main;
  const recipe = decide(plan, paths);
  if (typeof recipe === "string") {
    const tally = await runPaths(plan, { spec, paths, purpose: "estimate" }, context);
    requireSurvivors(tally);
    const estimates = [tally.moments[OUTPUT.estimate], ...tally.moments.slice(OUTPUT.sweep)].map((own) =>
      estimateFrom(own, spec.level),
    );
    return { ...tally, tally, estimates, description: recipe };
  }
  const reduced = await runRecipe(plan, { spec, recipe, paths }, context);
  const plain = {
    spec: { ...spec, targetError: undefined },
    paths: Math.min(reduced.paths, SAMPLE_SIZE),
    purpose: "estimate",
  } as const;
  const progress = ({ message }: Progress): void =>
    context.progress({ fraction: 1, message: `${message} for the histogram` });
  const tally = await runPaths(plan, plain, { map: context.map.bind(context), progress });
  const { squares, count } = tally.moments[OUTPUT.estimate];
  const ratio = varianceRatio(reduced, squares / (count - 1));
  return { ...reduced, tally, recipe, varianceRatio: ratio, description: describeReduction(plan, recipe, ratio) };
}

function sweepTable({ swept }: Plan, { estimates }: Answer): Row[] {
  return swept.map((variant, i) => {
    const { value, stdError, low, high } = estimates[i + 1];
    return { parameter: variant.value, value, stdError, low, high, closedForm: closedFormOf(variant)?.value ?? null };
  });
}

function verdictOf(
  price: Estimate,
  closed: ClosedForm | undefined,
  warnings: readonly Warning[],
  level: number,
): Verdict {
  const [value, low, high] = [price.value, price.low, price.high].map((figure) =>
    formatMeasured(figure, price.stdError),
  );
  const answer = `The ${price.meaning?.toLowerCase()} is ${value}, between ${low} and ${high} with ${formatPercent(level)} confidence.`;
  const gap =
    closed && price.stdError
      ? `, ${(Math.abs(price.value - closed.value) / price.stdError).toFixed(1)} standard errors away`
      : "";
  const known = closed ? ` The known value is ${formatNumber(closed.value, 7)}${gap}.` : "";
  return { tone: warnings.length > 0 ? "caution" : "good", text: answer + known };
}

async function run(spec: SimulateSpec, _: undefined, context: Context): Promise<Outcome<SimulateSpec>> {
  const plan = planOf(spec);
  const { main, substeps } = plan;
  const greeks = greeksIn(spec);
  const { keptPaths, ...recorded } = recordFan(plan);
  const paths = spec.paths ?? (spec.targetError === undefined ? DEFAULT_PATHS : DEFAULT_MOST_PATHS);
  const answer = await answerOf(plan, paths, context);
  const { tally, recipe } = answer;
  const bias = await checkBias(plan, answer.paths, context);
  // A target error may have stopped the price after few paths, and the Greeks have no variance reduction.
  const slopes = await estimateGreeks(plan, greeks, Math.max(answer.paths, Math.min(paths, DEFAULT_PATHS)), context);
  const isPrice = isRiskNeutral(main.system, spec);
  const price = {
    ...answer.estimates[0],
    meaning: isPrice ? "Price" : "Discounted expectation",
  };
  const closed = closedFormOf(main);
  const { calibration } = main.system;
  const drift =
    calibration?.dynamics === "kernel" ? martingaleDrift({ ...spec, paths: DEFAULT_PATHS }, spec.level) : undefined;
  const warnings = [
    ...percentWarnings(main),
    ...driftWarnings(main, drift?.rms),
    ...pathWarnings(main, tally, { ...answer, stdError: price.stdError ?? 0 }),
    ...biasWarnings(price, bias, closed),
  ];
  const ascending = tally.payoffs.sort();
  const assets = listOf(main.system.variables.filter(({ asset }) => asset).map(({ name }) => name));
  return {
    spec: { ...spec, substeps, paths, keptPaths },
    title: `Simulation under ${modelTitle(main)}`,
    equation: simulationLatex(main),
    verdict: verdictOf(price, closed, warnings, spec.level),
    estimates: { price, ...slopes, ...(bias && { bias }) },
    statistics: {
      paths: answer.paths,
      ...(recipe && { varianceRatio: answer.varianceRatio }),
      explodedPaths: tally.paths - tally.moments[OUTPUT.estimate].count,
      closedForm: closed?.value ?? null,
      ...(drift && { martingaleDrift: drift.rms }),
    },
    conventions: {
      measure: isPrice
        ? `Risk-neutral: the drift of ${assets} is the rate less the yield.`
        : "The model's own drift, which is not risk-neutral.",
      discounting: `Continuous, at ${formatPercent(spec.rate, 6)} over ${countOf(spec.horizon, "year")}.`,
      ...(calibration && {
        measure: "Risk-neutral, with the calibrated forwards.",
        discounting: "By the calibrated discount curve.",
      }),
      scheme: describeScheme(plan),
      varianceReduction: answer.description,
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
    tables: {
      ...(spec.sweep && { sweep: sweepTable(plan, answer) }),
      ...(spec.compareMethods && (await compareMethods(plan, context))),
      quantiles: quantilesOf(ascending, spec.level),
      convergence: answer.convergence,
      histogram: histogramOf(ascending),
      ...(drift && { drift: drift.rows }),
      ...recorded,
    },
  };
}

export const simulate: Analysis<SimulateSpec, "none"> = {
  name: "simulate",
  input: "none",
  schema: simulateSchema,
  tasks: [pathsTask, reducedTask],
  run,
};
