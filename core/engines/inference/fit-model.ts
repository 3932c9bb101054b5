// Fits a model with the fitter of its likelihood part. A search that ends at no proper maximum is refused.
import { formatNumber, listOf } from "../../base/text.ts";
import { refuse } from "../../base/errors.ts";
import { lacksMemory, NO_MEMORY } from "../../datasets/memory.ts";
import type { Path } from "../../datasets/path.ts";
import type { Model } from "../../models/parts/model.ts";
import { isDiffusion } from "../../models/diffusions/diffusion.ts";
import { isTyped } from "../../models/diffusions/typed.ts";
import { isVolatilityModel } from "../../models/volatility/model.ts";
import { volatilityFitter } from "./volatility/fitter.ts";
import type { Fitter } from "./fit/search.ts";
import { tiesCheck } from "./checks/ties.ts";
import { diffusionFitter } from "./diffusion/fitter.ts";
import { filterFitter } from "./fit/filter.ts";
import { attemptFit, type Fit } from "./fit/fit.ts";
import { methodTitles, type Method, type Constraints } from "./fit/options.ts";
import { baseOf, unconstrained, subjectOf } from "./fit/problem.ts";

export function fitterOf(model: Model): Fitter {
  return isDiffusion(model) ? diffusionFitter : isVolatilityModel(model) ? volatilityFitter : filterFitter;
}

function refuseFit({ model, fitter, method, path, likelihood, values, logLikelihood, coordinates }: Fit): never {
  const subject = `The ${isTyped(baseOf(model)) ? "typed model's" : model.title} likelihood`;
  if (!Number.isFinite(logLikelihood)) {
    const first = likelihood.terms(values).findIndex((term) => !Number.isFinite(term));
    const [from, to] = path.values.subarray(Math.max(0, first));
    const cause = `${subject} is undefined at the move from ${formatNumber(from)} to ${formatNumber(to)}.`;
    const plainest = fitter.methodsFor(model).at(-1) ?? method;
    const ruledOut = `The ${methodTitles[method]} law rules that move out. Leave the method to Driftlab, or use "${plainest}".`;
    if (Number.isFinite(fitter.likelihoodOf(model, plainest, path).total(values)))
      refuse("method", `${cause} ${ruledOut}`, "not-converged");
    const remedy = isDiffusion(model)
      ? "The diffusion must be positive and the drift finite at every observation. Check the formulas and"
      : "Check";
    refuse("model", `${cause} ${remedy} any fixed values, or give starting values.`, "not-converged");
  }
  if (isVolatilityModel(model)) {
    const { volatility, shocks } = model.noise;
    const field = volatility === "constant" ? "shocks" : "volatility";
    const ties = tiesCheck(path.values, (step) => `at step ${formatNumber(step + 1)}`);
    const cause = lacksMemory(path.values) ? NO_MEMORY : !ties.passed && ties.message;
    if (cause) refuse(field, `${subject} has no proper maximum. ${cause}`, "not-converged");
    const lacks = [
      volatility !== "constant" && "clusters of volatility",
      shocks === "jumps" && "jumps",
      shocks.endsWith("t") && "outliers",
      "steps",
    ];
    const message = `${subject} has no proper maximum. The series may have too few ${listOf(
      lacks.filter((lack) => lack !== false),
      "or",
    )} to determine it. Use a simpler volatility, shocks or drift, fix a parameter, or let the model "auto" choose.`;
    refuse(field, message, "not-converged");
  }
  const names = listOf(coordinates.free.map((i) => model.parameters[i].name));
  const cause = isTyped(model)
    ? `The series may not tell ${names} apart. Fix or remove one, give starting values,`
    : "This happens when a series has no memory from one observation to the next, or lacks a feature that a parameter measures. Fix that parameter,";
  refuse("model", `${subject} has no proper maximum. ${cause} or try another model or date range.`, "not-converged");
}

export function fitModel(model: Model, path: Path, method?: Method, constraints: Constraints = unconstrained): Fit {
  const fitter = fitterOf(model);
  const [methods, obstacle] = [fitter.methodsFor(model), method && fitter.obstacleTo(method, model)];
  if (obstacle) refuse("method", `${subjectOf(model)} ${obstacle}. Use "${methods[0]}", or leave the method out.`);
  const fit = attemptFit({ model, fitter, constraints }, method ? [method] : methods, path);
  return fit.converged ? fit : refuseFit(fit);
}
