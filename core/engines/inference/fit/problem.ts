// From a spec to the model that it names and the checked constraints on its parameters.
import { requirePositive, whenOf, type Observations } from "../../../datasets/observations.ts";
import { blaming, DriftlabError } from "../../../base/errors.ts";
import { extent } from "../../../numerics/math/statistics.ts";
import { diffusions, modelNamed } from "../../../models/catalogue.ts";
import type { Diffusion } from "../../../models/parts/model.ts";
import { typedModel } from "../../../models/diffusions/typed.ts";
import { didYouMean, formatNumber, listOf, quoted } from "../../../base/text.ts";
import type { Constraints, EstimateSpec } from "./options.ts";

export const unconstrained: Constraints = { fixed: {}, bounds: {}, start: {} };

let lastTyped: Diffusion | undefined;

/** The last typed model is kept, and with it its compiled likelihoods. */
export function modelOf(choice: EstimateSpec["model"]): Diffusion {
  const { name, drift, diffusion } = typeof choice === "string" ? { name: choice } : choice;
  if (name !== undefined && drift === undefined && diffusion === undefined)
    return blaming("model", () => modelNamed(name, diffusions));
  if (name !== undefined || drift === undefined || diffusion === undefined) {
    const field = `model.${name !== undefined ? "name" : drift === undefined ? "drift" : "diffusion"}`;
    throw new DriftlabError("bad-model", "Either name a model, or type both its drift and its diffusion.", { field });
  }
  if (lastTyped?.drift !== drift || lastTyped.diffusion !== diffusion) lastTyped = typedModel({ drift, diffusion });
  return lastTyped;
}

/** The reverse of `modelOf`, in a form that can go to another thread. */
export function choiceOf({ name, drift, diffusion }: Diffusion): EstimateSpec["model"] {
  return name === "typed" ? { drift, diffusion } : name;
}

export function constraintsOf(spec: EstimateSpec, model: Diffusion): Constraints {
  const { fixed } = spec;
  const bounds = Object.fromEntries(
    Object.entries(spec.bounds).filter(([, { lower, upper }]) => (lower ?? upper) !== undefined),
  );
  const start = { ...(typeof spec.model === "object" && spec.model.parameters), ...spec.start };
  const refuse = (field: string, message: string): never => {
    throw new DriftlabError("bad-option", message, { field });
  };
  const names = model.parameters.map(({ name }) => name);
  for (const [option, entries] of Object.entries({ fixed, bounds, start })) {
    const stray = Object.keys(entries).find((name) => !names.includes(name));
    if (stray === undefined) continue;
    refuse(
      `${option}.${stray}`,
      `The model has no parameter ${quoted(stray)}.${didYouMean(stray, names)} It has ${listOf(names) || "none"}.`,
    );
  }
  for (const { name, range } of model.parameters) {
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
  }
  return { fixed, bounds, start };
}

export function requireDomain(
  model: Diffusion,
  observations: Pick<Observations, "values" | "times" | "timeKind">,
): void {
  if (model.domain === "real") return;
  const subject = `The ${model.name === "typed" ? "typed" : model.title} model`;
  requirePositive(observations, { subject, remedy: "Fit OU instead", field: "model" });
  const { values, times, timeKind } = observations;
  const first = values.findIndex((value) => value >= 1);
  if (model.domain === "positive" || first < 0) return;
  const message = `${subject} needs values between 0 and 1, but the series is ${formatNumber(values[first])} ${whenOf(times[first], timeKind)}, and reaches ${formatNumber(extent(values)[1])}. Scale it, such as by 0.01 for percentages, or fit Pearson instead.`;
  throw new DriftlabError("outside-domain", message, { field: "model" });
}
