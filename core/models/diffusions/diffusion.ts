import { modelEquation } from "../parts/equation.ts";
import type { Diffusion, Parts } from "../parts/model.ts";

/** A model with every part that follows from its drift, its diffusion and its transition law. */
export function diffusion(entry: Omit<Diffusion, keyof Parts | "equation" | "example">): Diffusion {
  return {
    ...entry,
    equation: () => modelEquation(entry),
    example: { x0: entry.exampleStart },
    dynamics: { kind: "process", level: () => entry },
    likelihood: entry,
  };
}
