// A spec's volatility and shocks, and the model that they make of its diffusion.
import { blaming } from "../../../base/errors.ts";
import { listOf, quoted } from "../../../base/text.ts";
import { modelsWith, modelWith } from "../../../models/catalogue.ts";
import { isDiffusion } from "../../../models/diffusions/diffusion.ts";
import { typedModel } from "../../../models/diffusions/typed.ts";
import { refuseModel, type Diffusion, type ModelWith } from "../../../models/parts/model.ts";
import { withDynamics } from "../../../models/volatility/dynamics.ts";
import {
  isPlain,
  isVolatilityModel,
  plainNoise,
  withNoise,
  type Noise,
  type VolatilityModel,
} from "../../../models/volatility/model.ts";
import type { ModelSpec } from "./model.ts";

type Equation = Pick<ModelSpec, "name" | "drift" | "diffusion" | "volatility" | "shocks">;

export function noiseIn({ volatility = plainNoise.volatility, shocks = plainNoise.shocks }: Equation): Noise {
  return { volatility, shocks };
}

/** Refuses a volatility or shocks, if the spec has any. */
export function requirePlain(spec: Equation, field: string, cause: string, remedy: string = "Leave it out"): void {
  const noise = noiseIn(spec);
  const option = noise.volatility === plainNoise.volatility ? "shocks" : "volatility";
  if (!isPlain(noise)) refuseModel(`${field}.${option}`, `${cause}, so it cannot take ${quoted(option)}. ${remedy}.`);
}

let lastTyped: Diffusion | undefined;

export function diffusionIn(spec: Equation, field: string): Diffusion | undefined {
  const { name, drift, diffusion } = spec;
  if (name !== undefined) {
    const model = blaming(`${field}.name`, () => modelWith("dynamics", name));
    if (isDiffusion(model)) return model;
    requirePlain(
      spec,
      field,
      `The ${model.title} model is no single diffusion`,
      "Leave it out, or choose one such as gbm",
    );
  }
  if (drift === undefined || diffusion === undefined) return undefined;
  if (lastTyped?.drift !== drift || lastTyped.diffusion !== diffusion) lastTyped = typedModel({ drift, diffusion });
  return lastTyped;
}

/** Undefined under a constant volatility and normal shocks, and where the spec lacks an equation. */
export function volatilityModelIn(spec: Equation, field: string = "model"): VolatilityModel | undefined {
  const noise = noiseIn(spec);
  const base = isPlain(noise) ? undefined : diffusionIn(spec, field);
  const model = base && withNoise(base, noise);
  return model && isVolatilityModel(model) ? model : undefined;
}

/** The model that the spec names, or makes with its volatility and shocks, if there is one. */
export function modelOf(spec: Equation): ModelWith<"dynamics"> | undefined {
  const moving = volatilityModelIn(spec);
  return moving ? withDynamics(moving) : modelsWith("dynamics").find(({ name }) => name === spec.name?.toLowerCase());
}

/** Refuses a value for the factor whose place a moving volatility takes. */
export function requireReplaced(
  { base, replaced, added, process }: VolatilityModel,
  given: object,
  field: string,
): void {
  const name = base.parameters[replaced]?.name;
  if (replaced < 0 || !Object.hasOwn(given, name)) return;
  const own = listOf(added.slice(0, process.parameters.length).map((each) => each.name));
  refuseModel(
    `${field}.parameters.${name}`,
    `A moving volatility takes the place of ${quoted(name)}. Remove it, and give ${own}.`,
  );
}
