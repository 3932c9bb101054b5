// From a spec to the model that it names and the checked constraints on its parameters.
import { blaming, refuse } from "../../../base/errors.ts";
import { didYouMean, formatNumber, listOf, quoted } from "../../../base/text.ts";
import { extent } from "../../../numerics/math/statistics.ts";
import { requirePositive, type Observations } from "../../../datasets/observations.ts";
import { whenOf } from "../../../datasets/time.ts";
import { modelNamed, modelsWith } from "../../../models/catalogue.ts";
import type { Diffusion, ModelWith, Model } from "../../../models/parts/model.ts";
import { typedModel, isTyped } from "../../../models/diffusions/typed.ts";
import { isDiffusion } from "../../../models/diffusions/diffusion.ts";
import { isPlain, isVolatilityModel, plainNoise, withNoise, type Noise } from "../../../models/volatility/model.ts";
import { DEFAULT_HOLDOUT, type Constraints, type EstimateSpec, type ModelSpec } from "./options.ts";
import { limitsOf } from "./search.ts";

export const unconstrained: Constraints = { fixed: {}, bounds: {}, start: {} };

let lastTyped: Diffusion | undefined;

/** Without their optional parameters, which hold a filter's state. */
export function estimableModels(): ModelWith<"likelihood">[] {
  return modelsWith("likelihood").map((model) =>
    isDiffusion(model) ? model : { ...model, parameters: model.parameters.filter(({ optional }) => !optional) },
  );
}

/** The last typed model is kept, and with it its compiled likelihoods. */
function baseModel(choice: EstimateSpec["model"]): Model {
  const { name, drift, diffusion } = typeof choice === "string" ? { name: choice } : choice;
  if (name !== undefined && drift === undefined && diffusion === undefined)
    return blaming("model", () => modelNamed(name, estimableModels()));
  if (name !== undefined || drift === undefined || diffusion === undefined) {
    const field = `model.${name !== undefined ? "name" : drift === undefined ? "drift" : "diffusion"}`;
    refuse(field, "Either name a model, or type both its drift and its diffusion.", "bad-model");
  }
  if (lastTyped?.drift !== drift || lastTyped.diffusion !== diffusion) lastTyped = typedModel({ drift, diffusion });
  return lastTyped;
}

export function chosenModel(choice: EstimateSpec["model"], noise: Noise = plainNoise): Model {
  const base = baseModel(choice);
  if (isDiffusion(base)) return withNoise(base, noise);
  if (isPlain(noise)) return base;
  const message = `${subjectOf(base)} is no diffusion, so it has a volatility and shocks of its own. Leave the option out.`;
  return refuse(noise.volatility === "constant" ? "shocks" : "volatility", message);
}

/** The diffusion under a volatility model, and any other model itself. */
export function baseOf(model: Model): Model {
  return isVolatilityModel(model) ? model.base : model;
}

/** With `noiseOf`, the reverse of `chosenModel`, in a form that can go to another thread. */
export function modelChoice(model: Model): EstimateSpec["model"] {
  const base = baseOf(model);
  return isTyped(base) ? { drift: base.drift, diffusion: base.diffusion } : base.name;
}

export function noiseOf(model: Model): Noise {
  return isVolatilityModel(model) ? model.noise : plainNoise;
}

export function subjectOf(model: Model): string {
  return `The ${isTyped(baseOf(model)) ? "typed" : model.title} model`;
}

export function constraintsOf(spec: ModelSpec, model: Model): Constraints {
  const { fixed } = spec;
  const bounds = Object.fromEntries(
    Object.entries(spec.bounds).filter(([, { lower, upper }]) => (lower ?? upper) !== undefined),
  );
  const start = { ...(typeof spec.model === "object" && spec.model.parameters), ...spec.start };
  const names = model.parameters.map(({ name }) => name);
  for (const [option, entries] of Object.entries({ fixed, bounds, start })) {
    const stray = Object.keys(entries).find((name) => !names.includes(name));
    if (stray === undefined) continue;
    refuse(
      `${option}.${stray}`,
      `The model has no parameter ${quoted(stray)}.${didYouMean(stray, names)} It has ${listOf(names) || "none"}.`,
    );
  }
  for (const parameter of model.parameters) {
    const [{ name, range }, [least, greatest]] = [parameter, limitsOf(model, parameter)];
    const { lower = -Infinity, upper = Infinity } = Object.hasOwn(bounds, name) ? bounds[name] : {};
    if (lower >= upper)
      refuse(
        `bounds.${name}.lower`,
        `The lower bound of ${name} is ${lower}, but it must be under the upper bound, ${upper}. To hold it at one value, fix it.`,
      );
    if (range === "positive" && upper <= 0)
      refuse(
        `bounds.${name}.upper`,
        `${name} is positive, so its upper bound of ${upper} leaves it no value. Raise it.`,
      );
    if (range === "positive" && fixed[name] < 0)
      refuse(`fixed.${name}`, `${name} is fixed at ${fixed[name]}, but it cannot be negative.`);
    if (fixed[name] < lower || fixed[name] > upper)
      refuse(`fixed.${name}`, `${name} is fixed at ${fixed[name]}, outside its bounds. Remove one or the other.`);
    const limits = `The model keeps ${name} between ${least} and ${greatest}.`;
    if (lower >= greatest || upper <= least)
      refuse(`bounds.${name}`, `${limits} Its bounds leave it no value: move them.`);
    if (fixed[name] < least || fixed[name] > greatest)
      refuse(`fixed.${name}`, `${limits} It cannot be ${fixed[name]}.`);
  }
  return { fixed, bounds, start };
}

/** What holds only for diffusions is left out for another model, and refused if the spec asks for it. */
export function requireOptions({ interval, correction, bandwidth, forecast }: EstimateSpec, model: Model): void {
  if (isDiffusion(model)) return;
  const lacks = (field: string, what: string, remedy: string = "Leave the option out"): never =>
    refuse(field, `${subjectOf(model)} is no diffusion, so it has no ${what}. ${remedy}, or fit a diffusion.`);
  if (!["auto", "wald", "profile", ...(isVolatilityModel(model) ? ["inversion"] : [])].includes(interval))
    lacks("interval", `"${interval}" interval`, 'Use "wald" or "profile"');
  if (correction !== undefined && correction !== "none") lacks("correction", "bias correction");
  if (bandwidth !== undefined) lacks("bandwidth", "kernel estimate of a drift and a diffusion");
  if (isVolatilityModel(model)) return;
  if (forecast.horizon !== undefined) lacks("forecast.horizon", "forecast");
  if (![0, DEFAULT_HOLDOUT].includes(forecast.holdout)) lacks("forecast.holdout", "forecast to check");
}

export function requireDomain(model: Model, observations: Pick<Observations, "values" | "times" | "timeKind">): void {
  if (model.domain === "real") return;
  const subject = subjectOf(model);
  requirePositive(observations, { subject, remedy: "Fit OU instead", field: "model" });
  const { values, times, timeKind } = observations;
  const first = values.findIndex((value) => value >= 1);
  if (model.domain === "positive" || first < 0) return;
  const message = `${subject} needs values between 0 and 1, but the series is ${formatNumber(values[first])} ${whenOf(times[first], timeKind)}, and reaches ${formatNumber(extent(values)[1])}. Scale it, such as by 0.01 for percentages, or fit Pearson instead.`;
  refuse("model", message, "outside-domain");
}
