// Every model that suits the series, ranked on one kind of likelihood.
import type { Context } from "../../base/context.ts";
import type { Row } from "../../base/result.ts";
import { chiSquaredTail } from "../../numerics/special/chi-squared.ts";
import { plainNoise } from "../../models/volatility/model.ts";
import { byBic, entryOf, fitCandidates, type Entry } from "../../engines/inference/candidates.ts";
import type { Fit } from "../../engines/inference/fit/fit.ts";
import { estimableModels } from "../../engines/inference/fit/problem.ts";
import { pivotFor } from "../../engines/inference/diffusion/pivot.ts";
import { isTyped } from "../../models/diffusions/typed.ts";

function nestedTests(entries: readonly Entry[], steps: number): Row[] {
  const nestings = estimableModels()
    .flatMap(({ name, likelihood: { nests = [] } }) => nests.map((nesting) => ({ general: name, ...nesting })))
    .sort((a, b) => (a.order ?? Number.MAX_VALUE) - (b.order ?? Number.MAX_VALUE));
  return nestings.flatMap(({ general, restrictions, boundary }) =>
    Object.entries(restrictions).flatMap(([restricted, restriction]) => {
      const [small, large] = [restricted, general].map((name) => entries.find(({ model }) => model === name));
      if (!small || !large || Number.isNaN(small.logLikelihood + large.logLikelihood)) return [];
      const ratio = Math.max(0, 2 * (large.logLikelihood - small.logLikelihood));
      const degrees = large.parameters - small.parameters;
      const pValue =
        boundary === "unit-root"
          ? pivotFor("level", steps).randomWalkPValue(Math.sqrt(ratio))
          : chiSquaredTail(ratio, degrees) / (boundary === "bound" && ratio > 1e-3 ? 2 : 1);
      return [{ restricted, general, restriction, likelihoodRatio: ratio, degrees, pValue }];
    }),
  );
}

/** The fit in hand is ranked too if it is typed or constrained. Rows are in order of BIC, and those with no fit last. */
export async function compareModels(fit: Fit, context: Context): Promise<Record<"comparison" | "nested", Row[]>> {
  const { path, method, model, constraints } = fit;
  const candidates = estimableModels().map(({ name }) => ({ model: name, ...plainNoise }));
  const entries = await fitCandidates({ path, candidates, method }, context, {
    message: "Fitting every model",
    from: 0.75,
  });
  const isConstrained = Object.keys({ ...constraints.fixed, ...constraints.bounds }).length > 0;
  const own = isTyped(model)
    ? [entryOf(fit)]
    : isConstrained
      ? [{ ...entryOf(fit), model: "constrained", title: `${model.title}, constrained` }]
      : [];
  const ranked = byBic([...entries, ...own]);
  const rank = (criterion: "aic" | "bic", value: number): number =>
    Number.isNaN(value) ? NaN : 1 + ranked.filter((other) => other[criterion] < value).length;
  const comparison = ranked.map(({ model, title, parameters, method, logLikelihood, aic, bic, note }) => ({
    ...{ model, title, parameters, method, logLikelihood, aic, bic },
    aicRank: rank("aic", aic),
    bicRank: rank("bic", bic),
    note,
  }));
  return { comparison, nested: nestedTests(entries, path.steps.length) };
}
