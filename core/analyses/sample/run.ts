import type { Series } from "../../datasets/dataset.ts";
import { selectObservations } from "../../datasets/observations.ts";
import { refuse } from "../../base/errors.ts";
import { toLatex } from "../../numerics/formula/latex.ts";
import { parseFormula } from "../../numerics/formula/parse.ts";
import { range, sorted, sum } from "../../numerics/math/statistics.ts";
import { collocate, collocationErrors, scoreGridOf, type ScoreGrid } from "./collocation.ts";
import { comparisonTable, exactMean, drawsHistogram, isIntegrable } from "./describe.ts";
import { sequenceTables } from "./discrepancy.ts";
import { isFinelySpread } from "./law.ts";
import { recursiveQuantile } from "./quantile.ts";
import { lawLatex, lawTitle } from "./read-law.ts";
import { BLOCK_DRAWS, drawAll, drawsTask, meanOf, problemOf, samplerOf } from "./draws.ts";
import type { Problem } from "./samplers.ts";
import { sampleSchema, samplerTitles, type SampleSpec } from "./definition.ts";
import { unusedInSample } from "./unused.ts";
import { unusedWarnings } from "../../base/unused.ts";
import { formatNumber } from "../../base/text.ts";
import type { Outcome, Runner } from "../../presentation/analysis.ts";
import type { Context } from "../../base/context.ts";
import { bareEstimate, warningsFrom, withoutEmpty, type Findings, type Warning } from "../../base/result.ts";
import { normalEstimate } from "../../numerics/math/interval.ts";
import { meanVerdict } from "../../presentation/text/verdict.ts";

/** Why the mean has no error bar, if it has none. */
function momentWarnings({ f }: Problem, grid: ScoreGrid, weight?: (x: number) => number): Warning[] {
  if (!isIntegrable(f, grid)) {
    const message =
      "The function has no finite mean under this law, so the average of the draws never settles. The draws are sound. Use a bounded function, or truncate the law.";
    return [{ code: "no-mean", message }];
  }
  if (isIntegrable((x) => (f(x) === 0 ? 0 : f(x) ** 2 * (weight?.(x) ?? 1)), grid)) return [];
  const remedy = weight ? "Choose a proposal with fatter tails" : "Truncate the law";
  const message = `The terms have no finite variance, so their average has no error bar. ${remedy}.`;
  return [{ code: "no-variance", message }];
}

function collocationFindings(
  { law, spec, f }: Problem,
  grid: ScoreGrid,
  stdError: number,
): Pick<Findings, "statistics" | "tables" | "warnings"> {
  const own = collocate(law, spec);
  const { rmse, tailRmse } = collocationErrors(own, grid);
  const bias = sum(grid.scores.map((z, i) => grid.weights[i] * (f(own.atScore(z)) - f(grid.values[i]))));
  const counts = range(2, Math.max(12, spec.nodes) + 1);
  const message = `The polynomial moves the mean by about ${formatNumber(bias, 2)}, which the interval leaves out. Use more nodes, stretch the grid, or use "inversion".`;
  return {
    statistics: { samplerError: rmse, tailError: tailRmse },
    warnings: Math.abs(bias) > stdError / 2 + 1e-12 ? [{ code: "collocation-bias", message }] : [],
    tables: {
      collocationNodes: own.nodes,
      collocationErrors: counts.map((nodes) => ({
        nodes,
        ...collocationErrors(collocate(law, { ...spec, nodes }), grid),
      })),
      collocationMap: grid.scores.flatMap((score, i) =>
        i % 10 === 0 && Math.abs(score) <= 3.5
          ? [{ score, exact: grid.values[i], collocation: own.atScore(score) }]
          : [],
      ),
    },
  };
}

export async function run(
  spec: SampleSpec,
  series: Series | undefined,
  context: Context,
): Promise<Outcome<SampleSpec>> {
  const usesData = [spec.law, spec.proposal].some((law) =>
    [law, ...(law?.mixture ?? [])].some((part) => part?.name === "data"),
  );
  const observations = usesData && series ? selectObservations(series, spec.data ?? {}, 2) : undefined;
  const request = { spec, column: observations?.values };
  const problem = problemOf(request);
  const { law, f } = problem;
  const { weight } = samplerOf(problem);
  const isWeighted = weight !== undefined;
  if (spec.quantile !== undefined && !isFinelySpread(law))
    refuse("quantile", "The recursion does not settle on a law with large atoms. Remove the quantile.");
  const grid = scoreGridOf(law);
  const tally = await drawAll(request, context);
  const plain: SampleSpec = { ...spec, method: "inversion", function: "0", draws: tally.draws.length };
  const { draws } = isWeighted ? await drawAll({ ...request, spec: plain }, context) : tally;
  const { value, stdError } = meanOf(tally);
  const unsettled = momentWarnings(problem, grid, weight);
  const exact = unsettled.at(0)?.code === "no-mean" ? NaN : exactMean(f, law, grid);
  const mean =
    unsettled.length > 0 ? bareEstimate(value, "none") : normalEstimate(value, stdError, spec.level, spec.method);
  const collocation = spec.method === "collocation" ? collocationFindings(problem, grid, stdError) : undefined;
  const quantile = spec.quantile === undefined ? undefined : recursiveQuantile(draws, spec.quantile, spec.level);
  const isMissed = stdError === 0 && Math.abs(value - exact) > 1e-9 * Math.abs(exact);
  const missed =
    "Every draw gave the same value, so the interval means nothing. Use importance sampling from a law that reaches the rest.";
  const warnings = [
    ...(observations?.warnings.filter(({ code }) => code !== "assumed-step") ?? []),
    ...unsettled,
    ...(collocation?.warnings ?? []),
    ...warningsFrom({ "rare-event": isMissed && missed }),
    ...unusedWarnings(sampleSchema, unusedInSample(spec)),
  ];
  const estimates = { mean: { ...mean, meaning: "Mean" }, ...(quantile && { quantile: quantile.estimate }) };
  return {
    spec: observations ? { ...spec, data: { ...spec.data, column: observations.column } } : spec,
    title: `Draws from ${observations && spec.law.name === "data" ? observations.label : lawTitle(spec.law)}`,
    equation: `\\mathbb{E}\\left[${toLatex(parseFormula(spec.function))}\\right], \\quad x \\sim ${lawLatex(spec.law)}`,
    verdict: meanVerdict(estimates.mean, exact, warnings, spec.level),
    estimates,
    statistics: {
      draws: spec.draws,
      exactMean: exact,
      ...(quantile && { exactQuantile: law.quantile(spec.quantile ?? NaN) }),
      ...(tally.rejected.count > 0 && { rejected: tally.rejected.count }),
      ...collocation?.statistics,
    },
    conventions: {
      method: `${samplerTitles[spec.method]}.`,
      draws: `The histogram is of the first ${formatNumber(draws.length)}${isWeighted ? ", drawn apart from the mean's by inversion" : ""}.`,
      ...(spec.compare && {
        comparison: `Each method on ${formatNumber(BLOCK_DRAWS)} draws. Times are for a draw and the function, on this machine.`,
      }),
    },
    warnings,
    tables: withoutEmpty({
      histogram: drawsHistogram(law, sorted(draws)),
      ...collocation?.tables,
      samplers: spec.compare ? comparisonTable(problem, exact) : [],
      quantilePath: quantile?.path ?? [],
      ...(spec.sequences && sequenceTables(spec.seed)),
      draws: Array.from(draws.subarray(0, spec.keptDraws), (draw) => ({ value: draw })),
    }),
  };
}

export const tasks: Runner["tasks"] = [drawsTask];
