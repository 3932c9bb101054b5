import { growingAtMu, type Process } from "../parts/dynamics.ts";
import { modelEquation } from "../parts/equation.ts";
import type { LikelihoodPart } from "../parts/likelihood.ts";
import { refuseModel, type Diffusion, type Model, type Parts } from "../parts/model.ts";
import type { Prices } from "../parts/prices.ts";
import { pricesUnder } from "./prices.ts";

type Entry = Omit<Diffusion, keyof Parts | "equation" | "example"> &
  Pick<Prices, "bond"> &
  Pick<LikelihoodPart, "nests">;

function processOf(entry: Entry): Process {
  const law = entry.transition?.law;
  const level: Process["level"] = ({ parameters: { kappa, theta }, field }) => {
    const message = "kappa × theta is negative, which would push the process below zero. Give them the same sign.";
    if (law === "chi-squared" && kappa * theta < 0) refuseModel(`${field}.parameters.theta`, message);
    return entry;
  };
  return {
    kind: "process",
    level,
    mayStartAtZero: law !== "lognormal" && law !== "power",
    isAsset: entry.parameters.some(({ name }) => name === "mu"),
    ...(entry.drift === "mu * x" && growingAtMu),
  };
}

/** A model with every part that follows from its drift, its diffusion and its transition law. */
export function diffusion({ nests, bond, ...entry }: Entry): Diffusion {
  return {
    ...entry,
    equation: () => modelEquation(entry),
    example: { x0: entry.exampleStart },
    dynamics: processOf(entry),
    likelihood: { kind: "diffusion", nests },
    prices: entry.transition && pricesUnder(entry.transition, bond),
  };
}

export function isDiffusion(model: Model): model is Diffusion {
  return model.likelihood?.kind === "diffusion";
}
