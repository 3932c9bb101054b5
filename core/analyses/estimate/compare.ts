// Every model that suits the series, ranked on one kind of likelihood.
import type { Context } from "../../base/context.ts";
import type { Row } from "../../base/result.ts";
import { listOf } from "../../base/text.ts";
import { chiSquaredTail } from "../../numerics/special/chi-squared.ts";
import { isPlain, isVolatilityModel, plainNoise } from "../../models/volatility/model.ts";
import { byBic, entryOf, fitCandidates, fitOfEntry, keyOf, type Entry } from "../../engines/inference/candidates.ts";
import type { Fit } from "../../engines/inference/fit/fit.ts";
import { flawsIn } from "../../engines/inference/checks/flaws.ts";
import { QUICK_NOISES, type Selection } from "../../engines/inference/selection.ts";
import { checksNamed } from "../../engines/inference/selection-text.ts";
import { baseOf, estimableModels } from "../../engines/inference/fit/problem.ts";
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

/** In order of BIC, and those with no fit last. */
export function rankingTable(entries: readonly Entry[], chosen?: Entry): Row[] {
  const rank = (criterion: "aic" | "bic", value: number): number =>
    Number.isNaN(value) ? NaN : 1 + entries.filter((other) => other[criterion] < value).length;
  return byBic(entries).map((entry) => {
    const { model, volatility, shocks, title, parameters, method, logLikelihood, aic, bic, flaws = [] } = entry;
    const notes = [
      chosen && keyOf(entry) === keyOf(chosen) && "Chosen",
      entry.note,
      flaws.length > 0 && `Fails on ${listOf(flaws)}`,
    ];
    return {
      ...{ model, volatility, shocks, title, parameters, method, logLikelihood, aic, bic },
      aicRank: rank("aic", aic),
      bicRank: rank("bic", bic),
      note: notes.filter(Boolean).join(". "),
    };
  });
}

export interface Comparison {
  readonly tables: Record<"comparison" | "nested", Row[]>;
  /** Which model won, and whether its residuals pass. */
  readonly sentence: string;
  readonly isSound: boolean;
}

/** The fit in hand, unless the catalogue already gives it. */
function ownEntries(fit: Fit, others: readonly Entry[]): Entry[] {
  const [own, { fixed, bounds }] = [entryOf(fit), fit.constraints];
  if (!isTyped(baseOf(fit.model)) && Object.keys({ ...fixed, ...bounds }).length > 0)
    return [{ ...own, model: "constrained", title: `${own.title}, constrained` }];
  return others.some((other) => keyOf(other) === keyOf(own)) ? [] : [own];
}

/** Every diffusion and, beside a volatility model, the quick ones on its drift. Those of a choice are not fitted again. */
export async function compareModels(fit: Fit, context: Context, selection?: Selection): Promise<Comparison> {
  const [{ path, method, model }, known] = [fit, selection?.entries ?? []];
  const noises =
    isVolatilityModel(model) && !isTyped(model.base) ? QUICK_NOISES.filter((noise) => !isPlain(noise)) : [];
  const candidates = [
    ...estimableModels().map(({ name }) => ({ model: name, ...plainNoise })),
    ...noises.map((noise) => ({ model: baseOf(model).name, ...noise })),
  ].filter((candidate) => !known.some((entry) => keyOf(entry) === keyOf(candidate)));
  const stage = { message: "Fitting every model", from: 0.75 };
  const others = [...known, ...(await fitCandidates({ path, candidates, method }, context, stage))];
  const own = ownEntries(fit, others);
  const fitted = byBic([...others, ...own]).filter(({ maximum }) => maximum);
  const [winner, byAic] = [fitted[0], fitted.reduce((a, b) => (b.aic < a.aic ? b : a))];
  const flaws = flawsIn(own.includes(winner) ? fit : fitOfEntry(winner, path));
  const criteria = byAic === winner ? "AIC and BIC" : `BIC, and ${byAic.title} by AIC`;
  const remedy = known.length > 0 ? "" : ': try the model "auto", which adds changing volatility and fat tails';
  const failure = ` The winner fails ${checksNamed(flaws)}, so it is only the least wrong of these${remedy}.`;
  return {
    tables: {
      comparison: rankingTable(
        [...others, ...own].map((entry) => (entry === winner ? { ...entry, flaws } : entry)),
        selection?.chosen,
      ),
      nested: nestedTests(others.filter(isPlain), path.steps.length),
    },
    sentence: `Of ${fitted.length} models, ${winner.title} ranks first by ${criteria}.${flaws.length > 0 ? failure : ""}`,
    isSound: flaws.length === 0,
  };
}
