import { DriftlabError } from "../errors.ts";
import { didYouMean, listOf, quoted } from "../text.ts";
import type { Model } from "./model.ts";
import { nonlinearModels } from "./nonlinear.ts";
import { revertingModels } from "./reverting.ts";
import { walkModels } from "./walks.ts";

/** The one-dimensional diffusions that estimation and simulation share. */
export const catalogue: readonly Model[] = [...revertingModels, ...walkModels, ...nonlinearModels];

/** `others` are further names that the caller accepts, for the message. */
export function modelNamed(name: string, others: readonly string[] = []): Model {
  const model = catalogue.find((candidate) => candidate.name === name.toLowerCase());
  if (model) return model;
  const names = [...catalogue.map((candidate) => candidate.name), ...others];
  const message = `There is no model ${quoted(name)}.${didYouMean(name, names)} Choose ${listOf(names, "or", 40)}.`;
  throw new DriftlabError("unknown-model", message);
}
