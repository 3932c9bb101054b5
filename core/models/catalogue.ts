import { DriftlabError } from "../base/errors.ts";
import { didYouMean, listOf, quoted } from "../base/text.ts";
import type { Diffusion } from "./parts/model.ts";
import { nonlinearModels } from "./diffusions/nonlinear.ts";
import { revertingModels } from "./diffusions/reverting.ts";
import { walkModels } from "./diffusions/walks.ts";

/** The one-dimensional diffusions that estimation and simulation share. */
export const catalogue: readonly Diffusion[] = [...revertingModels, ...walkModels, ...nonlinearModels];

/** `others` are further names that the caller accepts, for the message. */
export function modelNamed(name: string, others: readonly string[] = []): Diffusion {
  const model = catalogue.find((candidate) => candidate.name === name.toLowerCase());
  if (model) return model;
  const names = [...catalogue.map((candidate) => candidate.name), ...others];
  const message = `There is no model ${quoted(name)}.${didYouMean(name, names)} Choose ${listOf(names, "or", 40)}.`;
  throw new DriftlabError("unknown-model", message);
}
