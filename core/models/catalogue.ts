import { DriftlabError } from "../base/errors.ts";
import { didYouMean, listOf, quoted } from "../base/text.ts";
import { basket } from "./basket/basket.ts";
import { nonlinearModels } from "./diffusions/nonlinear.ts";
import { revertingModels } from "./diffusions/reverting.ts";
import { walkModels } from "./diffusions/walks.ts";
import { heston } from "./heston/heston.ts";
import type { Diffusion, Model, ModelWith, Parts } from "./parts/model.ts";
import { expSkew, skew } from "./skew/skew.ts";
import { localVolatility } from "./surface/local-volatility.ts";

export const diffusions: readonly Diffusion[] = [...revertingModels, ...walkModels, ...nonlinearModels];

/** Every model, in the order that choices are offered. */
export const catalogue: readonly Model[] = [...diffusions, heston, skew, expSkew, basket, localVolatility];

export function modelsWith<Part extends keyof Parts>(part: Part): ModelWith<Part>[] {
  return catalogue.filter((model): model is ModelWith<Part> => model[part] !== undefined);
}

/** The choices of an option: each title by its model's name, without the models that come only from a fit. */
export function titlesOf(models: readonly Model[]): Record<string, string> {
  return Object.fromEntries(models.filter(({ example }) => example).map(({ name, title }) => [name, title]));
}

/** The refusal offers only the models that a user can write. */
export function modelNamed<Choice extends Model>(name: string, models: readonly Choice[]): Choice {
  const model = models.find((candidate) => candidate.name === name.toLowerCase());
  if (model) return model;
  const names = Object.keys(titlesOf(models));
  const message = `There is no model ${quoted(name)}.${didYouMean(name, names)} Choose ${listOf(names, "or", 40)}.`;
  throw new DriftlabError("unknown-model", message);
}

export function modelWith<Part extends keyof Parts>(part: Part, name: string): ModelWith<Part> {
  return modelNamed(name, modelsWith(part));
}
