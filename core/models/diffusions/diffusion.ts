import { modelEquation } from "../parts/equation.ts";
import type { LikelihoodPart } from "../parts/likelihood.ts";
import type { Diffusion, Model, Parts } from "../parts/model.ts";

type Entry = Omit<Diffusion, keyof Parts | "equation" | "example"> & Pick<LikelihoodPart, "nests">;

/** A model with every part that follows from its drift, its diffusion and its transition law. */
export function diffusion({ nests, ...entry }: Entry): Diffusion {
  return {
    ...entry,
    equation: () => modelEquation(entry),
    example: { x0: entry.exampleStart },
    dynamics: { kind: "process", level: () => entry },
    likelihood: { kind: "diffusion", nests },
  };
}

export function isDiffusion(model: Model): model is Diffusion {
  return model.likelihood?.kind === "diffusion";
}
