// Every model that suits the series, ranked on one kind of likelihood.
import { gather, type Context, type Task } from "../../base/context.ts";
import type { Row } from "../../base/result.ts";
import { chiSquaredTail } from "../../numerics/special/chi-squared.ts";
import type { Path, Scales } from "../../datasets/path.ts";
import type { Model } from "../../models/parts/model.ts";
import { isTyped } from "../../models/diffusions/typed.ts";
import { attemptFit, type Fit } from "../../engines/inference/fit/fit.ts";
import { unconstrained, estimableModels } from "../../engines/inference/fit/problem.ts";
import type { Method } from "../../engines/inference/fit/options.ts";
import { pivotFor } from "../../engines/inference/diffusion/pivot.ts";
import { fitterOf } from "../../engines/inference/fit-model.ts";

/** These all stand for the model's own likelihood, so they compare with each other. */
const FAITHFUL: readonly Method[] = ["exact", "hermite", "shoji-ozaki"];

interface Entry {
  readonly model: string;
  readonly title: string;
  readonly parameters: number;
  readonly method: Method | null;
  /** NaN where there is no fit, and the note then says why. */
  readonly logLikelihood: number;
  readonly note: string;
}

export function criteriaOf(parameters: number, logLikelihood: number, steps: number): { aic: number; bic: number } {
  return { aic: 2 * parameters - 2 * logLikelihood, bic: parameters * Math.log(steps) - 2 * logLikelihood };
}

function entryOf({ model, method, coordinates, logLikelihood, converged, onBound }: Fit): Entry {
  const note = !converged
    ? "No proper maximum"
    : onBound.length > 0
      ? `${onBound.map((i) => model.parameters[i].name).join(", ")} on a bound`
      : "";
  return {
    model: model.name,
    title: model.title,
    parameters: coordinates.free.length,
    method,
    logLikelihood: converged ? logLikelihood : NaN,
    note,
  };
}

function suits({ domain }: Model, { least, greatest }: Scales): boolean {
  return domain === "real" || (least > 0 && (domain === "positive" || greatest < 1));
}

export const compareTask: Task<{ path: Path; scales: Scales; method: Method }, Entry> = {
  name: "estimate-compare",
  prepare({ path, scales, method }: { path: Path; scales: Scales; method: Method }): (block: number) => Entry {
    return (block) => {
      const model = estimableModels()[block];
      const { name, title, parameters, domain } = model;
      const note = domain === "unit" ? "Needs values between 0 and 1" : "Needs positive values";
      if (!suits(model, scales))
        return { model: name, title, parameters: parameters.length, method: null, logLikelihood: NaN, note };
      const [fitter, asked] = [fitterOf(model), method === "two-step" ? "euler" : method];
      const methods =
        FAITHFUL.includes(asked) || fitter.obstacleTo(asked, model)
          ? fitter.methodsFor(model).filter((each) => FAITHFUL.includes(each))
          : [asked];
      return entryOf(attemptFit({ model, fitter, constraints: unconstrained }, methods, path));
    };
  },
};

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
  const { path, scales, method, model, constraints } = fit;
  const work = { task: compareTask, input: { path, scales, method }, count: estimableModels().length };
  const entries = await gather(context, work, { message: "Fitting every model", from: 0.75 });
  const isConstrained = Object.keys({ ...constraints.fixed, ...constraints.bounds }).length > 0;
  const own = isTyped(model)
    ? [entryOf(fit)]
    : isConstrained
      ? [{ ...entryOf(fit), model: "constrained", title: `${model.title}, constrained` }]
      : [];
  const scored = [...entries, ...own].map((entry) => ({
    ...entry,
    ...criteriaOf(entry.parameters, entry.logLikelihood, path.steps.length),
  }));
  const fitted = scored.filter(({ bic }) => !Number.isNaN(bic)).sort((a, b) => a.bic - b.bic);
  const rank = (criterion: "aic" | "bic", value: number): number =>
    Number.isNaN(value) ? NaN : 1 + fitted.filter((other) => other[criterion] < value).length;
  const comparison = [...fitted, ...scored.filter((entry) => !fitted.includes(entry))].map(({ note, ...entry }) => ({
    ...entry,
    aicRank: rank("aic", entry.aic),
    bicRank: rank("bic", entry.bic),
    note,
  }));
  return { comparison, nested: nestedTests(entries, path.steps.length) };
}
